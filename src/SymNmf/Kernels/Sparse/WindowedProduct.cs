namespace SymNmf.Kernels;

/// <summary>
/// Y = X·H for a block so large that a random gather misses the TLB, and the page walk then misses the cache. A few
/// million entries at a time are sorted by the window of H that they read, so each window is mapped once per batch.
/// </summary>
internal readonly unsafe struct WindowedProduct<T>(Executor executor, CsrView<T> matrix, MatrixView<T> block, MatrixView<T> result, int batchEntries, int windowShift, int tasks)
    : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // A batch that keeps to this many windows has locality already, and is multiplied as it is stored.
    private const int FewWindows = 16;
    private const int TermsBetweenPolls = 1 << 16;

    public static void Multiply(Executor executor, in CsrView<T> x, MatrixView<T> block, MatrixView<T> result, int batchEntries = WindowedProduct.BatchEntries, int windowBytes = WindowedProduct.WindowBytes)
    {
        int windowShift = BitOperations.Log2((uint)Math.Max(1, windowBytes / (block.Columns * sizeof(T))));

        // Tasks end on whole rows, and the slack spares most of them a second batch.
        long entries = x.Start(x.Rows) - x.Start(0);
        int tasks = (int)(entries / (batchEntries - batchEntries / 16)) + 1;
        long scratchBytes = (long)batchEntries * sizeof(Term<T>) + ((block.Rows >> windowShift) + 2L) * sizeof(int);
        executor.ForTasks<T, WindowedProduct<T>>(new(executor, x, block, result, batchEntries, windowShift, tasks), tasks, entries * (block.Columns + 16.0), scratchBytes);
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        var terms = (Term<T>*)piece.Scratch;
        var places = (int*)(terms + batchEntries);
        int row = FirstRow(piece.Start), endRow = FirstRow(piece.End);
        for (long start = matrix.Start(row), first = start, end = matrix.Start(endRow); first == start || first < end; first += batchEntries)
        {
            int count = (int)Math.Min(batchEntries, end - first);
            double windows = CountWindows(matrix.Indices + first, count, places);
            if (first == start && windows <= FewWindows)
            {
                new SparseProduct<T>(matrix, block, GatherForm.AsGiven, result).Execute<TVector>(piece with { Start = row, End = endRow });
                return;
            }

            if (first == start)
                result.Slice(row, endRow - row).Clear();
            row = Place(row, first, first + count, places, terms);
            for (int done = 0; done < count; done += TermsBetweenPolls)
            {
                if (executor.ShouldAbandon())
                    return;
                Term<T>.Add<TVector, Off>(terms + done, Math.Min(TermsBetweenPolls, count - done), matrix.Scales, block, result);
            }
        }
    }

    /// <summary>Tasks get equal shares of the entries.</summary>
    private int FirstRow(int task)
    {
        if (task == tasks)
            return matrix.Rows;
        long entry = matrix.Start(0) + (matrix.Start(matrix.Rows) - matrix.Start(0)) / tasks * task;
        int low = 0;
        for (int high = matrix.Rows; low < high;)
        {
            int middle = low + (high - low) / 2;
            (low, high) = matrix.Start(middle) < entry ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Finds where each window's terms start. Returns (Σc)²/Σc² over the counts c, the number of windows in real use.</summary>
    [MethodImpl(Jit.Hot)]
    private double CountWindows(int* columns, int count, int* places)
    {
        int shift = windowShift, windows = (block.Rows >> shift) + 1;
        new Span<int>(places, windows + 1).Clear();
        for (int entry = 0; entry < count; entry++)
            places[(columns[entry] >> shift) + 1]++;
        double squares = 1;
        for (int window = 1; window <= windows; window++)
        {
            squares += (double)places[window] * places[window];
            places[window] += places[window - 1];
        }

        return (double)count * count / squares;
    }

    /// <summary>Lists the entries from <paramref name="entry"/> up to <paramref name="end"/>, and returns the row of the last.</summary>
    [MethodImpl(Jit.Hot)]
    private int Place(int row, long entry, long end, int* places, Term<T>* terms)
    {
        int* indices = matrix.Indices;
        T* values = matrix.Values;
        for (int shift = windowShift; ; row++)
        {
            int diagonal = matrix.SkippedColumn(row);
            T rowScale = diagonal < 0 ? T.One : matrix.Scales[row];
            for (long stop = Math.Min(end, matrix.Start(row + 1)); entry < stop; entry++)
            {
                int column = indices[entry];
                Term<T>* term = terms + places[column >> shift]++;
                Prefetch.ToFirstLevel((byte*)term + 128);
                term->Target = row;
                term->Source = column;
                term->Weight = column == diagonal ? T.Zero : values == null ? rowScale : rowScale * values[entry];
            }

            if (entry == end)
                return row;
        }
    }
}

/// <summary>When a product goes by windows, and what memory that takes.</summary>
internal static class WindowedProduct
{
    /// <summary>Enough that the page-table lines of a block of a few gigabytes serve dozens of gathers each.</summary>
    public const int BatchEntries = 1 << 22;

    /// <summary>A window stays within the reach of the TLB even on 4 KB pages, which is what many virtual machines get.</summary>
    public const int WindowBytes = 4 << 20;

    /// <summary>The size of a block from which sorting costs less than it saves.</summary>
    public const long FewestBytes = 300 << 20;

    public static bool Pays(double blockBytes, double entries) => blockBytes >= FewestBytes && entries >= BatchEntries;

    public static long ScratchBytes(int elementBytes) => BatchEntries * (2L * sizeof(int) + elementBytes);
}
