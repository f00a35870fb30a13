using SymNmf.Partitions;

namespace SymNmf.Graphs;

/// <summary>A graph before normalisation. <see cref="ClusterGraph{T}"/> describes most of the members.</summary>
/// <param name="Weights">A, over the distinct items. Its bytes are held in the job's account.</param>
/// <param name="Description">The graph in a few words.</param>
internal sealed record BuiltGraph<T>(SymmetricOperator<T> Weights, string Description)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Every cut of a neighbour graph in few dimensions is thin, so being thinner says less there.
    public const double PointCutPreference = 0.1;

    public Similarity? Similarity { get; init; }

    /// <summary>Null if every item is a vertex of <see cref="Weights"/>.</summary>
    public Copies<T>? Copies { get; init; }

    public bool IsOfPoints { get; init; }

    public bool IsApproximate { get; init; }

    public bool IsStandardized { get; init; }

    public IReadOnlyList<int> DominantColumns { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>For points: what was done to their coordinates before neighbours were sought, if anything.</summary>
    public PointMap<T>? Map { get; init; }

    public double ThinCutPreference => IsOfPoints ? PointCutPreference : Partitioning.ThinCutPreference;
}
