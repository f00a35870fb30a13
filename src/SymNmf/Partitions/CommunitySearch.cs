namespace SymNmf.Partitions;

/// <summary>
/// Finds communities of high modularity: local moving and coarsening, level upon level, and then local moving again
/// on the way back down. Where a level would leave too few communities, the resolution is raised.
/// </summary>
/// <param name="executor">The threads and workspace.</param>
/// <param name="wanted">The fewest communities of a useful size, or 0 for any number.</param>
/// <param name="key">Decides the order of the nodes.</param>
internal unsafe ref struct CommunitySearch(Executor executor, int wanted, RandomKey key)
{
    private const int MostAttempts = 12;

    // A level that removes under this share of the nodes is the last, which bounds the work on all levels.
    private const double LeastShrinkage = 0.02;

    private int passes;

    /// <summary>The resolution to start with, and after a search that of its first level.</summary>
    public double Resolution { get; set; } = 1;

    /// <summary>The fewest nodes for which a level starts from its hubs. Tests lower it.</summary>
    public int FewestForHubs { get; init; } = LinkGraph.UncachedNodes;

    /// <summary>
    /// Labels the nodes, and returns the graph of their communities in the caller's scope of the arena. If
    /// interrupted, neither may be read.
    /// </summary>
    public LinkGraph Run(in LinkGraph graph, int* labels)
    {
        LinkGraph coarse = Ascend(graph, labels);
        int count = Descend(graph, labels, coarse);
        bool isFinal = count == coarse.Count || executor.IsInterrupted;
        return isFinal ? coarse : Coarsening.Run(executor, graph, labels, count);
    }

    /// <summary>The first level alone.</summary>
    public LinkGraph Ascend(in LinkGraph graph, int* labels)
    {
        Arena arena = executor.Arena;
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            Arena.Scope discarded = arena.Open();
            Gather(graph, labels);
            int count = Groups.Renumber(arena, labels, graph.Count, graph.Count);
            LinkGraph coarse = Coarsening.Run(executor, graph, labels, count);
            if (wanted == 0 || count == graph.Count || executor.IsInterrupted)
                return coarse;
            double useful = CountUseful(coarse, out int kept);
            if (useful >= wanted || (attempt == MostAttempts - 1 && kept >= wanted))
                return coarse;

            // The number of communities grows about as fast as the resolution, or more slowly. Where three small steps
            // were not enough, it grows far more slowly.
            discarded.Dispose();
            Resolution *= Math.Clamp(wanted / Math.Max(useful, 1), attempt < 3 ? 1.5 : 3, 8);
        }

        Groups.Separate(labels, graph.Count);
        return Coarsening.Run(executor, graph, labels, graph.Count);
    }

    /// <summary>Moves single nodes between communities, at the present resolution, and empties none.</summary>
    public void Refine(in LinkGraph graph, int* labels, int communities) =>
        LocalMoving.Run(executor, graph, labels, communities, Resolution, MovingStart.Settled, key.Derive(passes++));

    /// <summary>
    /// Puts the nodes into communities. From single nodes, a large community takes many sweeps to emerge, so on a
    /// large graph it is first grown among the hubs, and the other nodes then join it or each other.
    /// </summary>
    private void Gather(in LinkGraph graph, int* labels)
    {
        Groups.Separate(labels, graph.Count);
        bool mayBeLarge = graph.Count >= FewestForHubs && graph.Count / Math.Max(wanted, 1) >= Hubs.SmallestCommunity;
        MovingStart start = mayBeLarge && TrySeed(graph, labels) ? MovingStart.Seeded : MovingStart.Separate;
        LocalMoving.Run(executor, graph, labels, graph.Count, Resolution, start, key.Derive(passes++));
    }

    private readonly bool TrySeed(in LinkGraph graph, int* labels)
    {
        using Arena.Scope scope = executor.Arena.Open();
        if (!Hubs.TryFind(executor, graph, out Hubs hubs))
            return false;
        int* communities = executor.Arena.Allocate<int>(hubs.Graph.Count);

        // A copy counts its own passes, so the search goes on as it would have if the hubs are of no use.
        CommunitySearch among = this;
        among.Gather(hubs.Graph, communities);
        return hubs.TrySeed(executor.Arena, communities, labels);
    }

    /// <summary>Solves the levels above, and refines their answer on this one. It returns the communities.</summary>
    private int Descend(in LinkGraph graph, int* labels, in LinkGraph coarse)
    {
        if (executor.IsInterrupted || coarse.Links == 0 || coarse.Count == graph.Count)
            return coarse.Count;

        // A level is refined at its own resolution. A higher one from above would break up its large communities.
        double resolution = Resolution;
        int count;
        using (executor.Arena.Open())
        {
            int* coarseLabels = executor.Arena.Allocate<int>(coarse.Count);
            LinkGraph coarser = Ascend(coarse, coarseLabels);
            bool isLast = coarse.Count - coarser.Count < LeastShrinkage * coarse.Count;
            count = isLast ? coarser.Count : Descend(coarse, coarseLabels, coarser);
            Resolution = resolution;
            if (count == coarse.Count || executor.IsInterrupted)
                return coarse.Count;
            Groups.Project(labels, graph.Count, coarseLabels);
        }

        Refine(graph, labels, count);
        return count;
    }

    /// <summary>A community that is too small counts in part, since a later level may join it with others.</summary>
    private readonly double CountUseful(in LinkGraph coarse, out int kept)
    {
        using Arena.Scope scope = executor.Arena.Open();
        bool* isKept = executor.Arena.Allocate<bool>(coarse.Count);
        kept = Components.Keep(executor.Arena, coarse, wanted, isKept);
        double volume = 0;
        for (int node = 0; node < coarse.Count; node++)
            volume += isKept[node] ? coarse.Volumes[node] : 0;
        double useful = 0, smallest = Partitioning.SmallestShare * volume / wanted;
        for (int node = 0; node < coarse.Count; node++)
            useful += isKept[node] ? Math.Min(coarse.Volumes[node] / smallest, 1) : 0;
        return useful;
    }
}
