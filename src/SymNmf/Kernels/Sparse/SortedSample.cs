namespace SymNmf.Kernels;

/// <summary>
/// A sampled sparse product that is not summed yet: its terms, sorted by the tile of Y that they go to. The update sums
/// each tile in cache just before it needs it, so Y never travels to memory and back. A row gets its terms in sample
/// order, as in <see cref="SampledSparseProduct{T}"/>, and so the same bits.
/// </summary>
internal unsafe struct SortedSample<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private int tileShift;
    private int* tileStarts;
    private Term<T>* terms;
    private T* scales;
    private MatrixView<T> weighted;

    /// <summary>Whether this stands for no product, as the default value does.</summary>
    public readonly bool IsEmpty => terms == null;

    public readonly int TileRows => 1 << tileShift;

    /// <summary>
    /// Sorts the terms into the memory of Y, or returns an empty value and leaves Y alone if they do not fit there.
    /// The scales of the matrix must not move while the value is in use.
    /// </summary>
    public static SortedSample<T> Sort(Executor executor, in CsrView<T> x, RowSample<T> sample, MatrixView<T> room)
    {
        Check.Sample(sample, x.Rows);
        Check.Shape(room, x.Columns, sample.Weighted.Columns);
        Check.Apart(sample.Weighted, room);
        using Arena.Scope scope = executor.Arena.Open();
        int tileShift = SortedSample.TileShift(room.Rows, room.Columns, sizeof(T)), tiles = (room.Rows >> tileShift) + 1;
        int threads = executor.ThreadsWithin(SortedSample.PartsPerThread * (tiles * 4.0 + 512), otherBytes: 4096);
        int parts = SortedSample.PartsPerThread * threads;
        double work = 16.0 * sample.Count * x.EntriesPerRow;
        var job = new Job(executor, x, sample, executor.Arena.AllocateZeroed<int>((long)parts * tiles), parts, tiles) { Sorted = new() { tileShift = tileShift } };
        double count;
        executor.ForTasks<T, Job>(job, parts, work, 0, new(&count, 1));
        long sampleBytes = (sample.Weighted.Length * sizeof(T) + 63) & -64, startBytes = ((tiles + 1L) * sizeof(int) + 63) & -64;
        if (executor.IsInterrupted || count > int.MaxValue || sampleBytes + startBytes + count * sizeof(Term<T>) > room.Length * sizeof(T))
            return default;

        var sorted = new SortedSample<T>
        {
            tileShift = tileShift,
            weighted = room.Slice(0, sample.Count),
            tileStarts = (int*)((byte*)room.Data + sampleBytes),
            terms = (Term<T>*)((byte*)room.Data + sampleBytes + startBytes),
            scales = x.Scales,
        };
        job.AssignPlaces(sorted.tileStarts);
        executor.ForTasks<T, Job>(job with { Sorted = sorted }, parts, work);
        return sorted;
    }

    /// <summary>Sums the rows of Y from <paramref name="firstRow"/>, which starts a tile, into <paramref name="tile"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly void Sum<TVector>(int firstRow, MatrixView<T> tile) where TVector : unmanaged, IVector<TVector, T>
    {
        int* range = tileStarts + (firstRow >> tileShift);
        tile.Clear();
        Term<T>.Add<TVector, On>(terms + range[0], range[1] - range[0], scales == null ? null : scales + firstRow, weighted, tile);
    }

    /// <summary>Counts each part's terms by tile, or places them once <see cref="Sorted"/> has room.</summary>
    private readonly struct Job(Executor executor, CsrView<T> matrix, RowSample<T> sample, int* places, int parts, int tiles) : IJob<T>
    {
        public SortedSample<T> Sorted { get; init; }

        /// <summary>Within a tile the parts follow in order, so their number changes nothing.</summary>
        [MethodImpl(Jit.Hot)]
        public void AssignPlaces(int* tileStarts)
        {
            int place = tileStarts[0] = 0;
            for (int tile = 0; tile < tiles; tileStarts[++tile] = place)
            {
                for (int* count = places + tile, end = count + (long)parts * tiles; count < end; count += tiles)
                    (*count, place) = (place, place + *count);
            }
        }

        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            int first = (int)((long)sample.Count * piece.Start / parts), end = (int)((long)sample.Count * piece.End / parts);
            int* own = places + (long)piece.Start * tiles;
            for (int drawn = first; drawn < end && (drawn % 4096 != 0 || !executor.ShouldAbandon()); drawn++)
            {
                matrix.FetchSampled(sample, drawn);
                if (Sorted.IsEmpty)
                    *piece.Totals += Count(sample.Rows[drawn], own);
                else
                    Place(drawn, own);
            }

            if (!Sorted.IsEmpty)
                sample.Weighted.Slice(first, end - first).CopyTo(Sorted.weighted.Slice(first, end - first));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private long Count(int row, int* counts)
        {
            int* start = matrix.Indices + matrix.Start(row), end = matrix.Indices + matrix.Start(row + 1);
            int shift = Sorted.tileShift;
            for (int* column = start; column < end; column++)
                counts[*column >> shift]++;
            return end - start;
        }

        [MethodImpl(Jit.Hot)]
        private void Place(int drawn, int* next)
        {
            int row = sample.Rows[drawn], diagonal = matrix.SkippedColumn(row), shift = Sorted.tileShift, withinTile = (1 << shift) - 1;
            T rowScale = diagonal < 0 ? T.One : matrix.Scales[row];
            int* indices = matrix.Indices;
            T* values = matrix.Values;
            Term<T>* terms = Sorted.terms;
            for (long entry = matrix.Start(row), end = matrix.Start(row + 1); entry < end; entry++)
            {
                int column = indices[entry];
                Term<T>* term = terms + next[column >> shift]++;
                Prefetch.ToSecondLevel((byte*)term + 128);
                term->Target = column & withinTile;
                term->Source = drawn;
                term->Weight = column == diagonal ? T.Zero : values == null ? rowScale : rowScale * values[entry];
            }
        }
    }
}

/// <summary>When a sample is sorted, and what memory that takes.</summary>
internal static class SortedSample
{
    public const int PartsPerThread = 2;

    // Half of a common L2, beside the streams of the update.
    private const int TileBytes = 1 << 18;

    /// <summary>A smaller Y stays in cache, where scattering into it is cheaper.</summary>
    public static bool Pays(double productBytes) => productBytes >= 8 << 20;

    /// <summary>What one thread needs: a tile, and the counts of its parts of the sample.</summary>
    public static long ScratchBytes(int rows, int columns, int elementBytes)
    {
        int shift = TileShift(rows, columns, elementBytes);
        return ((long)columns * elementBytes << shift) + PartsPerThread * ((rows >> shift) + 1L) * sizeof(int);
    }

    /// <summary>log₂ of the rows of a tile, which leaves enough tiles to share between threads.</summary>
    public static int TileShift(int rows, int columns, int elementBytes) =>
        BitOperations.Log2((uint)Math.Max(Executor.RowBlock, Math.Min(rows / 128, TileBytes / (columns * elementBytes))));
}
