namespace SymNmf.Partitions;

/// <summary>What a partition is to be.</summary>
/// <param name="Clusters">k, or 0 for as many communities as there are.</param>
/// <param name="Tuning">The constants.</param>
internal readonly record struct Goal(int Clusters, Tuning Tuning)
{
    /// <summary>How many of the largest components are known to be worth a cluster, however small.</summary>
    public int Pieces { get; init; }

    /// <summary>Whether every component is.</summary>
    public bool IsMended { get; init; }

    /// <summary>Whether the graph is of nearest points.</summary>
    public bool IsOfPoints { get; init; }

    /// <summary>
    /// ln(modularity) − preference · ln(cut). Modularity alone cuts shapes into equal parts, and the cut alone chooses
    /// whiskers. With a preference under 1, a cluster that shrinks to a whisker loses more than it gains.
    /// </summary>
    public double Score(PartitionFit fit)
    {
        double preference = IsOfPoints ? Tuning.PointCutPreference : Tuning.CutPreference;
        double cut = Math.Max(fit.Cut, Tuning.LeastCut);
        return Math.Log(Math.Max(fit.Modularity, double.Epsilon)) - preference * Math.Log(cut);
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
