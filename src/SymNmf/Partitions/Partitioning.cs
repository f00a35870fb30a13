namespace SymNmf.Partitions;

/// <summary>
/// Divides a graph into k clusters: communities, merged down to k, from several runs that then vote.
/// docs/clustering.md gives the reason for each step and constant.
/// </summary>
internal static unsafe class Partitioning
{
    /// <summary>No cluster is sought under this share of the mean cluster's volume.</summary>
    public const double SmallestShare = 0.02;

    /// <summary>See <see cref="PartitionFit.Score"/>.</summary>
    public const double ThinCutPreference = 0.3;

    private const int MostRuns = 15;
    private const double ResolutionSpread = 1.6;

    // The work of all runs together, in links. Large graphs get one run, and their chance errors average out.
    private const double VotingWork = 6e6;
    private const double LinksPerVertex = 16;

    /// <summary>
    /// The shares of the mean cluster's volume below which communities are absorbed, each tried in turn.
    /// </summary>
    private static ReadOnlySpan<double> Floors => [SmallestShare, 0.1, 0.3];

    /// <summary>One run, or enough for a vote.</summary>
    public static int Runs(int vertices, long links)
    {
        int affordable = (int)Math.Min(VotingWork / (links + LinksPerVertex * vertices), MostRuns);
        return affordable >= 3 ? affordable : 1;
    }

    /// <summary>
    /// The workspace on a graph whose levels shrink slowly. It is an estimate, since their sizes are not known
    /// beforehand; the arena holds the search to the limit.
    /// </summary>
    public static double TypicalBytes(int vertices, long links) =>
        (1 << 20) + (96.0 + 4 * Runs(vertices, links)) * vertices + 24.0 * links;

    /// <summary>
    /// Labels each vertex from 0 to k − 1, or −1 if it has no edges or its component is too small. Fewer labels are
    /// used only if fewer vertices are left. It returns false if it was interrupted before any run ended.
    /// </summary>
    public static bool TryFind(
        Executor executor, in LinkGraph graph, int clusters, double thinCutPreference, RandomKey key, int* labels)
    {
        using Arena.Scope scope = executor.Arena.Open();
        int planned = Runs(graph.Count, graph.Links), done = 0;
        MatrixView<int> runs = planned == 1
            ? new(labels, 1, graph.Count)
            : executor.Arena.Matrix<int>(planned, graph.Count);
        for (; done < planned && (done == 0 || !executor.ShouldHurry()); done++)
        {
            // Runs at one resolution make the same mistakes, so those after the first draw one near 1.
            double resolution = done == 0 ? 1 : Math.Pow(ResolutionSpread, 2 * key.Uniform(-done) - 1);
            var search = new CommunitySearch(executor, clusters, key.Derive(done)) { Resolution = resolution };
            if (!TryRun(executor, graph, clusters, thinCutPreference, search, runs.Row(done)))
                break;
        }

        if (planned > 1 && done > 0)
            Consensus.Vote(executor, runs.Slice(0, done), clusters, labels);
        return done > 0;
    }

    private static bool TryRun(
        Executor executor, in LinkGraph graph, int clusters, double preference, CommunitySearch search, int* labels)
    {
        if (executor.ShouldStop())
            return false;
        using (executor.Arena.Open())
        {
            LinkGraph communities = search.Run(graph, labels);
            if (executor.IsInterrupted)
                return false;
            int* merged = executor.Arena.Allocate<int>(communities.Count);
            Merge(executor, communities, clusters, preference, merged);
            if (executor.IsInterrupted)
                return false;
            Groups.Project(labels, graph.Count, merged);
        }

        // A link with no mirror can bring a vertex of no volume into a community.
        for (int vertex = 0; vertex < graph.Count; vertex++)
            labels[vertex] = graph.Volumes[vertex] == 0 ? -1 : labels[vertex];

        // Only single vertices move now. Moving whole communities would even out the sizes that linkage allowed.
        search.Refine(graph, labels, clusters);
        return true;
    }

    private static void Merge(Executor executor, in LinkGraph graph, int clusters, double thinCutPreference, int* best)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        bool* isKept = arena.Allocate<bool>(graph.Count);
        int* labels = arena.Allocate<int>(graph.Count);
        int kept = Components.Keep(arena, graph, clusters, isKept);
        double bestScore = double.NegativeInfinity;
        foreach (double floor in kept > clusters ? Floors : Floors[..1])
        {
            using Arena.Scope attempt = arena.Open();
            var linkage = new Linkage(executor, graph, isKept);
            linkage.AbsorbSmall(floor * linkage.Volume / clusters, clusters);
            linkage.MergeLinked(clusters);
            linkage.MergeSmallest(clusters);
            linkage.Label(labels);
            LinkGraph result = Coarsening.Run(executor, graph, labels, linkage.Clusters);
            if (executor.IsInterrupted)
                return;
            double score = PartitionFit.Of(result with { TotalVolume = linkage.Volume }).Score(thinCutPreference);
            if (score <= bestScore)
                continue;
            bestScore = score;
            new Span<int>(labels, graph.Count).CopyTo(new(best, graph.Count));
        }
    }
}
