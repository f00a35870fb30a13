namespace SymNmf.Runtime;

/// <summary>What a stream of random numbers is for. The values are part of every seeded result, so they never change.</summary>
internal enum RandomPurpose
{
    Start = 1,
    RangeFinder = 2,
    Sampling = 3,
    Eigensolver = 4,
    Probe = 5,
    Reseed = 6,
    Communities = 20,
}

/// <summary>Names a stream in which each number is a pure function of its position.</summary>
internal readonly record struct RandomKey(ulong Value)
{
    public static RandomKey For(long seed, RandomPurpose purpose) => new RandomKey(0).Derive(seed).Derive((long)purpose);

    /// <summary>An unrelated stream, by the SplitMix64 mixing function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomKey Derive(long index)
    {
        ulong mixed = Value + ((ulong)index + 1) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return new(mixed ^ (mixed >> 31));
    }

    /// <summary>One number on (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(long position) => ((long)(Derive(position).Value >> 12) + 0.5) / (1L << 52);
}
