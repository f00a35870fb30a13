namespace SymNmf.Partitions;

/// <summary>
/// Divides a graph into k clusters: communities, merged down to k. Of several such runs, it takes the most typical.
/// </summary>
internal readonly unsafe struct Partitioner(Executor executor, Goal goal)
{
    // The work of all runs together, in links. Large graphs get one run, and their chance errors average out.
    private const double WorkOfRuns = 6e6;

    private Arena Arena => executor.Arena;

    /// <summary>One run, or enough to have a middle one. A vertex costs about what 16 links do.</summary>
    public static int Runs(int vertices, long links, Tuning tuning)
    {
        int affordable = (int)Math.Min(WorkOfRuns / (links + 16.0 * vertices), tuning.MostRuns);
        return affordable >= 3 ? affordable : 1;
    }

    /// <summary>
    /// The workspace on a graph whose levels shrink slowly. It is an estimate, since their sizes are not known
    /// beforehand; the arena holds the search to the limit.
    /// </summary>
    public static double TypicalBytes(int vertices, long links) =>
        (1 << 20) + (96.0 + 4 * Runs(vertices, links, Tuning.Default)) * vertices + 24.0 * links;

    /// <summary>
    /// Labels each vertex from 0 to k − 1, or −1 if it has no edges or is on an island that gets no cluster. Some
    /// labels may stay unused. It returns false if it was interrupted before any run ended.
    /// </summary>
    public bool TryFind(in LinkGraph graph, RandomKey key, Partition result)
    {
        Check.That(result.Count == goal.Clusters && result.Nodes == graph.Count);
        if (!TryRuns(graph, key, result))
            return false;

        // Whether hubs hold groups together or blur them shows only in the result, so both ways are tried.
        using (Arena.Open())
        {
            if (Leveling.TryFadeHubs(executor, graph, goal.Tuning, out LinkGraph faded) && !executor.ShouldHurry())
            {
                var other = new Partition(Arena.Take<int>(graph.Count), result.Count);
                if (TryRuns(faded, key, other) && Score(graph, other) > Score(graph, result) && !executor.IsInterrupted)
                    other.CopyTo(result.Labels);
            }
        }

        Settle(graph, key, result, goal.Tuning.SettleMargin);
        return true;
    }

    /// <summary>
    /// Brings given labels up to date. A vertex with no edge into its cluster goes first, since it might otherwise drag
    /// its neighbours after it.
    /// </summary>
    public void Improve(in LinkGraph graph, RandomKey key, Partition partition)
    {
        Settle(graph, key, partition, margin: 1 / Leveling.Faint);
        Settle(graph, key, partition, goal.Tuning.SettleMargin);
    }

    /// <summary>
    /// Moves each vertex that clearly belongs to another cluster, until none does. Every partition ends here, so one
    /// that is given again for the same graph stays as it is.
    /// </summary>
    private void Settle(in LinkGraph graph, RandomKey key, Partition partition, double margin) =>
        LocalMoving.Run(executor, graph, partition, new(MovingStart.Settled, 1, margin), key);

    private double Score(in LinkGraph graph, Partition partition)
    {
        using Arena.Scope scope = Arena.Open();
        LinkGraph clusters = partition.Coarsen(executor, graph);
        return executor.IsInterrupted ? 0 : goal.Score(PartitionFit.Of(clusters));
    }

    private bool TryRuns(in LinkGraph graph, RandomKey key, Partition result)
    {
        using Arena.Scope scope = Arena.Open();
        int planned = Runs(graph.Count, graph.Links, goal.Tuning), done = 0;
        Partition* runs = stackalloc Partition[planned];
        bool isForced = false;
        for (; done < planned && (done == 0 || !executor.ShouldHurry()); done++)
        {
            runs[done] = done == 0 ? result : new(Arena.Take<int>(graph.Count), result.Count);
            if (!TryRun(graph, key.Derive(done), runs[done], ref isForced))
                break;
        }

        if (done > 0)
            Agreement.Central(executor, new(runs, done)).CopyTo(result.Labels);
        if (done > 0 && isForced)
            IdleSplits.Undo(executor, graph, result);
        return done > 0;
    }

    /// <summary>It sets the flag if groups had to be cut up to make k.</summary>
    private bool TryRun(in LinkGraph graph, RandomKey key, Partition result, ref bool isForced)
    {
        if (executor.ShouldStop())
            return false;
        var search = new CommunitySearch(executor, goal, key);
        PartitionFit fit;
        using (Arena.Open())
        {
            // The vertices are refined below. To do so before merging as well is worth its time only on a small graph.
            LinkGraph communities = Runs(graph.Count, graph.Links, goal.Tuning) > 1
                ? search.Run(graph, result.Labels)
                : search.RunUnrefined(graph, result.Labels);
            if (executor.IsInterrupted)
                return false;
            var merged = new Partition(Arena.Take<int>(communities.Count), goal.Clusters);
            fit = Merge(communities, Keep(graph, communities, search), merged);
            if (executor.IsInterrupted)
                return false;
            new Partition(result.Labels, communities.Count).Project(merged);
        }

        // A link with no mirror can bring a vertex of no volume into a community.
        for (int vertex = 0; vertex < graph.Count; vertex++)
            result[vertex] = graph.Volumes[vertex] == 0 ? -1 : result[vertex];

        isForced |= search.Unforced < goal.Clusters;

        // Only single vertices move now, since moving whole communities would even out the sizes that linkage allowed.
        // Where groups had to be cut up, a lower resolution than did that would wear their parts away.
        if (search.Resolution == 1)
            search.Resolution = Math.Min(fit.Resolution, goal.Tuning.MostResolution);
        search.Refine(graph, result);
        return true;
    }

    /// <summary>
    /// Flags the communities of the mainland, and of as many islands as there are clusters that the mainland could
    /// fill only by cutting up a group.
    /// </summary>
    private Buffer<bool> Keep(in LinkGraph graph, in LinkGraph communities, in CommunitySearch search)
    {
        var components = new Components(Arena, communities);
        int kept = goal.Mainland(components, graph.TotalVolume);
        if (kept < components.Count)
        {
            bool isReal = PartitionFit.Of(communities).BeatsChance(graph) || search.UnforcedFit.BeatsChance(graph);
            kept += Math.Max(goal.Clusters - Math.Max(isReal ? search.Unforced : 1, kept), 0);
        }

        return components.Flag(Arena, kept);
    }

    /// <summary>
    /// Merges the communities by average linkage, after those under a floor have joined their neighbours. No one floor
    /// suits both whiskers and small classes, so three are tried and the best result is kept.
    /// </summary>
    private PartitionFit Merge(in LinkGraph graph, Buffer<bool> isKept, Partition best)
    {
        Buffer<int> labels = Arena.Take<int>(graph.Count);
        (double bestScore, PartitionFit bestFit) = (double.NegativeInfinity, default);
        (double low, double high) = (goal.Tuning.SmallestFloor, goal.Tuning.LargestFloor);
        foreach (double floor in (ReadOnlySpan<double>)[low, Math.Sqrt(low * high), high])
        {
            using Arena.Scope attempt = Arena.Open();
            var linkage = new Linkage(executor, graph, isKept);
            linkage.AbsorbSmall(floor * linkage.Volume / goal.Clusters, goal.Clusters);
            linkage.MergeLinked(goal.Clusters);
            linkage.MergeSmallest(goal.Clusters);
            Partition merged = linkage.Label(labels);
            LinkGraph clusters = merged.Coarsen(executor, graph) with { TotalVolume = linkage.Volume };
            if (executor.IsInterrupted)
                break;
            var fit = PartitionFit.Of(clusters);
            if (goal.Score(fit) > bestScore)
            {
                (bestScore, bestFit) = (goal.Score(fit), fit);
                merged.CopyTo(best.Labels);
            }

            if (linkage.Mergers.IsEmpty)
                break;
        }

        return bestFit;
    }
}
