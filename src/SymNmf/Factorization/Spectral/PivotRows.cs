namespace SymNmf.Factorization;

/// <summary>The rows of U that column-pivoted QR of Uᵀ picks: each the farthest from the span of those before it.</summary>
internal static unsafe class PivotRows<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Returns the chosen rows, in the caller's arena scope.</summary>
    public static MatrixView<double> Find(Executor executor, MatrixView<T> u)
    {
        int rank = u.Columns;
        MatrixView<double> chosen = executor.Arena.ZeroMatrix<double>(rank, rank);
        using Arena.Scope scope = executor.Arena.Open();
        MatrixView<double> directions = executor.Arena.Matrix<double>(rank, rank);
        T* distances = executor.Arena.Allocate<T>((long)u.Rows + Executor.RowBlock);
        for (int step = 0; step < rank; step++)
        {
            using Arena.Scope inner = executor.Arena.Open();
            T* direction = step == 0 ? null : Tall<T>.Narrow(executor.Arena, directions.Slice(step - 1, 1)).Data;
            double farthest;
            executor.ForRows<T, DistanceJob>(new(u, direction, distances), u.Rows, 12 * rank, 2 * RowGroup.Bytes(rank), new(&farthest, 0, 1));
            if (executor.ShouldStop())
                break;

            // The lowest global index wins a tie, and its owner shares the row.
            int local = new Span<T>(distances, u.Rows).IndexOf(Precision<T>.From(farthest));
            double claim = local < 0 ? double.NegativeInfinity : -(double)(executor.FirstRow + local), winner = claim;
            executor.Ranks?.Max(&winner, 1);
            for (int column = 0; local >= 0 && claim == winner && column < rank; column++)
                chosen[step, column] = Precision<T>.ToDouble(u[local, column]);
            executor.Ranks?.Sum(chosen.Row(step), rank);

            double* next = directions.Row(step);
            chosen.Slice(step, 1).CopyTo(directions.Slice(step, 1));
            for (int earlier = 0; earlier < step; earlier++)
                SmallVectors.AddScaled(next, -SmallVectors.Dot(next, directions.Row(earlier), rank), directions.Row(earlier), rank);
            double length = Math.Sqrt(SmallVectors.Dot(next, next, rank));
            SmallVectors.Scale(next, length > 1e-100 ? 1 / length : 0, rank);
        }

        return chosen;
    }

    /// <summary>Takes the latest direction out of each row's squared distance, or without one sets it to the squared norm.</summary>
    private readonly struct DistanceJob(MatrixView<T> u, T* direction, T* distances) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            T* stage = (T*)piece.Scratch, panel = (T*)(piece.Scratch + RowGroup.Bytes(u.Columns));
            TVector farthest = default;
            for (int row = piece.Start; row < piece.End; row += RowGroup<TVector, T>.Rows)
            {
                RowGroup<TVector, T>.Load(u, row, stage, panel);
                Quad<TVector, T> distance = default;
                if (direction != null)
                {
                    Quad<TVector, T> along = RowGroup<TVector, T>.Combine(direction, panel, u.Columns, default);
                    distance = Quad<TVector, T>.Load(distances + row) - along * along;
                }

                for (int column = 0; direction == null && column < u.Columns; column++)
                {
                    var entries = Quad<TVector, T>.Load(panel + column * RowGroup<TVector, T>.Rows);
                    distance = Quad<TVector, T>.MultiplyAdd(entries, entries, distance);
                }

                Quad<TVector, T>.Store(distances + row, distance);
                farthest = TVector.Max(farthest, Quad<TVector, T>.Largest(distance));
            }

            *piece.Totals = Precision<T>.ToDouble(Runs<TVector, T>.LargestLane(farthest));
        }
    }
}
