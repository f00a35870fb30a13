using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>U·diag(λ)·Uᵀ for any thin U.</summary>
internal sealed unsafe class LowRankOperator<T>(RowMajorMatrix<T> vectors, ReadOnlyMemory<double> weights) : BuiltInOperator<T>(vectors.Rows)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override OperatorTraits Traits =>
        new("a low-rank matrix", 2 * vectors.Columns, vectors.StoredBytes, CanSample: false);

    /// <summary>With the projection, for a factor of <paramref name="depth"/> columns.</summary>
    public static double MultiplyBytes(Sizing sizing, int rows, int depth, int width) =>
        2 * Sizing.Block<double>(depth, width) + Tall<T>.Bytes(sizing, rows, Math.Max(depth, width));

    /// <summary>result = left · diag(weights) · rightᵀ · block. It leaves rightᵀ · block in <paramref name="projection"/>.</summary>
    public static void Multiply(Executor executor, MatrixView<T> left, double* weights, MatrixView<T> right, MatrixView<T> block, MatrixView<double> projection, MatrixView<T> result)
    {
        using Arena.Scope scope = executor.Arena.Open();
        Tall<T>.Gram(executor, right, block, projection);
        MatrixView<double> weighted = executor.Arena.Matrix<double>(projection.Rows, projection.Columns);
        projection.CopyTo(weighted);
        if (weights != null)
            SmallMatrix.ScaleRows(weighted, weights);
        Tall<T>.Transform(executor, left, weighted, result);
    }

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind) =>
        MultiplyBytes(sizing, Size, vectors.Columns, width);

    internal override double PrepareBytes(Sizing sizing) =>
        2 * Sizing.Square(vectors.Columns) + 2 * Sizing.Block<T>(Size, 1) + ProductBytes(sizing, 1, ProductKind.Exact);

    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        using Arena.Scope scope = backend.Arena.Open();
        fixed (T* data = &vectors.Values.First)
        fixed (double* values = weights.Span)
        {
            var u = new MatrixView<T>(data, Size, vectors.Columns);
            Multiply(backend.Executor, u, values, u, block, backend.Arena.Matrix<double>(u.Columns, block.Columns), result);
        }

        GC.KeepAlive(this);
    }

    internal override MatrixSummary Prepare(Backend<T> backend)
    {
        using Arena.Scope scope = backend.Arena.Open();
        EntryChecks<T>.Check(backend.Executor, vectors, subject: "the low-rank factor");
        int width = vectors.Columns;
        MatrixView<double> gram = backend.Arena.Matrix<double>(width, width);
        double largestDiagonal;
        fixed (T* data = &vectors.Values.First)
        fixed (double* values = weights.Span)
        {
            var u = new MatrixView<T>(data, Size, width);
            Tall<T>.Gram(backend.Executor, u, u, gram);
            SmallMatrix.ScaleRows(gram, values);
            T* narrowed = Tall<T>.Narrow(backend.Arena, new(values, 1, width)).Data;
            backend.Executor.ForRows<T, DiagonalJob>(new(u, narrowed), Size, 8 * width, 2 * RowGroup.Bytes(width), new(&largestDiagonal, 0, 1));
        }

        // ‖UΛUᵀ‖² = tr((ΛUᵀU)²). The largest entry of a semidefinite matrix is on its diagonal.
        double squaredNorm = SmallMatrix.Dot(gram, SmallMatrix.Transpose(backend.Executor, gram));
        double maximum = Math.Max(largestDiagonal, Math.Sqrt(squaredNorm) / Size);
        return new() { SquaredNorm = squaredNorm, Maximum = maximum, Sum = SummaryProbe<T>.SumOfEntries(backend, this) };
    }

    private readonly struct DiagonalJob(MatrixView<T> u, T* weights) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            T* stage = (T*)piece.Scratch, panel = (T*)(piece.Scratch + RowGroup.Bytes(u.Columns));
            TVector largest = default;
            for (int row = piece.Start; row < piece.End; row += RowGroup<TVector, T>.Rows)
            {
                RowGroup<TVector, T>.Load(u, row, stage, panel);
                Quad<TVector, T> diagonal = default;
                for (int column = 0; column < u.Columns; column++)
                {
                    var entries = Quad<TVector, T>.Load(panel + column * RowGroup<TVector, T>.Rows);
                    diagonal = Quad<TVector, T>.MultiplyAdd(entries * Quad<TVector, T>.Create(weights[column]), entries, diagonal);
                }

                largest = TVector.Max(largest, Quad<TVector, T>.Largest(diagonal));
            }

            *piece.Totals = Precision<T>.ToDouble(Runs<TVector, T>.LargestLane(largest));
        }
    }
}
