namespace SymNmf.Partitions;

/// <summary>A choice of k.</summary>
/// <param name="Value">k, which is at least 1.</param>
/// <param name="IsClear">Whether the graph leaves little doubt about it.</param>
internal readonly record struct ClusterCount(int Value, bool IsClear)
{
    // Two searches that agree this well have found the graph's structure, not their own noise.
    private const double ClearAgreement = 0.98;

    /// <summary>The number of communities of a useful size. If interrupted, it must not be read.</summary>
    public static ClusterCount ByModularity(Executor executor, in LinkGraph graph, RandomKey key)
    {
        ClusterCount plain = Search(executor, graph, 1, key, out PartitionFit fit);
        if (plain.IsClear || executor.IsInterrupted || fit.Modularity <= 0 || fit.Cut <= 0)
            return plain;

        // Modularity joins small groups by chance. At the resolution that a planted partition with these densities
        // inside and between would have (their logarithmic mean) it does not, so a stable answer there is believed.
        double expected = 1 - fit.Cut - fit.Modularity;
        double inside = (1 - fit.Cut) / expected, between = fit.Cut / (1 - expected);
        ClusterCount finer = Search(executor, graph, (inside - between) / Math.Log(inside / between), key, out _);
        return finer.IsClear && finer.Value >= plain.Value ? finer : plain;
    }

    private static unsafe ClusterCount Search(
        Executor executor, in LinkGraph graph, double resolution, RandomKey key, out PartitionFit fit)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        MatrixView<int> labels = arena.Matrix<int>(2, graph.Count);
        int fewest = int.MaxValue, bound = 0;
        fit = default;
        for (int run = 0; run < 2; run++)
        {
            using Arena.Scope levels = arena.Open();
            var search = new CommunitySearch(executor, 0, key.Derive(run)) { Resolution = resolution };
            LinkGraph communities = search.Run(graph, labels.Row(run));
            if (executor.IsInterrupted)
                return default;
            fewest = Math.Min(fewest, CountUseful(communities));
            (bound, fit) = (Math.Max(bound, communities.Count), PartitionFit.Of(communities));
        }

        double agreement = Consensus.Agreement(arena, labels.Row(0), labels.Row(1), graph.Count, bound);
        return new(Math.Max(fewest, 1), agreement >= ClearAgreement);
    }

    /// <summary>
    /// Sizes are judged against the community of a typical edge, which many tiny ones do not pull down.
    /// </summary>
    private static unsafe int CountUseful(in LinkGraph communities)
    {
        double typical = 0;
        for (int node = 0; node < communities.Count; node++)
            typical += communities.Volumes[node] / communities.TotalVolume * communities.Volumes[node];
        int useful = 0;
        for (int node = 0; node < communities.Count; node++)
            useful += communities.Volumes[node] >= Components.SmallShare * typical ? 1 : 0;
        return useful;
    }
}
