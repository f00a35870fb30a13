namespace SymNmf.Partitions;

/// <summary>What a partition is to be.</summary>
/// <param name="Clusters">k, or 0 for as many communities as there are.</param>
/// <param name="Tuning">The constants.</param>
internal readonly record struct Goal(int Clusters, Tuning Tuning)
{
    /// <summary>Whether even the smallest component is meant to be a cluster, as a recipe's are.</summary>
    public bool KeepsIslands { get; init; }

    /// <summary>Whether the graph is of nearest points.</summary>
    public bool IsOfPoints { get; init; }

    /// <summary>
    /// How many of the largest components make up the mainland; the rest are islands. If all are small, the k largest
    /// have to do.
    /// </summary>
    public int Mainland(in Components components, double totalVolume)
    {
        int large = components.CountFrom(KeepsIslands ? 0 : Tuning.SmallShare * totalVolume / Clusters);
        return large > 0 ? large : Math.Min(Clusters, components.Count);
    }
}
