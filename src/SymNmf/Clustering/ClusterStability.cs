using SymNmf.Partitions;

namespace SymNmf;

/// <summary>
/// How far to believe a clustering. A cluster has 1 if independent searches all find it, at more than one resolution,
/// and 0 if they come no nearer to it than to a patch of an even cloud.
/// </summary>
public sealed class ClusterStability
{
    internal ClusterStability(double[] clusters, IReadOnlyList<int> sizes)
    {
        Clusters = clusters.AsReadOnly();
        Overall = Math.Min(clusters.Zip(sizes, (stability, size) => stability * size).Sum() / sizes.Sum(), 1);
    }

    /// <summary>The mean over the items that have a cluster.</summary>
    public double Overall { get; }

    /// <summary>That of each cluster, by its label.</summary>
    public IReadOnlyList<double> Clusters { get; }

    /// <summary>Whether <see cref="Overall"/> is under 0.5, so that other divisions would do about as well.</summary>
    public bool IsLow => Overall < Stability.Low;
}
