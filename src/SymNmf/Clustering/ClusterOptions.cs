namespace SymNmf;

/// <summary>The settings of <see cref="Clusterer"/>. Whatever is left out is chosen from the data.</summary>
public sealed record ClusterOptions
{
    /// <summary>
    /// The seed, threads and limits of the whole job, and the method. Naming an update rule, a sketch, or the
    /// spectral or random start runs <see cref="SymmetricNmf.Factorize"/> with just these options. The time limit
    /// counts from the start of the call.
    /// </summary>
    public SymNmfOptions Solver { get; init; } = new();

    /// <summary>
    /// The most clusters to choose when k is not given. The default is any, or 40 with a named method.
    /// </summary>
    public int? MaxClusters { get; init; }

    /// <summary>
    /// An earlier clustering to improve instead of finding a start: a number under k for each item, or −1 for one
    /// that is to take a neighbour's. Items that clearly belong elsewhere move, the clusters keep these numbers, and
    /// there is one run. It needs the default method and a graph whose entries are stored.
    /// </summary>
    public IReadOnlyList<int>? StartLabels { get; init; }

    /// <summary>Whether to factor D^−½ A D^−½ rather than A. The default is yes, except for the hypergraph.</summary>
    public bool? Normalize { get; init; }

    /// <summary>
    /// The multiple of the mean degree that is added to every degree. See <see cref="NormalizedCut"/>.
    /// </summary>
    public double? Regularization { get; init; }

    /// <summary>How points or documents become a graph.</summary>
    public Similarity Similarity { get; init; }

    /// <summary>
    /// How many neighbours each item chooses. The default is ⌊log₂ n⌋ + 1, and for documents up to 30.
    /// </summary>
    public int? Neighbors { get; init; }

    /// <summary>
    /// Whether the search may miss a few neighbours. The default is by size, or exact with a named method.
    /// </summary>
    public NeighborSearch? Search { get; init; }

    /// <summary>
    /// Whether to divide each coordinate of points by its standard deviation. By default that is done for
    /// <see cref="Similarity.Ranks"/> if a few columns would decide all distances.
    /// </summary>
    public bool? Standardize { get; init; }

    /// <summary>A term is kept if it is in at least this many documents. The default is 2.</summary>
    public int? MinDocuments { get; init; }

    /// <summary>
    /// A term is kept if it is in at most this share of the documents: by default 0.5, and 0.2 in the hypergraph.
    /// </summary>
    public double? MaxDocumentFraction { get; init; }

    /// <summary>Told the share of each neighbour search that is done, rising to 1, on the calling thread.</summary>
    public Action<double>? SearchProgress { get; init; }

    internal Tuning Tuning { get; init; } = Tuning.Default;

    /// <summary>Set if the labels are a model's. Then any route may start from them.</summary>
    internal Refitting? Refit { get; init; }

    /// <summary>Spares a caller that wants only the factor the products that modularity takes.</summary>
    internal bool SkipsModularity { get; init; }

    /// <summary>The options for the rest of a call that keeps so many bytes which the rest does not count.</summary>
    internal static ClusterOptions? Beside(ClusterOptions? options, double keptBytes) =>
        options?.Solver?.MemoryLimit is { } whole
            ? options with { Solver = options.Solver with { MemoryLimit = Math.Max(whole - (long)keptBytes, 1) } }
            : options;

    internal void Validate()
    {
        ArgumentNullException.ThrowIfNull(Solver);
        string? fault = this switch
        {
            { MaxClusters: < 1 } => $"MaxClusters is {MaxClusters}. It must be 1 or more.",
            { Neighbors: < 1 } => $"Neighbors is {Neighbors}. It must be 1 or more.",
            { Regularization: < 0 or double.NaN or double.PositiveInfinity } =>
                "The regularization must be a finite number, 0 or more.",
            { Regularization: > 0, Normalize: false } => "Regularization changes the normalisation, which is off.",
            _ when Similarity != Similarity.Auto && !Enum.IsDefined(Similarity) =>
                $"The similarity is {Similarity}, which is none of its values.",
            _ when Search is { } search && !Enum.IsDefined(search) =>
                $"The search is {Search}, which is none of its values.",
            _ => null,
        };
        if (fault is not null)
            throw new ArgumentException(fault);
    }
}

/// <summary>What a refit takes over from the plan of its fit, beside the options.</summary>
/// <param name="GraphClusters">The k that the fit's graph was built for, which the graph depends on.</param>
internal sealed record Refitting(int? GraphClusters);
