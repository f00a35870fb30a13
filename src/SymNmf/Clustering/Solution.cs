using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>What a clustering gives. <see cref="ClusterResult{T}"/> describes the members.</summary>
internal sealed record Solution<T>(
    ClusterGraph<T> Graph, StoredMatrix<T> Factor, SolveSummary Summary, IReadOnlyList<IterationRecord> History)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>On a matrix that is not sparse it costs a product, so it is found only if it is read.</summary>
    public required Lazy<double> Modularity { get; init; }

    /// <summary>The links between the vertices that each column won, if the solve found them.</summary>
    public KeptGraph? ColumnGraph { get; init; }

    public bool? IsCountClear { get; init; }

    public RankSuggestion? Suggestion { get; init; }

    public required string StartReason { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];
}
