namespace SymNmf.Kernels;

/// <summary>
/// <see cref="OuterKernel{TVector, T}"/> in bounded pieces. Each entry is one sum over the whole depth however the
/// result is cut, so the bits are the same.
/// </summary>
internal static unsafe class PacedProduct<TVector, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Multiply-adds in registers are several times cheaper than those that Pace counts.
    private const long WorkBetweenPolls = 4 * (long)Pace.WorkBetweenPolls;

    /// <summary>C (+)= A·B or Aᵀ·B, unless interrupted. Outside a job the polls are collective.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Multiply(
        Executor executor, bool isInJob, MatrixView<T> a, bool transposed, MatrixView<T> b, T* c, bool accumulate)
    {
        int rows = transposed ? a.Columns : a.Rows;
        Check.That((transposed ? a.Rows : a.Columns) == b.Rows);
        Check.Apart(a, new(c, rows, b.Columns));
        Check.Apart(b, new(c, rows, b.Columns));
        var product = new OuterProduct<T>
        {
            A = a.Data,
            ARowStride = transposed ? 1 : a.Columns,
            ADepthStride = transposed ? a.Columns : 1,
            B = b.Data,
            BStride = b.Columns,
            C = c,
            CStride = b.Columns,
            Depth = b.Rows,
            Accumulate = accumulate,
        };
        if (rows * b.Length <= WorkBetweenPolls)
            OuterKernel<TVector, T>.Multiply(in product, rows, b.Columns);
        else
            MultiplyInPieces(executor, isInJob, product, rows, b.Columns);
    }

    private static void MultiplyInPieces(Executor executor, bool isInJob, OuterProduct<T> whole, int rows, int columns)
    {
        int width = OuterKernel<TVector, T>.MaxColumns;
        int height = (int)Math.Max(WorkBetweenPolls / width / whole.Depth & -8, 8);
        for (int column = 0; column < columns; column += width)
        {
            for (int row = 0; row < rows; row += height)
            {
                if (isInJob ? executor.ShouldAbandon() : executor.ShouldStop())
                    return;
                OuterProduct<T> part = whole;
                part.A += row * whole.ARowStride;
                part.B += column;
                part.C += row * whole.CStride + column;
                int partRows = Math.Min(height, rows - row), partColumns = Math.Min(width, columns - column);
                OuterKernel<TVector, T>.Multiply(in part, partRows, partColumns);
            }
        }
    }
}
