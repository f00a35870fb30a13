using System.Runtime.InteropServices;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Building;

/// <summary>
/// Sorts entries by row and column in two steps that both stay in cache: into buckets of neighbouring rows, then within
/// each bucket. Sending every entry straight to its row would miss the cache and the TLB each time.
/// </summary>
/// <remarks>
/// An entry's key is 2·column, plus 1 if it mirrors a weighted undirected edge. Between the steps, the bits above the
/// key hold the entry's row within its bucket, so no second array is needed.
/// </remarks>
internal sealed class RowBuckets<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const long EntriesPerBucket = 1 << 15;
    private const long EntriesPerThread = 1 << 20;

    private readonly EntryList<T> entries;
    private readonly Symmetry symmetry;
    private readonly int rows;
    private readonly int keyBits;
    private readonly int rowBits;
    private readonly int buckets;
    private readonly CancellationToken cancellation;

    // For each thread's share of the entries, the next free slot in each bucket.
    private readonly long[][] cursors;
    private long largestBucket;

    public RowBuckets(EntryList<T> entries, int rows, int columns, Symmetry symmetry, ReadContext context)
    {
        this.entries = entries;
        this.rows = rows;
        this.symmetry = symmetry;
        cancellation = context.Cancellation;
        long count = Math.Max(entries.Positions.Count, 1);
        keyBits = BitOperations.Log2((uint)columns) + 2;
        rowBits = Math.Min(Math.Min(32 - keyBits, 16), BitOperations.Log2((ulong)(rows * EntriesPerBucket / count)));
        buckets = (rows >> rowBits) + 1;

        // The cursors of all threads must stay small beside the entries.
        cursors = new long[Math.Clamp(count / Math.Max(EntriesPerThread, 16L * buckets), 1, Environment.ProcessorCount)][];
        ForEachShare(Count);
        Keys = context.Allocate<int>(PlaceCursors());
        Values = entries.Values is null ? null : context.Allocate<T>(Keys.Length);
        Starts = context.Allocate<long>(rows + 1L);
        context.Reserve(1.25 * largestBucket * cursors.Length * (Values is null ? 4 : 4 + Unsafe.SizeOf<T>()));
        ForEachShare(Scatter);
        ForEachShare(SortBuckets);
    }

    public LargeArray<long> Starts { get; }

    public LargeArray<int> Keys { get; }

    public LargeArray<T>? Values { get; }

    private void ForEachShare(Action<int> work)
    {
        if (cursors.Length == 1)
            work(0);
        else
            InParallel(work);
        cancellation.ThrowIfCancellationRequested();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void InParallel(Action<int> work)
    {
        try
        {
            Parallel.For(0, cursors.Length, work);
        }
        catch (AggregateException error) when (error.InnerException is OutOfMemoryException cause)
        {
            throw new InsufficientMemoryException(cause.Message, cause);
        }
    }

    /// <summary>A thread's part of one chunk of entries.</summary>
    private Span<TItem> Share<TItem>(ChunkedList<TItem> list, int chunk, int share) where TItem : unmanaged
    {
        Span<TItem> all = list.Chunk(chunk);
        return all[(int)((long)all.Length * share / cursors.Length)..(int)(all.Length * (share + 1L) / cursors.Length)];
    }

    private void Count(int share)
    {
        long[] counts = cursors[share] = new long[buckets];
        bool mirror = symmetry != Symmetry.General;
        int shift = rowBits;
        for (int chunk = 0; chunk < entries.Positions.ChunkCount; chunk++)
        {
            foreach (Position position in Share(entries.Positions, chunk, share))
            {
                counts[position.Row >> shift]++;
                if (mirror && position.Row != position.Column)
                    counts[position.Column >> shift]++;
            }
        }
    }

    private long PlaceCursors()
    {
        long total = 0;
        for (int bucket = 0; bucket < buckets; bucket++)
        {
            long start = total;
            foreach (long[] cursor in cursors)
                (cursor[bucket], total) = (total, total + cursor[bucket]);
            largestBucket = Math.Max(largestBucket, total - start);
            if (total - start > Array.MaxLength)
                throw new InsufficientMemoryException("A few neighbouring rows hold over 2^31 entries, more than can be sorted. Merge repeated entries first.");
        }

        return total;
    }

    private void Scatter(int share)
    {
        (long[] next, LargeArray<int> keys, LargeArray<T>? values) = (cursors[share], Keys, Values);
        bool mirror = symmetry != Symmetry.General;
        int shift = rowBits, keyShift = keyBits, rowMask = (1 << shift) - 1, mirrorBit = symmetry == Symmetry.Undirected && values is not null ? 1 : 0;
        T sign = symmetry == Symmetry.Skew ? -T.One : T.One;
        for (int chunk = 0; chunk < entries.Positions.ChunkCount && !cancellation.IsCancellationRequested; chunk++)
        {
            ReadOnlySpan<Position> positions = Share(entries.Positions, chunk, share);
            ReadOnlySpan<T> chunkValues = values is null ? default : Share(entries.Values!, chunk, share);
            for (int entry = 0; entry < positions.Length; entry++)
            {
                (int row, int column) = positions[entry];
                long slot = next[row >> shift]++;
                keys[slot] = (row & rowMask) << keyShift | column << 1;
                if (values is not null)
                    values[slot] = chunkValues[entry];
                if (mirror && row != column)
                {
                    slot = next[column >> shift]++;
                    keys[slot] = (column & rowMask) << keyShift | row << 1 | mirrorBit;
                    if (values is not null)
                        values[slot] = sign * chunkValues[entry];
                }
            }
        }
    }

    private void SortBuckets(int share)
    {
        // The last share's cursors have come to rest at the end of each bucket.
        long[] ends = cursors[^1];
        int[] places = new int[Math.Min(1 << rowBits, rows) + 1];
        uint[] keyCopy = [];
        T[] valueCopy = [];
        for (int bucket = share; bucket < buckets && !cancellation.IsCancellationRequested; bucket += cursors.Length)
        {
            long start = bucket == 0 ? 0 : ends[bucket - 1];
            int length = (int)(ends[bucket] - start), firstRow = bucket << rowBits, rowCount = Math.Min(1 << rowBits, rows - firstRow);
            Span<uint> keys = MemoryMarshal.Cast<int, uint>(Keys.AsSpan(start, length));
            Span<T> values = Values is null ? default : Values.AsSpan(start, length);
            if (keyCopy.Length < length)
            {
                keyCopy = new uint[Math.Min(length + length / 4L, Array.MaxLength)];
                valueCopy = new T[Values is null ? 0 : keyCopy.Length];
            }

            keys.CopyTo(keyCopy);
            values.CopyTo(valueCopy);
            GroupByRow(keyCopy.AsSpan(0, length), valueCopy, keys, values, places.AsSpan(0, rowCount + 1));
            for (int row = 0, from = 0; row < rowCount; from = places[row++])
            {
                Starts[firstRow + row + 1L] = start + places[row];
                RowSort.Sort(keys[from..places[row]], values.IsEmpty ? default : values[from..places[row]]);
            }
        }
    }

    /// <summary>A counting sort, which leaves the end of each row in <paramref name="places"/>.</summary>
    private void GroupByRow(ReadOnlySpan<uint> packed, ReadOnlySpan<T> packedValues, Span<uint> keys, Span<T> values, Span<int> places)
    {
        // 64-bit shifts, because the key may take all 32 bits.
        int shift = keyBits;
        uint keyMask = (uint)((1UL << shift) - 1);
        places.Clear();
        foreach (ulong entry in packed)
            places[(int)(entry >> shift) + 1]++;
        for (int row = 1; row < places.Length; row++)
            places[row] += places[row - 1];
        for (int entry = 0; entry < packed.Length; entry++)
        {
            int place = places[(int)((ulong)packed[entry] >> shift)]++;
            keys[place] = packed[entry] & keyMask;
            if (!values.IsEmpty)
                values[place] = packedValues[entry];
        }
    }
}
