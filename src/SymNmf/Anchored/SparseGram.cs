using System.Runtime.InteropServices;

namespace SymNmf.Anchored;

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
    private const int RowsPerPiece = 16384;

    private readonly int columns;
    private readonly long* pairs;
    private Slot* slots;
    private long capacity;

    /// <summary>It lives in the caller's scope of the arena, and so does any growth.</summary>
    public SparseGram(Arena arena, int columns)
    {
        this.columns = columns;
        Diagonal = arena.Allocate<double>(columns);
        pairs = arena.Allocate<long>(1);
        capacity = (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Min(columns + 1L, 64) * (ulong)columns);
        slots = arena.Allocate<Slot>(capacity);
    }

    public double* Diagonal { get; }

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

    /// <summary>If interrupted, it must be computed again before it is read.</summary>
    public void Compute<T>(Executor executor, in SparseFactor<T> factor) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check.That(factor.Columns == columns);
        while (true)
        {
            NativeMemory.Clear(slots, (nuint)(capacity * sizeof(Slot)));
            *pairs = 0;
            var job = new SumJob<T>(this, factor);
            executor.ForRows<T, SumJob<T>>(job, factor.Rows, 64, CachedSlots * sizeof(Slot), default, RowsPerPiece);
            if (executor.IsInterrupted)
                return;
            if (!IsFull)
                break;
            capacity *= 2;
            slots = executor.Arena.Allocate<Slot>(capacity);
        }

        Summarize();
    }

    private readonly bool IsFull => 2 * Volatile.Read(ref *pairs) > capacity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Key(int lower, int upper) => ((long)lower << 32) + upper + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Hash(long key) => (long)(((ulong)(key ^ (key >> 17)) * 0x9E3779B97F4A7C15) >> 30);

    [MethodImpl(Jit.Hot)]
    private void Summarize()
    {
        // Where a pair lies depends on which thread came first, so this sum too is in integers.
        const int DroppedBits = 24;
        UInt128 twice = 0;
        for (long place = 0; place < capacity; place++)
            twice += Math.BigMul((ulong)slots[place].Sum, (ulong)slots[place].Sum) >> (DroppedBits - 1);
        double diagonal = 0;
        for (int column = 0; column < columns; column++)
        {
            Diagonal[column] = this[column, column];
            diagonal += Diagonal[column] * Diagonal[column];
        }

        SquaredNorm = (double)twice * (1 << DroppedBits) / One / One - diagonal;
    }

    [MethodImpl(Jit.Hot)]
    private readonly void Add(Slot addend)
    {
        for (long place = Hash(addend.Key) & (capacity - 1); !IsFull; place = (place + 1) & (capacity - 1))
        {
            ref Slot slot = ref slots[place];
            if (Volatile.Read(ref slot.Key) == 0 && Interlocked.CompareExchange(ref slot.Key, addend.Key, 0) == 0)
                Interlocked.Increment(ref *pairs);
            if (slot.Key != addend.Key)
                continue;
            Interlocked.Add(ref slot.Sum, addend.Sum);
            return;
        }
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
            var cache = (Slot*)piece.Scratch;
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
                            if (slot->Key != 0)
                                gram.Add(*slot);
                            *slot = new() { Key = key };
                        }

                        double product = value * Precision<T>.ToDouble(entries[lower].Value);
                        slot->Sum += double.ConvertToIntegerNative<long>(product + 0.5);
                    }
                }
            }

            for (int place = 0; place < CachedSlots; place++)
            {
                if (cache[place].Key != 0)
                    gram.Add(cache[place]);
            }
        }
    }
}
