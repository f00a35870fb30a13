namespace SymNmf.Partitions;

/// <summary>
/// Finds communities of high modularity: local moving and coarsening, level upon level, and then local moving again
/// on the way back down. Where a level would leave fewer than k, the resolution is raised.
/// </summary>
/// <param name="executor">The threads and workspace.</param>
/// <param name="goal">Gives k.</param>
/// <param name="key">Decides the order of the nodes.</param>
internal ref struct CommunitySearch(Executor executor, Goal goal, RandomKey key)
{
    // These two only bound the work: the attempts on one level, and the levels, by how much each must remove.
    private const int MostAttempts = 12;
    private const double LeastShrinkage = 0.02;

    private int passes;

    /// <summary>The resolution to start with, and after a search that of its first level.</summary>
    public double Resolution { get; set; } = 1;

    /// <summary>The fewest nodes for which a level starts from its hubs. Tests lower it.</summary>
    public int FewestForHubs { get; init; } = LinkGraph.UncachedNodes;

    /// <summary>The communities of a useful size that the vertices formed before any resolution was raised.</summary>
    public int Unforced { get; private set; }

    /// <summary>How well they fitted.</summary>
    public PartitionFit UnforcedFit { get; private set; }

    /// <summary>
    /// Labels the nodes, and returns the graph of their communities in the caller's scope of the arena. If
    /// interrupted, neither may be read.
    /// </summary>
    public LinkGraph Run(in LinkGraph graph, Buffer<int> labels)
    {
        LinkGraph coarse = Ascend(graph, labels);
        Partition found = Descend(graph, new(labels, coarse.Count), coarse);
        return found.Count == coarse.Count || executor.IsInterrupted ? coarse : found.Coarsen(executor, graph);
    }

    /// <summary>As <see cref="Run"/>, but the first level is left for the caller to refine.</summary>
    public LinkGraph RunUnrefined(in LinkGraph graph, Buffer<int> labels)
    {
        LinkGraph coarse = Ascend(graph, labels);
        if (executor.IsInterrupted || coarse.Links == 0 || coarse.Count == graph.Count)
            return coarse;
        double resolution = Resolution;
        Buffer<int> above = executor.Arena.Take<int>(coarse.Count);
        LinkGraph communities = Run(coarse, above);
        Resolution = resolution;
        if (!executor.IsInterrupted)
            new Partition(labels, coarse.Count).Project(new(above, communities.Count));
        return communities;
    }

    /// <summary>The first level alone.</summary>
    public LinkGraph Ascend(in LinkGraph graph, Buffer<int> labels)
    {
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            Arena.Scope discarded = executor.Arena.Open();
            LinkGraph coarse = Gather(graph, labels).Renumber(executor.Arena).Coarsen(executor, graph);
            if (goal.Clusters == 0 || executor.IsInterrupted)
                return coarse;
            double useful = CountUseful(coarse, out int kept);
            if (passes == 1)
                (Unforced, UnforcedFit) = ((int)useful, PartitionFit.Of(coarse));
            bool isLast = attempt == MostAttempts - 1;
            if (useful >= goal.Clusters || coarse.Count == graph.Count || (isLast && kept >= goal.Clusters))
                return coarse;

            // The number of communities grows about as fast as the resolution, or more slowly. So each step is
            // longer than the last, and none is so long as to break up far more than it must.
            discarded.Dispose();
            Resolution *= Math.Clamp(goal.Clusters / Math.Max(useful, 1), 1.5 + attempt / 3.0, 8);
        }

        return Partition.Separate(labels).Coarsen(executor, graph);
    }

    /// <summary>Moves single nodes between communities, at the present resolution, and empties none.</summary>
    public void Refine(in LinkGraph graph, Partition partition) => Move(graph, partition, MovingStart.Settled);

    private void Move(in LinkGraph graph, Partition partition, MovingStart start) =>
        LocalMoving.Run(executor, graph, partition, new(start, Resolution), key.Derive(passes++));

    /// <summary>
    /// Puts the nodes into communities. From single nodes, a large community takes many sweeps to emerge, so on a
    /// large graph it is first grown among the hubs, and the other nodes then join it or each other.
    /// </summary>
    public Partition Gather(in LinkGraph graph, Buffer<int> labels)
    {
        var partition = Partition.Separate(labels);
        bool mayBeLarge = graph.Count >= FewestForHubs
            && graph.Count / Math.Max(goal.Clusters, 1) >= Hubs.SmallestCommunity;
        Move(graph, partition, mayBeLarge && TrySeed(graph, partition) ? MovingStart.Seeded : MovingStart.Separate);
        return partition;
    }

    private readonly bool TrySeed(in LinkGraph graph, Partition partition)
    {
        using Arena.Scope scope = executor.Arena.Open();
        if (!Hubs.TryFind(executor, graph, out Hubs hubs))
            return false;

        // A copy counts its own passes, so the search goes on as it would have if the hubs are of no use.
        CommunitySearch among = this;
        Partition communities = among.Gather(hubs.Graph, executor.Arena.Take<int>(hubs.Graph.Count));
        return hubs.TrySeed(executor.Arena, communities, partition);
    }

    /// <summary>Solves the levels above, and refines their answer on this one.</summary>
    private Partition Descend(in LinkGraph graph, Partition partition, in LinkGraph coarse)
    {
        if (executor.IsInterrupted || coarse.Links == 0 || coarse.Count == graph.Count)
            return partition;

        // A level is refined at its own resolution. A higher one from above would break up its large communities.
        double resolution = Resolution;
        using (executor.Arena.Open())
        {
            Buffer<int> labels = executor.Arena.Take<int>(coarse.Count);
            LinkGraph coarser = Ascend(coarse, labels);
            var above = new Partition(labels, coarser.Count);
            if (coarse.Count - coarser.Count >= LeastShrinkage * coarse.Count)
                above = Descend(coarse, above, coarser);
            Resolution = resolution;
            if (above.Count == coarse.Count || executor.IsInterrupted)
                return partition;
            partition = partition.Project(above);
        }

        Refine(graph, partition);
        return partition;
    }

    /// <summary>A community that is too small counts in part, since a later level may join it with others.</summary>
    private readonly double CountUseful(in LinkGraph coarse, out int kept)
    {
        using Arena.Scope scope = executor.Arena.Open();
        var components = new Components(executor.Arena, coarse);
        int mainland = goal.Mainland(components, coarse.TotalVolume);
        double useful = 0, smallest = goal.Tuning.SmallestFloor * components.VolumeOf(mainland) / goal.Clusters;
        kept = 0;
        for (int node = 0; node < coarse.Count; node++)
        {
            if (components.IsAmong(node, mainland))
                (useful, kept) = (useful + Math.Min(coarse.Volumes[node] / smallest, 1), kept + 1);
        }

        return useful;
    }
}
