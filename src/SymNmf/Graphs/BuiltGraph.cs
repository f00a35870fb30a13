using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Graphs;

/// <summary>A graph before normalisation. <see cref="ClusterGraph{T}"/> describes most of the members.</summary>
/// <param name="Weights">A, over the distinct items. Its bytes are held in the job's account.</param>
/// <param name="Description">The graph in a few words.</param>
internal sealed record BuiltGraph<T>(SymmetricOperator<T> Weights, string Description)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Null if the graph was given.</summary>
    public Recipe? Recipe { get; init; }

    /// <summary>Null if the graph was given, or is the hypergraph, which seeks no neighbours.</summary>
    public Placement? Placement { get; init; }

    /// <summary>Null if every item is a vertex of <see cref="Weights"/>.</summary>
    public Copies? Copies { get; init; }

    /// <summary>The components that a recipe left, each of which is worth a cluster. It is 0 if not known.</summary>
    public int Pieces { get; init; }

    public Geometry Geometry { get; init; }

    public bool IsApproximate { get; init; }

    public bool IsStandardized { get; init; }

    public IReadOnlyList<int> DominantColumns { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
}
