using SymNmf.IO.Sources;

namespace SymNmf.IO.Shaping;

/// <summary>Exchanges rows and columns.</summary>
internal static class Transposer
{
    private const int Block = 16;

    public static ReadResult<T> Transpose<T>(ReadResult<T> input, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (input.TruthLabels is not null)
            throw context.Error("--truth-column labels the rows, which --transpose makes columns. Use --truth FILE.");
        ReadResult<T> result = input.With(input.Matrix is CsrMatrix<T> sparse
            ? Transpose(sparse, context)
            : Transpose((RowMajorMatrix<T>)input.Matrix, context));
        (result.RowNames, result.ColumnNames, result.Dropped) = (input.ColumnNames, input.RowNames, null);
        return result;
    }

    public static CsrMatrix<T> Transpose<T>(CsrMatrix<T> matrix, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        context.Reserve(
            8.0 * matrix.Columns + 4.0 * matrix.ColumnIndices.Length + Unsafe.SizeOf<T>() * matrix.Values.Length);
        return matrix.Transpose();
    }

    /// <summary>
    /// Writes up to 16 rows of <paramref name="length"/> as columns of the target, from a first one on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Scatter<T>(ReadOnlySpan<T> rows, int length, LargeArray<T> target, long first, long width)
        where T : unmanaged
    {
        int count = rows.Length / length;
        fixed (T* source = rows)
        {
            for (int at = 0; at < length; at++)
            {
                Span<T> run = target.AsSpan(at * width + first, count);
                T* cell = source + at;
                for (int row = 0; row < run.Length; row++, cell += length)
                    run[row] = *cell;
            }
        }
    }

    /// <summary>
    /// How many rows of this length to move at once, so that each visit to the target fills cache lines.
    /// </summary>
    public static int RowsAtOnce(long length) => (int)Math.Clamp((1 << 22) / Math.Max(length, 1), 1, Block);

    private static RowMajorMatrix<T> Transpose<T>(RowMajorMatrix<T> matrix, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (int rows, int columns) = (matrix.Rows, matrix.Columns);
        LargeArray<T> values = context.Allocate<T>((long)rows * columns);
        for (long first = 0, step = RowsAtOnce(columns); first < rows && columns > 0; first += step)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(step, rows - first);
            Scatter(matrix.Values.AsSpan(first * columns, count * columns), columns, values, first, rows);
        }

        return new(values, columns, rows);
    }
}
