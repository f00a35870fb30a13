namespace SymNmf.Partitions;

/// <summary>
/// Modularity sees only volume, so it cannot find a group whose edges are all light; such edges are lifted. And a
/// vertex with far more links than any other gathers a community from every group; its links are faded.
/// </summary>
internal readonly unsafe struct Leveling(LinkGraph given, LinkGraph result, Buffer<float> lifts, long hubLinks)
    : IJob<double>
{
    /// <summary>A link this much lighter than others decides nothing unless it is the only one.</summary>
    public const double Faint = 1e-6;

    /// <summary>
    /// The graph that is partitioned: the given one, or another in the caller's scope of the arena. Only a vertex that
    /// is joined to nearly all is faded here, since any other hub may be the heart of a group.
    /// </summary>
    public static LinkGraph Apply(Executor executor, in LinkGraph given, Tuning tuning)
    {
        LinkGraph graph = Thinning.Apply(executor, given);
        double hubLinks = Math.Max((1 - tuning.SmallShare) * graph.Count, graph.LinksPerNode / tuning.SmallShare);
        return Reweigh(executor, graph, (long)hubLinks, tuning.SmallShare * graph.TotalVolume / graph.Links);
    }

    /// <summary>The graph with all of its hubs faded, in the caller's scope of the arena, if it has any.</summary>
    public static bool TryFadeHubs(Executor executor, in LinkGraph graph, Tuning tuning, out LinkGraph faded)
    {
        long hubLinks = HubLinks(graph, tuning);
        faded = graph.MostLinks > hubLinks ? Reweigh(executor, graph, hubLinks, 0) : graph;
        return graph.MostLinks > hubLinks;
    }

    /// <summary>Fades the nodes with over so many links, and lifts any mean weight to the least.</summary>
    [MethodImpl(Jit.Hot)]
    private static LinkGraph Reweigh(Executor executor, in LinkGraph graph, long hubLinks, double least)
    {
        bool isLevel = graph.MostLinks <= hubLinks;
        for (int node = 0; isLevel && !graph.Weights.IsNull && node < graph.Count; node++)
            isLevel = Lift(graph, node, least) == 1;
        if (isLevel)
            return graph;

        Arena arena = executor.Arena;
        LinkGraph result = graph;
        (result.Weights, result.Volumes) = (arena.Take<float>(graph.Links), arena.Take<double>(graph.Count));
        using Arena.Scope scope = arena.Open();
        Buffer<float> lifts = arena.Take<float>(graph.Count);
        for (int node = 0; node < graph.Count; node++)
            lifts[node] = graph.Weights.IsNull ? 1 : Lift(graph, node, least);
        double total;
        var job = new Leveling(graph, result, lifts, hubLinks);
        executor.ForRows<double, Leveling>(job, graph.Count, 8 * (graph.LinksPerNode + 2), 0, new(&total, 1));
        return result with { TotalVolume = total };
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
    {
        bool hasHubs = given.MostLinks > hubLinks;
        for (int node = piece.Start; node < piece.End; node++)
        {
            double volume = 0;
            for (long link = given.Starts[node]; link < given.Ends[node]; link++)
            {
                int other = given.Neighbors[link];
                double weight = other == node ? 0 : given.Weight(link) * ((double)lifts[node] * lifts[other]);
                volume += result.Weights[link] = (float)(hasHubs && Fades(node, other) ? Faint * weight : weight);
            }

            *piece.Totals += result.Volumes[node] = volume;
        }
    }

    /// <summary>
    /// The links beyond which a node is a hub. A star of d links has the eigenvalue √d, and the rest of a graph about
    /// mean(d²)/mean(d). Past that, communities grow from the hub first. Heavy tails raise the bar with them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static long HubLinks(in LinkGraph graph, Tuning tuning)
    {
        long bar = (long)Math.Max(Math.Min(tuning.HubLinks, graph.Count / 4), graph.LinksPerNode / tuning.SmallShare);
        for (long last = -1; bar > last && bar < graph.MostLinks;)
        {
            double squares = 0, total = 1;
            for (int node = 0; node < graph.Count; node++)
            {
                double links = graph.LinksOf(node) <= bar ? graph.LinksOf(node) : 0;
                (squares, total) = (squares + links * links, total + links);
            }

            (last, bar) = (bar, Math.Max(bar, (long)Math.Min(Math.Pow(squares / total, 2), graph.Count / 2)));
        }

        return bar;
    }

    /// <summary>What brings a node's mean weight up to the least, if both ends of its links get it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Lift(in LinkGraph graph, int node, double least)
    {
        double wanted = least * graph.LinksOf(node), volume = graph.Volumes[node];
        return volume > 0 && volume < wanted ? (float)Math.Sqrt(wanted / volume) : 1;
    }

    /// <summary>A hub keeps its leaves, and the nodes with one other link, which is too little to go by.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Fades(int first, int second) =>
        Math.Max(given.LinksOf(first), given.LinksOf(second)) > hubLinks
        && Math.Min(given.LinksOf(first), given.LinksOf(second)) > 2;
}
