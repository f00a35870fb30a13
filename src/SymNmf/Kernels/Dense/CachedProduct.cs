namespace SymNmf.Kernels;

/// <summary>
/// Yᵀ = Hᵀ·X for a small full matrix and a rank of at most half a vector. The matrix is in L2, so reading both
/// triangles costs less than the horizontal sums that using one would need on such short rows.
/// </summary>
internal readonly unsafe struct CachedProduct<T>(DenseView<T> x, MatrixView<T> block, MatrixView<T> result) : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostBytes = 800_000;

    public static long Bytes(int rows) => (long)rows * rows * sizeof(T) > MostBytes
        ? 0
        : 2L * Panels.MostLanes * (Panels.Pad(rows) + Panels.MostLanes) * sizeof(T);

    public static bool TryMultiply(Executor executor, DenseView<T> x, MatrixView<T> block, MatrixView<T> result)
    {
        if (!x.IsFull || (long)x.Rows * x.Rows * sizeof(T) > MostBytes || 2 * block.Columns > executor.Lanes<T>())
            return false;

        // The normalised cut leaves the diagonal out, which this product cannot.
        for (int row = 0; x.Scales != null && row < x.Rows; row++)
        {
            if (x.Row(row)[row] != T.Zero)
                return false;
        }

        executor.ForTasks<T, CachedProduct<T>>(new(x, block, result), 1, 0, Bytes(x.Rows));
        return true;
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        int rank = block.Columns, stride = Panels.Pad(x.Rows) + Panels.MostLanes;
        T* panel = (T*)piece.Scratch, stage = panel + Panels.MostLanes * stride;
        for (int row = 0; x.Scales != null && row < x.Rows; row++)
            Runs<TVector, T>.Scale(stage + row * rank, x.Scales[row], block.Row(row), rank);
        var product = new OuterProduct<T>
        {
            A = x.Scales == null ? block.Data : stage,
            ARowStride = 1,
            ADepthStride = rank,
            B = x.Data,
            BStride = (nint)x.Stride,
            C = panel,
            CStride = stride,
            Depth = x.Rows,
        };
        OuterKernel<TVector, T>.Multiply(in product, rank, x.Rows);
        bool isDirect = x.Scales == null && x.Rows % TVector.Count == 0 && Transposition<TVector, T>.IsTight(rank);
        Transposition<TVector, T>.FromPanel(panel, stride, isDirect ? result.Data : stage, x.Rows, rank);
        if (x.Scales == null && !isDirect)
            Runs<TVector, T>.Scale(result.Data, T.One, stage, x.Rows * rank);
        for (int row = 0; x.Scales != null && row < x.Rows; row++)
            Runs<TVector, T>.Scale(result.Row(row), x.Scales[row], stage + row * rank, rank);
    }
}
