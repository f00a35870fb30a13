using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>What the stages give. <see cref="ClusterResult{T}"/> describes the members.</summary>
internal sealed record Solution<T>(
    ClusterGraph<T> Graph, StoredMatrix<T> Factor, SolveSummary Summary, IReadOnlyList<IterationRecord> History)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const string NoStart = "none, since the work was stopped first";

    public double Modularity { get; init; }

    /// <summary>The links between the vertices that each column won, if the solve found them.</summary>
    public KeptGraph? ColumnGraph { get; init; }

    public bool? IsCountClear { get; init; }

    /// <summary>Null unless a ladder chose k.</summary>
    public IReadOnlyList<ClusterLevel>? OtherLevels { get; init; }

    /// <summary>That of the vertices that each column won, if the solve found it.</summary>
    public double[]? ColumnStabilities { get; init; }

    public RankSuggestion? Suggestion { get; init; }

    public required string StartReason { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public double? FeatureWeight { get; init; }

    public RowMajorMatrix<T>? FeatureFactor { get; init; }
}
