namespace SymNmf.Cli.Printing;

/// <summary>All that is printed about a solve. It holds no matrix, so it does not depend on how or where the solve ran.</summary>
internal sealed record Outcome
{
    public required InputFacts Input { get; init; }

    /// <summary>Null for nmf.</summary>
    public GraphFacts? Graph { get; init; }

    public required int Rank { get; init; }

    /// <summary>Under <c>-k auto</c>, whether the data left little doubt about k.</summary>
    public bool? IsRankClear { get; init; }

    /// <summary>The natural numbers of clusters, ascending, if the default method chose k among them.</summary>
    public IReadOnlyList<int> Levels { get; init; } = [];

    /// <summary>Under <c>-k auto</c>, if they chose k or are to be printed.</summary>
    public IReadOnlyList<double>? Eigenvalues { get; init; }

    /// <summary>Why the solve started as it did. Null for nmf.</summary>
    public string? StartReason { get; init; }

    public required SolveSummary Summary { get; init; }

    public required IReadOnlyList<IterationRecord> History { get; init; }

    /// <summary>Null for nmf.</summary>
    public ClusterFacts? Clusters { get; init; }

    /// <summary>The number of processes, under <c>--mpi</c>.</summary>
    public int? MpiRanks { get; init; }

    public Timings Seconds { get; init; } = new();

    public IReadOnlyList<string> Written { get; init; } = [];

    /// <summary>Trouble met on the way, beside the warnings that follow from the rest.</summary>
    public IReadOnlyList<Warning> Incidents { get; init; } = [];
}

/// <summary>The clusters, and whichever measures of them were taken.</summary>
internal sealed record ClusterFacts(IReadOnlyList<int> Sizes, IReadOnlyList<int> Columns, int Uncovered)
{
    public double? Ari { get; init; }

    public double? Nmi { get; init; }

    public double? BestMatchF1 { get; init; }

    /// <summary>The vertices in more than one cluster.</summary>
    public int? Overlapping { get; init; }

    public double? FeatureWeight { get; init; }

    public double? Modularity { get; init; }

    public ClusterStability? Stability { get; init; }

    public double? NormalizedCut { get; init; }

    public double? Silhouette { get; init; }

    public IReadOnlyList<double>? Silhouettes { get; init; }

    public IReadOnlyList<IReadOnlyList<string>>? TopTerms { get; init; }
}

/// <summary>Seconds in each stage. The total also covers measuring and writing.</summary>
internal sealed record Timings(double Read = 0, double Graph = 0, double Solve = 0, double Total = 0);
