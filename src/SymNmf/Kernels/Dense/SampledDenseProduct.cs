namespace SymNmf.Kernels;

/// <summary>
/// Y = Σ X[i, :]ᵀ (wᵢoᵢ) over sampled rows, read in place. Where a sampled row is stored as a column (the other
/// half of a triangle, or the transpose of a rectangle), one strip at a time is gathered into cache.
/// </summary>
internal readonly unsafe struct SampledDenseProduct<T>(
    Executor executor, DenseView<T> x, bool byColumns, RowSample<T> sample,
    ProductPanels<T> input, ProductPanels<T> output, MatrixView<T> result) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StripRows = Strip<T>.MostRows;

    /// <summary>For a sample of any size from a matrix of so many columns.</summary>
    public static double Bytes(Sizing sizing, int rows, int columns, int width) =>
        RectangularProduct<T>.Bytes(rows, columns, width) + Sizing.Block<T>(columns, 1)
        + sizing.Threads * ScratchBytes(rows);

    /// <summary>With <paramref name="byColumns"/>, the sample names columns of a full X.</summary>
    public static void Multiply(Executor executor, DenseView<T> x, bool byColumns, RowSample<T> sample, MatrixView<T> result)
    {
        Check.Sample(sample, byColumns ? x.Columns : x.Rows);
        Check.Shape(result, byColumns ? x.Rows : x.Columns, sample.Weighted.Columns);
        using Arena.Scope scope = executor.Arena.Open();
        int blockRows = ProductPanels<T>.BlockRowsFor(result.Rows), rank = result.Columns;
        ProductPanels<T> input = new(executor, sample.Count, rank, blockRows), output = new(executor, result.Rows, rank, blockRows);
        T* scales = x.Scales == null ? null : executor.Arena.Allocate<T>(sample.Count);
        for (int index = 0; scales != null && index < sample.Count; index++)
            scales[index] = x.Scales[sample.Rows[index]];
        input.Pack(executor, sample.Weighted, scales);
        var job = new SampledDenseProduct<T>(executor, x, byColumns, sample, input, output, result);
        double work = (double)sample.Count * result.Rows * (rank + 2);
        executor.ForTasks<T, SampledDenseProduct<T>>(job, output.Blocks, work, ScratchBytes(result.Rows));
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        var table = (T**)piece.Scratch;
        var scratch = (T*)(piece.Scratch + Strip<T>.TableBytes);
        int first = piece.Start * output.BlockRows, width = output.RowsIn(piece.Start);
        output.Clear(piece.Start);
        for (int start = 0; start < sample.Count && !executor.ShouldAbandon(); start += StripRows)
        {
            var strip = new Strip<T>(table, in input)
            {
                RowCount = Math.Min(StripRows, sample.Count - start),
                Width = width,
                RowInput = input.At(start),
                ColumnOutput = output.At(first),
                UpcomingCount = x.IsFull && !byColumns ? Math.Clamp(sample.Count - start - StripRows, 0, StripRows) : 0,
            };
            Locate(sample.Rows + start, strip.RowCount, first, width, table, scratch);
            for (int index = 0; index < strip.UpcomingCount; index++)
                table[StripRows + index] = x.Row(sample.Rows[start + StripRows + index]) + first;
            strip.Apply<TVector>();
        }

        output.Unpack<TVector>(piece.Start, result, x.Scales, accumulate: false, scratch);
    }

    private static long ScratchBytes(int rows) =>
        Strip<T>.TableBytes + StripRows * ProductPanels<T>.BlockRowsFor(rows) * sizeof(T);

    /// <summary>Points the table at columns first to first + width of each sampled row.</summary>
    [MethodImpl(Jit.Hot)]
    private void Locate(int* rows, int count, int first, int width, T** table, T* gathered)
    {
        // The rows ascend, so those stored wholly as columns form one run.
        int mirroredStart = count, mirroredEnd = 0;
        for (int index = 0; index < count; index++)
        {
            int row = rows[index];
            bool crossesDiagonal = row >= first && row < first + width && (!x.IsFull || x.Scales != null);
            T* copy = table[index] = gathered + index * output.BlockRows;
            if (crossesDiagonal)
            {
                for (int column = 0; column < width; column++)
                    copy[column] = x.Symmetric(row, first + column);
                if (x.Scales != null)
                    copy[row - first] = T.Zero;
            }
            else if (byColumns || (!x.IsFull && x.IsUpper == row > first))
            {
                (mirroredStart, mirroredEnd) = (Math.Min(mirroredStart, index), index + 1);
            }
            else
            {
                table[index] = x.Row(row) + first;
            }
        }

        for (int column = 0; mirroredEnd > 0 && column < width; column++)
        {
            T* source = x.Row(first + column);
            for (int index = mirroredStart; index < mirroredEnd; index++)
                gathered[index * output.BlockRows + column] = source[rows[index]];
        }
    }
}
