namespace SymNmf;

/// <summary>How points or documents become a graph.</summary>
public enum Similarity
{
    /// <summary>
    /// <see cref="Ranks"/> for points and <see cref="CosineAndLsa"/> for documents. With a named method, or a start
    /// from a factor, it is the paper's: <see cref="SelfTuning"/> and <see cref="Hypergraph"/>.
    /// </summary>
    Auto,

    /// <summary>Points: the r-th nearest neighbour weighs 1/(r + 1). If k is given, a metric is learnt first.</summary>
    Ranks,

    /// <summary>Points: <see cref="PointGraphKind.SelfTuning"/>.</summary>
    SelfTuning,

    /// <summary>Points: <see cref="PointGraphKind.FullKernel"/>.</summary>
    FullKernel,

    /// <summary>The neighbours of largest cosine, weighted by it: of points, or of documents' tf-idf weights.</summary>
    Cosine,

    /// <summary>Documents: cosine neighbours in the 100 leading dimensions of the tf-idf weights.</summary>
    Lsa,

    /// <summary>Documents: the sum of <see cref="Cosine"/> and <see cref="Lsa"/>, at equal total weight.</summary>
    CosineAndLsa,

    /// <summary>Documents: the hypergraph of <see cref="SymNmf.Hypergraph.FromCounts"/>.</summary>
    Hypergraph,
}

/// <summary>The settings of <see cref="Clusterer"/>. Whatever is left out is chosen from the data.</summary>
public sealed record ClusterOptions
{
    /// <summary>
    /// The seed, threads and limits of the whole job, and the method. Naming an update rule, a sketch, or the
    /// spectral or random start runs <see cref="SymmetricNmf.Factorize"/> with just these options. The time limit
    /// counts from when the graph is built.
    /// </summary>
    public SymNmfOptions Solver { get; init; } = new();

    /// <summary>
    /// The most clusters to choose when k is not given. The default is any, or 40 with a named method.
    /// </summary>
    public int? MaxClusters { get; init; }

    /// <summary>
    /// An earlier clustering to improve instead of finding a start: a number under k for each item, or −1 for one
    /// that is to take a neighbour's. Columns of H keep these numbers. It needs the default method and a sparse graph.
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

    internal bool NamesMethod => Solver.Update != UpdateRule.Auto || Solver.Sketch != SketchMethod.Auto
        || Solver.Start is not (StartMethod.Auto or StartMethod.Multilevel);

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
