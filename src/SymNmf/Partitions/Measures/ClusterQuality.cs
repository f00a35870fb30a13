namespace SymNmf;

/// <summary>How well clusters fit a graph.</summary>
public sealed class ClusterQuality
{
    internal ClusterQuality(double[] silhouettes, double[] clusterSilhouettes, double meanSilhouette, double normalizedCut) =>
        (Silhouettes, ClusterSilhouettes, MeanSilhouette, NormalizedCut) = (silhouettes, clusterSilhouettes, meanSilhouette, normalizedCut);

    /// <summary>
    /// For each vertex, (a − b)/max(a, b): a is its mean similarity to the rest of its cluster, and b the largest to
    /// another cluster. It runs from −1 to 1, and is 0 for a vertex labelled −1, alone in its cluster or without edges,
    /// and when there is only one cluster.
    /// </summary>
    public IReadOnlyList<double> Silhouettes { get; }

    /// <summary>The mean silhouette in each cluster.</summary>
    public IReadOnlyList<double> ClusterSilhouettes { get; }

    /// <summary>The mean silhouette of the vertices that are in a cluster.</summary>
    public double MeanSilhouette { get; }

    /// <summary>The sum over the clusters of the share of their edge weight that leaves them, from 0 to k. A cluster without edges adds 0.</summary>
    public double NormalizedCut { get; }

    /// <summary>
    /// The share of the edge weight that lies inside clusters, less the share expected from their degrees alone. It is
    /// near 0 for chance or for one large cluster, and under 1. The vertices labelled −1 count as one more cluster.
    /// </summary>
    public double Modularity { get; internal init; }
}
