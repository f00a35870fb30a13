namespace SymNmf.Partitions;

/// <summary>How a partition divides a graph's weight.</summary>
/// <param name="Modularity">The share of the weight inside clusters, less that expected from their volumes.</param>
/// <param name="Cut">The share of the weight between clusters.</param>
internal readonly record struct PartitionFit(double Modularity, double Cut)
{
    /// <summary>Measures a coarse graph whose nodes are the clusters. Volume outside them is in no cluster.</summary>
    public static unsafe PartitionFit Of(in LinkGraph clusters)
    {
        double modularity = 0, cut = 0;
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            double share = clusters.Volumes[cluster] / clusters.TotalVolume;
            double leaving = clusters.Cut(cluster) / clusters.TotalVolume;
            modularity += share - leaving - share * share;
            cut += leaving;
        }

        return new(modularity, cut);
    }

    /// <summary>
    /// ln(modularity) − preference · ln(cut). Modularity alone cuts shapes into equal parts, and the cut alone chooses
    /// whiskers. With a preference under 1, a cluster that shrinks to a whisker loses more than it gains.
    /// </summary>
    public double Score(double thinCutPreference) =>
        Math.Log(Math.Max(Modularity, 1e-9)) - thinCutPreference * Math.Log(Math.Max(Cut, 1e-9));
}
