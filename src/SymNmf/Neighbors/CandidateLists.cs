using System.Runtime.Intrinsics;

namespace SymNmf.Neighbors;

/// <summary>
/// Each point's best candidates by a rough key, which any thread may add to. A list holds the least of all that was
/// ever offered to it, by key and then index, so it does not depend on the order of the offers, provided that a pair
/// always comes with the same key.
/// </summary>
/// <remarks>
/// An entry is the bits of a key that is not negative, then the index, then a bit that says it is new. Entries
/// therefore compare as integers. The word before each list is its lock.
/// </remarks>
internal readonly unsafe struct CandidateLists
{
    /// <summary>The keys that are tested against their bounds at once.</summary>
    public const int Group = 32;

    public const long Empty = 0x7F800000_FFFFFFFF;

    private const int Lanes = 4;

    private readonly long* words;

    /// <summary>The length is rounded up to whole vectors.</summary>
    public CandidateLists(SearchRun run, int points, int length)
    {
        Length = (length + Lanes - 1) & -Lanes;
        words = run.Arena.Allocate<long>(points * (Length + 1L));
        Bounds = run.Arena.Allocate<float>((long)points + Group);
        new Span<float>(Bounds + points, Group).Clear();
        Clear(run, points);
    }

    public int Length { get; }

    /// <summary>
    /// The last key of each list. It only falls, so a stale value lets too much pass but never too little.
    /// </summary>
    public float* Bounds { get; }

    public long* this[int point]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => words + point * (Length + 1L) + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Index(long entry) => (int)((uint)entry >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Key(long entry) => BitConverter.Int32BitsToSingle((int)(entry >> 32));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Entry(float key, int index) =>
        ((long)Math.Max(BitConverter.SingleToInt32Bits(key), 0) << 32) | ((long)index << 1) | 1;

    /// <summary>
    /// A bit for each of <see cref="Group"/> keys that is below its own bound, or on request ties with it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Passing<TTies>(float* keys, float* bounds) where TTies : ISwitch =>
        Compare<TTies>(keys, Vector256.Load(bounds))
        | (Compare<TTies>(keys + 8, Vector256.Load(bounds + 8)) << 8)
        | (Compare<TTies>(keys + 16, Vector256.Load(bounds + 16)) << 16)
        | (Compare<TTies>(keys + 24, Vector256.Load(bounds + 24)) << 24);

    /// <summary>The same, with one bound for all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Passing<TTies>(float* keys, float bound) where TTies : ISwitch
    {
        Vector256<float> bounds = Vector256.Create(bound);
        return Compare<TTies>(keys, bounds)
            | (Compare<TTies>(keys + 8, bounds) << 8)
            | (Compare<TTies>(keys + 16, bounds) << 16)
            | (Compare<TTies>(keys + 24, bounds) << 24);
    }

    public void Clear(SearchRun run, int points)
    {
        CandidateLists lists = this;
        run.Pass(points, 4096, Length, (in piece) =>
        {
            for (int point = piece.Start; point < piece.End; point++)
            {
                lists[point][-1] = 0;
                new Span<long>(lists[point], lists.Length).Fill(Empty);
                lists.Bounds[point] = float.PositiveInfinity;
            }
        });
    }

    /// <summary>
    /// Adds a candidate, unless it is worse than all. With <typeparamref name="TRepeats"/> off, it must be new.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Offer<TRepeats>(int point, float key, int index) where TRepeats : ISwitch
    {
        Check.That(point >= 0 && index >= 0 && index != point && !float.IsNaN(key));
        long entry = Entry(key, index);
        long* list = this[point];
        long last = Volatile.Read(ref list[Length - 1]);
        if (entry >= last || (TRepeats.IsOn && Contains(list, entry)))
            return;
        for (int spins = 0; Interlocked.Exchange(ref list[-1], 1) != 0; spins++)
            WorkerPool.Pause(spins);

        // The look without the lock may have raced with another thread's insertion.
        if (!TRepeats.IsOn || !Contains(list, entry))
        {
            // In a sorted list, inserting e makes place i hold min(old[i], max(old[i − 1], e)). The lock is at most e.
            Vector256<long> inserted = Vector256.Create(entry);
            for (long* place = list + Length - Lanes; place >= list; place -= Lanes)
                Vector256.Min(Vector256.Load(place), Vector256.Max(Vector256.Load(place - 1), inserted)).Store(place);
            Bounds[point] = Key(list[Length - 1]);
        }

        Volatile.Write(ref list[-1], 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Compare<TTies>(float* keys, Vector256<float> bounds) where TTies : ISwitch => TTies.IsOn
        ? Vector256.LessThanOrEqual(Vector256.Load(keys), bounds).ExtractMostSignificantBits()
        : Vector256.LessThan(Vector256.Load(keys), bounds).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Contains(long* list, long entry)
    {
        Vector256<long> wanted = Vector256.Create(entry), found = default;
        for (int place = 0; place < Length; place += Lanes)
            found |= Vector256.Equals(Vector256.Load(list + place) | Vector256<long>.One, wanted);
        return found != Vector256<long>.Zero;
    }
}
