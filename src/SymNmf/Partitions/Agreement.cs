namespace SymNmf.Partitions;

/// <summary>Compares partitions of one graph.</summary>
[Precompiled]
internal static class Agreement
{
    /// <summary>The cosine between two partitions as sets of pairs of vertices: 1 if they are the same.</summary>
    public static double Of(Arena arena, Partition first, Partition second)
    {
        using Arena.Scope scope = arena.Open();
        return SharedPairs(arena, first, second) / Math.Sqrt(Pairs(arena, first) * Pairs(arena, second));
    }

    /// <summary>The run most like the others. If interrupted, it is one of them.</summary>
    public static Partition Central(Executor executor, ReadOnlySpan<Partition> runs)
    {
        Span<double> totals = stackalloc double[runs.Length];
        for (int run = 0; run < runs.Length; run++)
        {
            for (int other = 0; other < run && !executor.ShouldStop(); other++)
            {
                double agreement = Of(executor.Arena, runs[run], runs[other]);
                totals[run] += agreement;
                totals[other] += agreement;
            }
        }

        int central = 0;
        for (int run = 1; run < runs.Length; run++)
            central = totals[run] > totals[central] ? run : central;
        return runs[central];
    }

    private static double Pairs(Arena arena, Partition partition)
    {
        double pairs = 0;
        foreach (int size in partition.Sizes(arena).Span)
            pairs += (double)size * size;
        return Math.Max(pairs, 1);
    }

    [MethodImpl(Jit.Hot)]
    private static double SharedPairs(Arena arena, Partition first, Partition second)
    {
        // Label c is counted at c + 1, which leaves a place for −1.
        var groups = new Groups(arena, first);
        Buffer<int> overlaps = arena.TakeZeroed<int>(second.Count + 1L);
        double pairs = 0;
        for (int cluster = 0; cluster < first.Count; cluster++)
        {
            // The odd numbers up to 2m − 1 sum to m².
            foreach (int vertex in groups[cluster])
                pairs += 2.0 * overlaps[second[vertex] + 1]++ + 1;
            foreach (int vertex in groups[cluster])
                overlaps[second[vertex] + 1] = 0;
        }

        return pairs;
    }
}
