using SymNmf.Graphs;

namespace SymNmf.Clustering;

/// <summary>How a graph becomes a factor.</summary>
internal enum Route
{
    /// <summary>A partition, and anchored iterations on a sparse factor. This is the default.</summary>
    Partition,

    /// <summary>The plain factorization, just as the options describe it.</summary>
    Factorize,

    /// <summary>The same, and again with regularised degrees if small groups took the clusters.</summary>
    Remedy,

    /// <summary>The joint factorization of links and features.</summary>
    Joint,
}

/// <summary>Every choice that a clustering makes before it looks at the values.</summary>
/// <param name="Route">How the graph becomes a factor, which also decides how k is chosen.</param>
/// <param name="Reason">Why it starts as it does, for the user.</param>
/// <param name="Tuning">The constants.</param>
internal sealed record ClusterPlan(Route Route, string Reason, Tuning Tuning)
{
    /// <summary>How rows become a graph: the input's, or its features'. Null for a plain graph.</summary>
    public Recipe? Recipe { get; init; }

    /// <summary>k, or null if it is to be chosen.</summary>
    public int? Clusters { get; init; }

    /// <summary>Where k came from, if it was chosen on an earlier graph.</summary>
    public CountChoice? Choice { get; init; }

    public int MostClusters { get; init; }

    /// <summary>The multiple of the mean degree to add in normalising, or null to factor the matrix as it is.</summary>
    public double? Regularization { get; init; }

    /// <summary>Whether the remedy may change that.</summary>
    public bool MayRegularize { get; init; }

    /// <summary>Whether a dense matrix gives way to a sparse copy, in the result too.</summary>
    public bool Compresses { get; init; }

    /// <summary>Whether the result's factor is dense, as for a full matrix or another stopping rule.</summary>
    public bool HasDenseFactor { get; init; }

    public int Runs { get; init; } = 1;

    /// <summary>The labels to start from, if any.</summary>
    public IReadOnlyList<int>? Labels { get; init; }

    /// <summary>Where the plan departs from what the user would expect.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
