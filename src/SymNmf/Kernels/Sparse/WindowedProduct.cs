namespace SymNmf.Kernels;

/// <summary>
/// Y = X·H for a block so large that a random gather misses the TLB, and the page walk then misses the cache. A few
/// million entries at a time are sorted by the window of H that they read, so each window is mapped once per batch.
/// </summary>
internal readonly unsafe struct WindowedProduct<T> : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // A batch that keeps to this many windows has locality already, and is multiplied as it is stored.
    private const int FewWindows = 16;
    private const int TermsBetweenPolls = 1 << 16;

    private readonly Executor executor;
    private readonly CsrView<T> matrix;
    private readonly MatrixView<T> block;
    private readonly MatrixView<T> result;
    private readonly int batchEntries;
    private readonly int windowShift;
    private readonly int parts;
    private readonly int tasks;
    private readonly int* claimedParts;

    // One batch for each task. A task is a thread's whole share, so that idle threads hold no memory.
    private readonly Term<T>* batches;

    private WindowedProduct(Executor executor, in CsrView<T> x, MatrixView<T> block, MatrixView<T> result, int batchEntries, int windowBytes)
    {
        (this.executor, matrix, this.block, this.result, this.batchEntries) = (executor, x, block, result, batchEntries);
        windowShift = BitOperations.Log2((uint)Math.Max(1, windowBytes / (block.Columns * sizeof(T))));
        parts = WindowedProduct.Parts(x.Entries, batchEntries);
        claimedParts = executor.Arena.AllocateZeroed<int>(1);
        double taskBytes = (double)batchEntries * sizeof(Term<T>) + ScratchBytes + 256;
        tasks = WindowedProduct.Tasks(executor.ThreadsWithin(taskBytes), parts);
        batches = executor.Arena.Allocate<Term<T>>((long)tasks * batchEntries);
    }

    private long ScratchBytes => ((block.Rows >> windowShift) + 2L) * sizeof(int);

    public static double Bytes(Sizing sizing, in CsrView<T> x, int width, int batchEntries)
    {
        // A window is rounded down to a power of two, so it is at least half full.
        double windows = 2.0 * x.Columns * width * sizeof(T) / WindowedProduct.WindowBytes + 2;
        int tasks = WindowedProduct.Tasks(sizing.Threads, WindowedProduct.Parts(x.Entries, batchEntries));
        return (double)tasks * batchEntries * sizeof(Term<T>) + sizing.Threads * windows * sizeof(int);
    }

    public static void Multiply(Executor executor, in CsrView<T> x, MatrixView<T> block, MatrixView<T> result, int batchEntries, int windowBytes = WindowedProduct.WindowBytes)
    {
        using Arena.Scope scope = executor.Arena.Open();
        var job = new WindowedProduct<T>(executor, x, block, result, batchEntries, windowBytes);
        executor.ForTasks<T, WindowedProduct<T>>(job, job.tasks, x.Entries * (block.Columns + 16.0), job.ScratchBytes);
    }

    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        for (int part; !executor.ShouldAbandon() && (part = Interlocked.Increment(ref *claimedParts) - 1) < parts;)
            Rows<TVector>(FirstRow(part), FirstRow(part + 1), batches + (long)piece.Start * batchEntries, (int*)piece.Scratch);
    }

    [MethodImpl(Jit.Hot)]
    private void Rows<TVector>(int row, int endRow, Term<T>* terms, int* places) where TVector : unmanaged, IVector<TVector, T>
    {
        for (long start = matrix.Start(row), first = start, end = matrix.Start(endRow); first == start || first < end; first += batchEntries)
        {
            int count = (int)Math.Min(batchEntries, end - first);
            double windows = CountWindows(matrix.Indices + first, count, places);
            if (first == start && windows <= FewWindows)
            {
                new SparseProduct<T>(matrix, block, GatherForm.AsGiven, result).Execute<TVector>(new Piece { Start = row, End = endRow });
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

    /// <summary>Parts get equal shares of the entries.</summary>
    private int FirstRow(int part)
    {
        if (part == parts)
            return matrix.Rows;
        long entry = matrix.Entries / parts * part;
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

/// <summary>When a product goes by windows.</summary>
internal static class WindowedProduct
{
    /// <summary>A window stays within the reach of the TLB even on 4 KB pages, which is what many virtual machines get.</summary>
    public const int WindowBytes = 4 << 20;

    /// <summary>The size of a block from which sorting costs less than it saves.</summary>
    public const long FewestBytes = 300 << 20;

    // Each task holds a batch, and this many fill the memory bus.
    private const int MostTasks = 32;

    /// <summary>The entries in a batch, or 0 if windows do not pay. A line of the page table maps 32 KB, and is to serve over a hundred gathers.</summary>
    public static int BatchEntries(double blockBytes, double entries)
    {
        int batch = (int)Math.Min(blockBytes / 256, 1 << 22);
        return blockBytes >= FewestBytes && entries >= batch ? batch : 0;
    }

    /// <summary>Parts end on whole rows, and the slack spares most of them a second batch.</summary>
    public static int Parts(double entries, int batchEntries) => (int)(entries / (batchEntries - batchEntries / 16)) + 1;

    public static int Tasks(int threads, int parts) => Math.Min(Math.Min(threads, parts), MostTasks);
}
