namespace SymNmf;

/// <summary>Which points are joined, and with what weight.</summary>
public enum PointGraphKind
{
    /// <summary>
    /// Nearest neighbours by Euclidean distance, weighted exp(−‖xᵢ − xⱼ‖²/(σᵢσⱼ)). An edge exists if either end chose
    /// it.
    /// </summary>
    SelfTuning,

    /// <summary>
    /// The neighbours of largest cosine, weighted by it. Only positive cosines make edges. It suits text and
    /// embeddings.
    /// </summary>
    Cosine,

    /// <summary>The weights of <see cref="SelfTuning"/> between all pairs, in n(n + 1)/2 stored entries.</summary>
    FullKernel,
}

/// <summary>The settings of <see cref="SimilarityGraph.FromPoints"/>. Counts above n − 1 are lowered to it.</summary>
public sealed record PointGraphOptions : ComputeOptions
{
    /// <summary>Which points are joined, and with what weight.</summary>
    public PointGraphKind Kind { get; init; }

    /// <summary>
    /// How many neighbours each point chooses, ties going to the lower index. The default is ⌊log₂ n⌋ + 1. The full
    /// kernel ignores it.
    /// </summary>
    public int? Neighbors { get; init; }

    /// <summary>
    /// σᵢ is the distance from point i to this neighbour. The default is the 7th. The cosine graph ignores it.
    /// </summary>
    public int ScaleNeighbor { get; init; } = 7;

    /// <summary>Whether the search may miss a few neighbours, to save time. The default is exact.</summary>
    public NeighborSearch Search { get; init; }

    /// <summary>Told the share of the neighbour search that is done, rising to 1, on the calling thread.</summary>
    public Action<double>? Progress { get; init; }

    internal void Validate()
    {
        if (!Enum.IsDefined(Search))
            throw new ArgumentException($"The search is {Search}. It must be Exact, Auto or Approximate.");
        if (!Enum.IsDefined(Kind))
            throw new ArgumentException($"The kind of graph is {Kind}. It must be SelfTuning, Cosine or FullKernel.");
        if (Neighbors < 1)
            throw new ArgumentException($"Neighbors is {Neighbors}. It must be 1 or more.");
        if (ScaleNeighbor < 1)
            throw new ArgumentException($"ScaleNeighbor is {ScaleNeighbor}. It must be 1 or more.");
    }
}
