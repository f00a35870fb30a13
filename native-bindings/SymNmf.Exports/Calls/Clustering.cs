namespace SymNmf.Exports;

/// <summary><c>symnmf_cluster</c>, and its result.</summary>
/// <param name="result">The library's result.</param>
/// <param name="counts">The documents, or a graph's features, if it has any.</param>
/// <param name="options">What it was clustered with.</param>
/// <param name="createModel">Makes the model, from the input in whichever type it came.</param>
internal sealed unsafe class Clustering<T>(
    ClusterResult<T> result, StoredMatrix<T>? counts, ClusterOptions options,
    Func<CancellationToken, ClusterModel> createModel)
    : Outcome(result.Summary, result.Clusters, result.History), IClustering
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private ClusterTree? tree;

    public double Modularity => result.Modularity;

    public static Outcome Run(Matrix* x, ModelKind? given, int? clusters, Call call)
    {
        Matrix* features = call.Given.Features;
        ModelKind kind = given ?? (x->Rows == x->Columns || features is not null ? ModelKind.Graph
            : x->IsSparse ? ModelKind.Documents : ModelKind.Points);
        Applicability.RefuseUnused(call.Given, kind, isFactoring: false);

        // The library's overloads for narrow points take no start.
        if (kind == ModelKind.Points && x->IsNarrow && call.Given.Start is null)
            return NarrowPoints.Cluster(x, clusters, call);
        SymmetricOperator<T>? graph = kind == ModelKind.Graph ? Borrowing<T>.Graph(x, call) : null;
        StoredMatrix<T>? rows = graph is null ? Borrowing<T>.Rows(x, "matrix")
            : features is null ? null : Borrowing<T>.Rows(features, "features");
        ClusterOptions options = call.Clustering((int)x->Rows);
        RowMajorMatrix<T>? start = Borrowing<T>.Start(call.Given.Start);
        ClusterResult<T> result = kind switch
        {
            ModelKind.Points => Clusterer.ClusterPoints(rows!, clusters, options, start, call.Token),
            ModelKind.Documents => Clusterer.ClusterDocuments(rows!, clusters, options, start, call.Token),
            _ when rows is null => Clusterer.ClusterGraph(graph!, clusters, options, start, call.Token),
            _ => Clusterer.ClusterGraphWithFeatures(graph!, rows, clusters, options, call.Features, call.Token),
        };
        StoredMatrix<T>? fitted = kind == ModelKind.Graph ? null : rows;
        return Of(
            result, kind, kind == ModelKind.Points ? null : rows, options,
            token => ClusterModel.FromResult(result, fitted, options, token));
    }

    public static Clustering<T> Of(
        ClusterResult<T> result, ModelKind kind, StoredMatrix<T>? counts, ClusterOptions options,
        Func<CancellationToken, ClusterModel> createModel) => new(result, counts, options, createModel)
        {
            Kind = kind,
            Rank = result.Factor.Columns,
            IsCountClear = result.IsCountClear,
            FeatureWeight = result.FeatureWeight,
            Notes = result.Graph.Notes.Union(result.Notes),
            Similarity = result.Graph.Similarity,
            Levels = result.Levels,
        };

    public ClusterStability? MeasureStability(CancellationToken token) => result.MeasureStability(token);

    public Matrix* CopyMemberships(double? threshold, CancellationToken token) =>
        Exporting.Copy(result.FindMemberships(threshold, token));

    // Threads that race here build equal trees.
    public ClusterTree Tree(CancellationToken token) => tree ??= result.BuildTree(token);

    public int[] Split(int cluster, int parts, CancellationToken token) => result.Split(cluster, parts, token);

    public int[][] TopTerms(int count, CancellationToken token) =>
        counts is null
            ? throw new ArgumentException("Top terms need documents, or a graph with term counts as its features.")
            : ClusterTerms.Distinctive(counts, result.Labels, count, options.Solver, token);

    public ClusterModel CreateModel(CancellationToken token) => createModel(token);

    protected override Matrix* CopyFactor() => Exporting.Copy(result.Factor);

    protected override Matrix* CopyFeatureFactor() => Exporting.Copy(result.FeatureFactor);
}
