namespace SymNmf.Partitions;

/// <summary>
/// Tells the real borders in a graph of nearest points from cuts through an even cloud. Each further cut of a cloud
/// costs about what the last did, whereas a border costs far less than the cut that must follow it.
/// </summary>
internal static class CleanSplits
{
    /// <summary>
    /// The most groups, up to k, that borders and gaps divide the mainland into. If interrupted, it means nothing.
    /// </summary>
    public static int Count(Executor executor, in LinkGraph graph, Goal goal, RandomKey key)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        var search = new CommunitySearch(executor, goal with { Clusters = goal.Clusters + 1 }, key);
        LinkGraph communities = search.Run(graph, arena.Take<int>(graph.Count));
        if (executor.IsInterrupted)
            return 0;
        var components = new Components(arena, communities);
        var linkage = new Linkage(
            executor, communities, components.Flag(arena, goal.Mainland(components, graph.TotalVolume)));
        linkage.AbsorbSmall(goal.Tuning.LargestFloor * linkage.Volume / goal.Clusters, 1);
        int absorbed = linkage.Mergers.Length, groups = linkage.Clusters;
        linkage.MergeLinked(1);
        ReadOnlySpan<Merger> mergers = linkage.Mergers[absorbed..];
        for (int step = Math.Max(groups - goal.Clusters, 1); step < mergers.Length; step++)
        {
            if (goal.Tuning.Contrast * mergers[step].Weight < mergers[step - 1].Weight)
                return groups - step;
        }

        return Math.Min(linkage.Clusters, goal.Clusters);
    }
}
