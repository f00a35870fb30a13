namespace SymNmf.Partitions;

/// <summary>The space in which vertices are neighbours. The fewer its dimensions, the thinner any cut.</summary>
internal enum Geometry
{
    /// <summary>A given graph, or one of documents.</summary>
    None,

    /// <summary>Points of more coordinates than a map, embeddings and profiles.</summary>
    Table,

    /// <summary>Points of up to three coordinates.</summary>
    Map,
}

/// <summary>What a partition is to be.</summary>
/// <param name="Clusters">k, or 0 for as many communities as there are.</param>
/// <param name="Tuning">The constants.</param>
internal readonly record struct Goal(int Clusters, Tuning Tuning)
{
    /// <summary>How many of the largest components are known to be worth a cluster, however small.</summary>
    public int Pieces { get; init; }

    /// <summary>Whether every component is.</summary>
    public bool IsMended { get; init; }

    public Geometry Geometry { get; init; }

    /// <summary>
    /// ln(modularity) − preference · ln(cut). Modularity alone cuts shapes into equal parts, and the cut alone chooses
    /// whiskers. With a preference under 1, a cluster that shrinks to a whisker loses more than it gains.
    /// </summary>
    public double Score(PartitionFit fit)
    {
        double preference = Geometry != Geometry.None ? Tuning.PointCutPreference : Tuning.CutPreference;
        double cut = Math.Max(fit.Cut, Tuning.LeastCut);
        return Math.Log(Math.Max(fit.Modularity, double.Epsilon)) - preference * Math.Log(cut);
    }

    /// <summary>
    /// Counts the communities that are worth a cluster, and flags them if there is room. Sizes are judged against the
    /// community of a typical vertex, which many tiny ones do not pull down.
    /// </summary>
    public int CountUseful(Arena arena, Partition communities, in LinkGraph coarse, Buffer<bool> flags)
    {
        using Arena.Scope scope = arena.Open();
        Buffer<int> sizes = communities.Sizes(arena);
        double squares = 0, total = 0;
        foreach (int size in sizes.Span)
            (squares, total) = (squares + (double)size * size, total + size);
        int useful = 0;
        for (int community = 0; community < communities.Count; community++)
        {
            bool isPiece = IsMended && Pieces > 0 && coarse.LinksOf(community) == 0;
            bool isUseful = isPiece || sizes[community] >= Tuning.LeastCommunity * squares / total;
            useful += isUseful ? 1 : 0;
            if (!flags.IsNull)
                flags[community] = isUseful;
        }

        return useful;
    }

    /// <summary>
    /// How many of the largest components make up the mainland; the rest are islands. If all are small, the k largest
    /// have to do.
    /// </summary>
    public int Mainland(in Components components, double totalVolume)
    {
        int large = components.CountFrom(Tuning.SmallShare * totalVolume / Clusters);
        return Math.Min(Math.Max(large > 0 ? large : Clusters, Pieces), components.Count);
    }
}
