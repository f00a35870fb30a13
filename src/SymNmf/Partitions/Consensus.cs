namespace SymNmf.Partitions;

/// <summary>
/// Combines partitions of one graph by vote, which removes most of what the order of the nodes decided.
/// </summary>
[Precompiled]
internal static unsafe class Consensus
{
    /// <summary>
    /// Takes the run most like the others, and moves each vertex to the cluster that most runs give it. The runs are
    /// overwritten. If interrupted, the result is still a partition.
    /// </summary>
    public static void Vote(Executor executor, MatrixView<int> runs, int clusters, int* result)
    {
        int vertices = runs.Columns, central = runs.Rows > 2 ? FindCentral(executor, runs, clusters) : 0;
        int* reference = runs.Row(central);
        new Span<int>(reference, vertices).CopyTo(new(result, vertices));
        if (runs.Rows <= 2)
            return;

        using Arena.Scope scope = executor.Arena.Open();
        int* sizes = Sizes(executor.Arena, reference, vertices, clusters);
        for (int run = 0; run < runs.Rows; run++)
        {
            if (executor.ShouldStop())
                return;
            if (run != central)
                Translate(executor.Arena, runs.Row(run), reference, sizes, vertices, clusters);
        }

        Count(runs, reference, result);

        // A cluster that lost every vote is put back, so that their number stays.
        int* left = Sizes(executor.Arena, result, vertices, clusters);
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            if (reference[vertex] >= 0 && left[reference[vertex]] == 0)
                result[vertex] = reference[vertex];
        }
    }

    /// <summary>The cosine between two partitions as sets of pairs of vertices: 1 if they are the same.</summary>
    public static double Agreement(Arena arena, int* first, int* second, int vertices, int clusters)
    {
        using Arena.Scope scope = arena.Open();
        double shared = SharedPairs(arena, new(arena, first, vertices, clusters), second, clusters);
        return shared / Math.Sqrt(Pairs(arena, first, vertices, clusters) * Pairs(arena, second, vertices, clusters));
    }

    private static int FindCentral(Executor executor, MatrixView<int> runs, int clusters)
    {
        Span<double> totals = stackalloc double[runs.Rows];
        for (int run = 0; run < runs.Rows; run++)
        {
            for (int other = 0; other < run && !executor.ShouldStop(); other++)
            {
                double agreement = Agreement(executor.Arena, runs.Row(run), runs.Row(other), runs.Columns, clusters);
                totals[run] += agreement;
                totals[other] += agreement;
            }
        }

        int central = 0;
        for (int run = 1; run < runs.Rows; run++)
            central = totals[run] > totals[central] ? run : central;
        return central;
    }

    [MethodImpl(Jit.Hot)]
    private static int* Sizes(Arena arena, int* labels, int vertices, int clusters)
    {
        int* sizes = arena.AllocateZeroed<int>(clusters + 1L) + 1;
        for (int vertex = 0; vertex < vertices; vertex++)
            sizes[labels[vertex]]++;
        return sizes;
    }

    private static double Pairs(Arena arena, int* labels, int vertices, int clusters)
    {
        int* sizes = Sizes(arena, labels, vertices, clusters);
        double pairs = 0;
        for (int cluster = 0; cluster < clusters; cluster++)
            pairs += (double)sizes[cluster] * sizes[cluster];
        return Math.Max(pairs, 1);
    }

    [MethodImpl(Jit.Hot)]
    private static double SharedPairs(Arena arena, Groups first, int* second, int clusters)
    {
        int* overlaps = arena.AllocateZeroed<int>(clusters + 1L) + 1;
        double pairs = 0;
        for (int cluster = 0; cluster < clusters; cluster++)
        {
            // The odd numbers up to 2m − 1 sum to m².
            foreach (int vertex in first[cluster])
                pairs += 2.0 * overlaps[second[vertex]]++ + 1;
            foreach (int vertex in first[cluster])
                overlaps[second[vertex]] = 0;
        }

        return pairs;
    }

    /// <summary>
    /// Restates a run in the reference's numbers. A cluster stands for the one that it overlaps most, but a run that
    /// merely holds two of the reference's clusters together does not vote against either.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Translate(Arena arena, int* run, int* reference, int* sizes, int vertices, int clusters)
    {
        using Arena.Scope scope = arena.Open();
        var groups = new Groups(arena, run, vertices, clusters);
        int* overlaps = arena.AllocateZeroed<int>(clusters + 1L) + 1;
        for (int cluster = 0; cluster < clusters; cluster++)
        {
            int match = -1;
            foreach (int vertex in groups[cluster])
                match = ++overlaps[reference[vertex]] > overlaps[match] ? reference[vertex] : match;
            foreach (int vertex in groups[cluster])
                run[vertex] = 2L * overlaps[reference[vertex]] > sizes[reference[vertex]] ? reference[vertex] : match;
            foreach (int vertex in groups[cluster])
                overlaps[reference[vertex]] = 0;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Count(MatrixView<int> runs, int* reference, int* result)
    {
        for (int vertex = 0; vertex < runs.Columns; vertex++)
        {
            if (reference[vertex] < 0)
                continue;
            int most = Votes(runs, vertex, reference[vertex]);
            for (int run = 0; run < runs.Rows && 2 * most < runs.Rows; run++)
            {
                int label = runs[run, vertex], votes = Votes(runs, vertex, label);
                if (votes > most && label >= 0)
                    (most, result[vertex]) = (votes, label);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Votes(MatrixView<int> runs, int vertex, int label)
    {
        int votes = 0;
        for (int run = 0; run < runs.Rows; run++)
            votes += runs[run, vertex] == label ? 1 : 0;
        return votes;
    }
}
