namespace SymNmf.Partitions;

/// <summary>
/// The factor that a partition stands for. Within cluster c, A is taken as dᵢdⱼ · inside(c)/vol(c)², which has the
/// cluster's weight and follows its degrees. So row i has one entry, dᵢ · √inside(c)/vol(c), times its scale.
/// </summary>
internal readonly struct BlockFactor
{
    // A cluster with no edge inside, such as one vertex, still needs a column that is not zero.
    private const double LeastInside = 0.01;

    private readonly Buffer<double> degrees;
    private readonly Partition labels;
    private readonly Buffer<double> coefficients;
    private readonly Buffer<double> leaks;
    private readonly double rootOfUnit;

    /// <summary>It lives in the caller's scope of the arena. The clusters are the nodes of a coarse graph.</summary>
    public BlockFactor(Arena arena, in LinkGraph graph, Partition labels, in LinkGraph clusters)
    {
        degrees = graph.Volumes;
        this.labels = labels;
        rootOfUnit = Math.Sqrt(graph.Unit);
        LinkedPairs = clusters.Links / 2;
        coefficients = arena.Take<double>(clusters.Count);
        leaks = arena.Take<double>(clusters.Count);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            double volume = clusters.Volumes[cluster];
            double inside = Math.Max(volume - clusters.Cut(cluster), LeastInside * volume);
            coefficients[cluster] = volume > 0 ? rootOfUnit * Math.Sqrt(inside) / volume : 0;
            leaks[cluster] = volume > 0 ? 1 - inside / volume : 0;
        }
    }

    /// <summary>The pairs of clusters with an edge between them.</summary>
    public long LinkedPairs { get; }

    /// <summary>The share of a cluster's weight that leaves it.</summary>
    public double Leak(int cluster) => leaks[cluster];

    /// <summary>The entry of a row before it is multiplied by its scale, or 0 if it has no label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Entry(int row) => labels[row] < 0 ? 0 : degrees[row] * coefficients[labels[row]];

    /// <summary>
    /// The same for a normalised matrix. The graph rounds its lightest links up, so a degree here can be far above the
    /// true one, 1/scale². The entry is then lowered to what the degree here would give, and no column grows past 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Entry(int row, double scale)
    {
        const double Rounding = 1.01;
        double excess = Math.Sqrt(degrees[row]) * rootOfUnit * scale;
        return excess > Rounding ? Entry(row) / excess : Entry(row);
    }
}
