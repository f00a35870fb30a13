using System.Runtime.InteropServices;

namespace SymNmf.Factorization;

/// <summary>
/// HᵀH for a sparse factor, as a hash table of the pairs of columns that share a row. Sums are kept in fixed point,
/// where addition commutes exactly, so threads add in any order and still give the same bits.
/// </summary>
internal unsafe struct SparseGram
{
    // A column's squared length is near an eigenvalue of the normalised matrix, at most 1. This leaves room for 2,048.
    private const double One = 1L << 52;

    // Each thread first gathers its sums in a table of its own, which absorbs the pairs that most rows share.
    private const int CachedSlots = 8192;
    private const int BatchSlots = 256;
    private const int RowsPerPiece = 16384;

    private readonly int columns;
    private readonly long* pairs;
    private Buffer<Slot> slots;
    private long capacity;

    /// <summary>It lives in the caller's scope of the arena, and so does any growth.</summary>
    /// <param name="arena">The workspace.</param>
    /// <param name="columns">k.</param>
    /// <param name="likelyPairs">The pairs to make room for, since each growth means summing them all again.</param>
    public SparseGram(Arena arena, int columns, long likelyPairs = 0)
    {
        this.columns = columns;
        Diagonal = arena.Take<double>(columns);
        pairs = arena.Allocate<long>(1);
        long wanted = Math.Min((columns + 1L) * columns, Math.Max(64L * columns, 2 * likelyPairs));
        capacity = (long)BitOperations.RoundUpToPowerOf2((ulong)wanted);
        slots = arena.Take<Slot>(capacity);
    }

    public Buffer<double> Diagonal { get; }

    /// <summary>‖HᵀH‖².</summary>
    public double SquaredNorm { get; private set; }

    public readonly double this[int first, int second]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            long key = Key(Math.Min(first, second), Math.Max(first, second)), place = Hash(key) & (capacity - 1);
            while (slots[place].Key != key && slots[place].Key != 0)
                place = (place + 1) & (capacity - 1);
            return slots[place].Sum * (1 / One);
        }
    }

    /// <summary>Whether it is too large for the second-level cache.</summary>
    public readonly bool IsLarge => capacity * sizeof(Slot) > 1 << 19;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Fetch(int first, int second) => Fetch(Key(Math.Min(first, second), Math.Max(first, second)));

    /// <summary>If interrupted, it must be computed again before it is read.</summary>
    public void Compute<T>(Executor executor, in SparseFactor<T> factor) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check.That(factor.Columns == columns);
        while (true)
        {
            NativeMemory.Clear(slots.Data, (nuint)(capacity * sizeof(Slot)));
            *pairs = 0;
            var job = new SumJob<T>(this, factor);
            executor.ForRows<T, SumJob<T>>(job, factor.Rows, 64, CachedSlots * sizeof(Slot), default, RowsPerPiece);
            if (executor.IsInterrupted)
                return;
            if (!IsFull)
                break;
            capacity *= 2;
            slots = executor.Arena.Take<Slot>(capacity);
        }

        Summarize();
    }

    private readonly bool IsFull => 2 * Volatile.Read(ref *pairs) > capacity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Key(int lower, int upper) => ((long)lower << 32) + upper + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Hash(long key) => (long)(((ulong)(key ^ (key >> 17)) * 0x9E3779B97F4A7C15) >> 30);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Fetch(long key) => Prefetch.ToFirstLevel(slots.At(Hash(key) & (capacity - 1)));

    [MethodImpl(Jit.Hot)]
    private void Summarize()
    {
        // Where a pair lies depends on which thread came first, so this sum too is in integers.
        const int DroppedBits = 24;
        ulong lowSum = 0, highSum = 0;
        for (long place = 0; place < capacity; place++)
        {
            ulong high = Math.BigMul((ulong)slots[place].Sum, (ulong)slots[place].Sum, out ulong low);
            ulong part = low >> DroppedBits | high << (64 - DroppedBits);
            lowSum += part;
            highSum += (high >> DroppedBits) + (lowSum < part ? 1UL : 0UL);
        }

        double diagonal = 0;
        for (int column = 0; column < columns; column++)
        {
            Diagonal[column] = this[column, column];
            diagonal += Diagonal[column] * Diagonal[column];
        }

        SquaredNorm = 2 * (Math.ScaleB(highSum, 64) + lowSum) * (1 << DroppedBits) / One / One - diagonal;
    }

    [MethodImpl(Jit.Hot)]
    private readonly void Add(Slot* addends, int count)
    {
        // New pairs are counted once a batch, since every thread writes that line. A table that fills up meanwhile
        // counts as full in the end, and is replaced.
        const int Ahead = 16;
        long added = 0;
        for (int index = 0; index < count && !IsFull; index++)
        {
            if (index + Ahead < count)
                Fetch(addends[index + Ahead].Key);
            Slot addend = addends[index];
            if (addend.Key == 0)
                continue;
            long place = Hash(addend.Key) & (capacity - 1), tried = 0;
            for (; tried < capacity; tried++, place = (place + 1) & (capacity - 1))
            {
                ref long key = ref slots[place].Key;
                if (Volatile.Read(ref key) == 0 && Interlocked.CompareExchange(ref key, addend.Key, 0) == 0)
                    added++;
                if (key == addend.Key)
                    break;
            }

            if (tried == capacity)
                break;
            Interlocked.Add(ref slots[place].Sum, addend.Sum);
        }

        Interlocked.Add(ref *pairs, added);
    }

    private struct Slot
    {
        public long Key;
        public long Sum;
    }

    private readonly struct SumJob<T>(SparseGram gram, SparseFactor<T> factor) : IJob<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            Slot* cache = (Slot*)piece.Scratch, evicted = stackalloc Slot[BatchSlots];
            int waiting = 0;
            NativeMemory.Clear(cache, (nuint)(CachedSlots * sizeof(Slot)));
            for (int row = piece.Start; row < piece.End; row++)
            {
                SparseFactor<T>.Entry* entries = factor.Row(row);
                double unscale = factor.Unscale(row);
                for (int upper = 0; upper < factor.Width && entries[upper].Column >= 0; upper++)
                {
                    double value = Precision<T>.ToDouble(entries[upper].Value) * unscale * unscale * One;
                    for (int lower = 0; lower <= upper; lower++)
                    {
                        long key = Key(entries[lower].Column, entries[upper].Column);
                        Slot* slot = cache + (Hash(key) & (CachedSlots - 1));
                        if (slot->Key != key)
                        {
                            evicted[waiting++] = *slot;
                            *slot = new() { Key = key };
                            if (waiting == BatchSlots)
                            {
                                gram.Add(evicted, waiting);
                                waiting = 0;
                            }
                        }

                        double product = value * Precision<T>.ToDouble(entries[lower].Value);
                        slot->Sum += double.ConvertToIntegerNative<long>(product + 0.5);
                    }
                }
            }

            gram.Add(evicted, waiting);
            for (int first = 0; first < CachedSlots; first += BatchSlots)
                gram.Add(cache + first, BatchSlots);
        }
    }
}
