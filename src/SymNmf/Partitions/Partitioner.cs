namespace SymNmf.Partitions;

/// <summary>Divides a graph into k clusters: communities, merged down to k, from several runs that then vote.</summary>
internal readonly unsafe struct Partitioner(Executor executor, Goal goal)
{
    private Arena Arena => executor.Arena;

    /// <summary>One run, or enough for a vote. A vertex costs about what 16 links do.</summary>
    public static int Runs(int vertices, long links, Tuning tuning)
    {
        int affordable = (int)Math.Min(tuning.VotingWork / (links + 16.0 * vertices), tuning.MostRuns);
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
        using (Arena.Open())
        {
            int planned = Runs(graph.Count, graph.Links, goal.Tuning), done = 0;
            var runs = new Ballots(planned == 1 ? result.Labels : Arena.Take<int>((long)planned * graph.Count), result);
            while (done < planned && (done == 0 || !executor.ShouldHurry()) && TryRun(graph, key, done, runs[done]))
                done++;
            if (done == 0)
                return false;
            if (planned > 1)
                Consensus.Vote(executor, runs.First(done), result, goal.Tuning.Votes > 0);
        }

        if (goal.Tuning.Rejoins > 0)
            IdleSplits.Undo(executor, graph, result);
        if (goal.Tuning.Settles > 0)
            Settle(graph, key, result);
        return true;
    }

    /// <summary>
    /// Moves each vertex that clearly belongs to another cluster, until none does. Every partition ends here, so one
    /// that is given again for the same graph stays as it is.
    /// </summary>
    public void Settle(in LinkGraph graph, RandomKey key, Partition partition) =>
        LocalMoving.Run(executor, graph, partition, goal.Tuning.SettleResolution, MovingStart.Final, goal.Tuning, key);

    private bool TryRun(in LinkGraph graph, RandomKey key, int run, Partition result)
    {
        if (executor.ShouldStop())
            return false;

        // Runs at one resolution make the same mistakes, so those after the first draw one near 1.
        double resolution = run == 0 ? 1 : Math.Pow(goal.Tuning.ResolutionSpread, 2 * key.Uniform(-run) - 1);
        var search = new CommunitySearch(executor, goal, key.Derive(run)) { Resolution = resolution };
        PartitionFit fit;
        using (Arena.Open())
        {
            LinkGraph communities = search.Run(graph, result.Labels);
            if (executor.IsInterrupted)
                return false;
            var components = new Components(Arena, communities);
            int kept = goal.Mainland(components, graph.TotalVolume);
            if (kept < components.Count && goal.Tuning.Islands > 0)
            {
                bool isReal = search.UnforcedFit.BeatsChance(graph) || PartitionFit.Of(communities).BeatsChance(graph);
                int spare = goal.Clusters - Math.Max(isReal ? search.Unforced : 1, kept);
                kept = Math.Clamp(kept + spare, kept, components.Count);
            }

            var merged = new Partition(Arena.Take<int>(communities.Count), goal.Clusters);
            fit = Merge(communities, components, kept, merged);
            if (executor.IsInterrupted)
                return false;
            new Partition(result.Labels, communities.Count).Project(merged);
        }

        // A link with no mirror can bring a vertex of no volume into a community.
        for (int vertex = 0; vertex < graph.Count; vertex++)
            result[vertex] = graph.Volumes[vertex] == 0 ? -1 : result[vertex];

        // Only single vertices move now. Moving whole communities would even out the sizes that linkage allowed.
        search.Resolution = goal.Tuning.RefineScale switch
        {
            0 => fit.Resolution,
            -1 => Math.Min(fit.Resolution, search.Resolution),
            -2 => search.Resolution == resolution ? Math.Min(fit.Resolution, search.Resolution) : search.Resolution,
            -3 => search.Resolution == resolution ? 0.6 * search.Resolution : search.Resolution,
            _ => search.Resolution,
        };
        if (goal.Tuning.Refines > 0)
            search.Refine(graph, result);
        return true;
    }

    /// <summary>Merges the communities of the largest components, once for each floor, and keeps the best.</summary>
    private PartitionFit Merge(in LinkGraph graph, in Components components, int kept, Partition best)
    {
        Tuning tuning = goal.Tuning;
        Buffer<int> labels = Arena.Take<int>(graph.Count);
        Buffer<bool> isKept = Arena.Take<bool>(graph.Count);
        for (int node = 0; node < graph.Count; node++)
            isKept[node] = components.IsAmong(node, kept);
        (double bestScore, PartitionFit bestFit) = (double.NegativeInfinity, default);
        for (int step = tuning.Floors - 1; step >= 0; step--)
        {
            using Arena.Scope attempt = Arena.Open();
            var linkage = new Linkage(executor, graph, isKept);
            double floor = tuning.LargestFloor / Math.Pow(tuning.FloorRatio, step);
            linkage.AbsorbSmall(floor * linkage.Volume / goal.Clusters, goal.Clusters);
            linkage.MergeLinked(goal.Clusters);
            linkage.MergeSmallest(goal.Clusters);
            Partition merged = linkage.Label(labels);
            LinkGraph clusters = merged.Coarsen(executor, graph) with { TotalVolume = linkage.Volume };
            if (executor.IsInterrupted)
                break;
            var fit = PartitionFit.Of(clusters);
            double score = fit.Score(goal.IsOfPoints ? tuning.PointCutPreference : tuning.ThinCutPreference);
            if (score > bestScore)
                (bestScore, bestFit, _) = (score, fit, merged.CopyTo(best.Labels));
            if (linkage.Mergers.IsEmpty)
                break;
        }

        return bestFit;
    }
}
