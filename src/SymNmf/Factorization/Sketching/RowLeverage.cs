using SymNmf.Backends;

namespace SymNmf.Factorization;

/// <summary>Leverage scores by Cholesky QR: lᵢ = ‖O[i, :]·R⁻¹‖² with OᵀO = RᵀR.</summary>
internal readonly unsafe struct RowLeverage<T>(MatrixView<T> factor, MatrixView<T> inverseColumns, T* scores) : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Room for the scores, which are written in whole row groups and are zero past the last row.</summary>
    public static T* Allocate(Arena arena, int rows) => arena.Allocate<T>((long)rows + Executor.RowBlock);

    /// <summary>The scores, and the workspace of <see cref="Compute"/>.</summary>
    public static double Bytes(Sizing sizing, int rows, int rank) =>
        Sizing.Block<T>((double)rows + Executor.RowBlock, 1) + 2 * Sizing.Square(rank)
        + Math.Max(Orthonormalization<T>.InverseFactorBytes(rank), Tall<T>.Bytes(sizing, rows, rank));

    /// <summary>Returns the sum of the scores, which is the rank of O.</summary>
    public static double Compute(Backend<T> backend, MatrixView<T> factor, MatrixView<double> gram, T* scores)
    {
        using Arena.Scope scope = backend.Arena.Open();
        int rank = factor.Columns;
        Check.Shape(gram, rank, rank);
        MatrixView<double> inverse = backend.Arena.Matrix<double>(rank, rank);
        Orthonormalization<T>.InverseFactor(backend, gram, inverse, out _);
        MatrixView<T> inverseColumns = Tall<T>.Narrow(backend.Arena, SmallMatrix.Transpose(backend.Executor, inverse));
        double total;
        backend.Executor.ForRows<T, RowLeverage<T>>(new(factor, inverseColumns, scores), factor.Rows, rank * (rank + 8), 2 * RowGroup.Bytes(rank), new(&total, 1));
        return total;
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        T* stage = (T*)piece.Scratch, panel = (T*)(piece.Scratch + RowGroup.Bytes(factor.Columns));
        Quad<TVector, T> total = default;
        for (int row = piece.Start; row < piece.End; row += RowGroup<TVector, T>.Rows)
        {
            RowGroup<TVector, T>.Load(factor, row, stage, panel);
            Quad<TVector, T> score = default;
            for (int column = 0; column < factor.Columns; column++)
            {
                Prefetch.ToSecondLevel(factor.Row(row + 2 * RowGroup<TVector, T>.Rows) + column * RowGroup<TVector, T>.Rows, Unsafe.SizeOf<Quad<TVector, T>>());
                Quad<TVector, T> entry = RowGroup<TVector, T>.Combine(inverseColumns.Row(column), panel, column + 1, default);
                score = Quad<TVector, T>.MultiplyAdd(entry, entry, score);
            }

            Quad<TVector, T>.Store(scores + row, score);
            total += score;
        }

        *piece.Totals = Precision<T>.ToDouble(Quad<TVector, T>.Sum(total));
    }
}
