namespace SymNmf.Partitions;

/// <summary>How a partition divides a graph's weight.</summary>
/// <param name="Modularity">The share of the weight inside clusters, less that expected from their volumes.</param>
/// <param name="Cut">The share of the weight between clusters.</param>
/// <param name="Expected">The share of the weight that chance would put inside clusters.</param>
internal readonly record struct PartitionFit(double Modularity, double Cut, double Expected)
{
    /// <summary>
    /// The resolution at which modularity is the likelihood of a planted partition like this one: the logarithmic mean
    /// of the densities inside and between clusters (Newman, 2016). It is 1 if nothing is cut, or nothing gained.
    /// </summary>
    public double Resolution
    {
        get
        {
            double inside = (1 - Cut) / Expected, between = Cut / (1 - Expected);
            return between > 0 && inside > between ? (inside - between) / Math.Log(inside / between) : 1;
        }
    }

    /// <summary>Measures a coarse graph whose nodes are the clusters. Volume outside them is in no cluster.</summary>
    public static PartitionFit Of(in LinkGraph clusters)
    {
        double modularity = 0, cut = 0, expected = 0;
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            double share = clusters.Volumes[cluster] / clusters.TotalVolume;
            double leaving = clusters.Cut(cluster) / clusters.TotalVolume;
            modularity += share - leaving - share * share;
            (cut, expected) = (cut + leaving, expected + share * share);
        }

        return new(modularity, cut, expected);
    }

    /// <summary>
    /// Whether a random graph with these degrees d has no partition as good. Its best modularity is about
    /// mean(√d)/mean(d) in many parts and three quarters of that in two (Reichardt and Bornholdt, 2006). Small
    /// graphs reach a little more, hence the extra tenth.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool BeatsChance(in LinkGraph graph)
    {
        double noise = 0;
        for (int node = 0; node < graph.Count; node++)
            noise += graph.Volumes[node] / Math.Sqrt(Math.Max(graph.LinksOf(node), 1));
        return Modularity > (1.1 - Expected / 2) * noise / graph.TotalVolume;
    }
}
