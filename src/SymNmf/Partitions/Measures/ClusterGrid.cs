namespace SymNmf;

/// <summary>A matrix ordered by cluster and averaged over a square grid, for a heat map. Within a cluster the vertices keep their order.</summary>
public sealed class ClusterGrid
{
    internal ClusterGrid(RowMajorMatrix<double> means, int[] binStarts, int[] clusterStarts) => (Means, BinStarts, ClusterStarts) = (means, binStarts, clusterStarts);

    /// <summary>The mean entry of each cell, zeros and the diagonal included. It is square and symmetric.</summary>
    public RowMajorMatrix<double> Means { get; }

    /// <summary>The place in the order at which each bin starts, and then n. Bins differ by at most one vertex.</summary>
    public IReadOnlyList<int> BinStarts { get; }

    /// <summary>The place in the order at which each cluster starts, and then that of the vertices labelled −1.</summary>
    public IReadOnlyList<int> ClusterStarts { get; }
}
