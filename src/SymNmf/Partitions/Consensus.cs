namespace SymNmf.Partitions;

/// <summary>
/// Combines partitions of one graph by vote, which removes most of what the order of the nodes decided.
/// </summary>
[Precompiled]
internal static class Consensus
{
    /// <summary>
    /// Takes the run most like the others, and moves each vertex to the cluster that most runs give it. The runs are
    /// overwritten. If interrupted, the result is still a partition.
    /// </summary>
    public static void Vote(Executor executor, Ballots runs, Partition result, bool counts)
    {
        int central = runs.Count > 2 ? FindCentral(executor, runs) : 0;
        Partition reference = runs[central];
        reference.CopyTo(result.Labels);
        if (runs.Count <= 2 || !counts)
            return;

        using Arena.Scope scope = executor.Arena.Open();
        Buffer<int> sizes = reference.Sizes(executor.Arena);
        for (int run = 0; run < runs.Count; run++)
        {
            if (executor.ShouldStop())
                return;
            if (run != central)
                Translate(executor.Arena, runs[run], reference, sizes);
        }

        Count(runs, result);

        // A cluster that lost every vote is put back, so that their number stays.
        Buffer<int> left = result.Sizes(executor.Arena);
        for (int vertex = 0; vertex < result.Nodes; vertex++)
        {
            if (reference[vertex] >= 0 && left[reference[vertex]] == 0)
                result[vertex] = reference[vertex];
        }
    }

    /// <summary>The cosine between two partitions as sets of pairs of vertices: 1 if they are the same.</summary>
    public static double Agreement(Arena arena, Partition first, Partition second)
    {
        using Arena.Scope scope = arena.Open();
        return SharedPairs(arena, first, second) / Math.Sqrt(Pairs(arena, first) * Pairs(arena, second));
    }

    private static int FindCentral(Executor executor, Ballots runs)
    {
        Span<double> totals = stackalloc double[runs.Count];
        for (int run = 0; run < runs.Count; run++)
        {
            for (int other = 0; other < run && !executor.ShouldStop(); other++)
            {
                double agreement = Agreement(executor.Arena, runs[run], runs[other]);
                totals[run] += agreement;
                totals[other] += agreement;
            }
        }

        int central = 0;
        for (int run = 1; run < runs.Count; run++)
            central = totals[run] > totals[central] ? run : central;
        return central;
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
        // Here and below, label c is counted at c + 1, which leaves a place for −1.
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

    /// <summary>
    /// Restates a run in the reference's numbers. A cluster stands for the one that it overlaps most, but a run that
    /// merely holds two of the reference's clusters together does not vote against either.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Translate(Arena arena, Partition run, Partition reference, Buffer<int> sizes)
    {
        using Arena.Scope scope = arena.Open();
        var groups = new Groups(arena, run);
        Buffer<int> overlaps = arena.TakeZeroed<int>(reference.Count + 1L);
        for (int cluster = 0; cluster < run.Count; cluster++)
        {
            int match = -1;
            foreach (int vertex in groups[cluster])
                match = ++overlaps[reference[vertex] + 1] > overlaps[match + 1] ? reference[vertex] : match;
            foreach (int vertex in groups[cluster])
            {
                int own = reference[vertex];
                run[vertex] = own < 0 || 2L * overlaps[own + 1] > sizes[own] ? own : match;
            }

            foreach (int vertex in groups[cluster])
                overlaps[reference[vertex] + 1] = 0;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Count(Ballots runs, Partition result)
    {
        Span<int> labels = stackalloc int[runs.Count];
        for (int vertex = 0; vertex < result.Nodes; vertex++)
        {
            if (result[vertex] < 0)
                continue;
            for (int run = 0; run < labels.Length; run++)
                labels[run] = runs[run][vertex];
            int most = labels.Count(result[vertex]);
            for (int run = 0; run < labels.Length && 2 * most < labels.Length; run++)
            {
                if (labels[run] >= 0 && labels.Count(labels[run]) is int votes && votes > most)
                    (most, result[vertex]) = (votes, labels[run]);
            }
        }
    }
}
