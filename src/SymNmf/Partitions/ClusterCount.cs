namespace SymNmf.Partitions;

/// <summary>A choice of k.</summary>
/// <param name="Value">k, which is at least 1.</param>
/// <param name="IsClear">Whether the graph leaves little doubt about it.</param>
internal readonly record struct ClusterCount(int Value, bool IsClear)
{
    /// <summary>The number of communities of a useful size. If interrupted, it must not be read.</summary>
    public static ClusterCount ByModularity(Executor executor, in LinkGraph graph, Tuning tuning, RandomKey key)
    {
        ClusterCount plain = Search(executor, graph, 1, tuning, key, out PartitionFit fit);
        if (plain.IsClear || executor.IsInterrupted || fit.Modularity <= 0 || fit.Cut <= 0)
            return plain;

        // Modularity joins small groups by chance. At the resolution that a planted partition like this one would
        // have it does not, so a stable answer there is believed.
        ClusterCount finer = Search(executor, graph, fit.Resolution, tuning, key, out _);
        return finer.IsClear && finer.Value >= plain.Value ? finer : plain;
    }

    private static ClusterCount Search(
        Executor executor, in LinkGraph graph, double resolution, Tuning tuning, RandomKey key, out PartitionFit fit)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        Span<Partition> runs = stackalloc Partition[2];
        int fewest = int.MaxValue;
        fit = default;
        for (int run = 0; run < 2; run++)
        {
            Buffer<int> labels = arena.Take<int>(graph.Count);
            using Arena.Scope levels = arena.Open();
            var search = new CommunitySearch(executor, new(0, tuning), key.Derive(run)) { Resolution = resolution };
            LinkGraph communities = search.Run(graph, labels);
            if (executor.IsInterrupted)
                return default;
            fewest = Math.Min(fewest, CountUseful(communities, tuning));
            (runs[run], fit) = (new(labels, communities.Count), PartitionFit.Of(communities));
        }

        double agreement = Agreement.Of(arena, runs[0], runs[1]);
        return new(Math.Max(fewest, 1), agreement >= tuning.ClearAgreement);
    }

    /// <summary>
    /// Sizes are judged against the community of a typical edge, which many tiny ones do not pull down.
    /// </summary>
    private static int CountUseful(in LinkGraph communities, Tuning tuning)
    {
        double typical = 0;
        for (int node = 0; node < communities.Count; node++)
            typical += communities.Volumes[node] / communities.TotalVolume * communities.Volumes[node];
        int useful = 0;
        for (int node = 0; node < communities.Count; node++)
            useful += communities.Volumes[node] >= tuning.SmallShare * typical ? 1 : 0;
        return useful;
    }
}
