namespace SymNmf.Tests.Laws;

/// <summary>A graph, a table or both, and the calls that take them by one route.</summary>
internal sealed record Input(Route Route, SymmetricOperator<double>? Graph, StoredMatrix<double>? Rows)
{
    /// <summary>Groups that leave no doubt, with no structure inside them.</summary>
    public static Input Clear(Route route, int[] truth, Random random) => route switch
    {
        Route.Points => OfPoints(Synthetic.Points(truth, random.Next(2, 12), random)),
        Route.Documents => OfDocuments(Synthetic.Documents(truth, 25, 0.8, random)),
        Route.Embeddings => new(route, null, Cases.Table(Synthetic.Embeddings(truth, 1, random))),
        Route.Profiles => new(route, null, Cases.Table(Synthetic.Profiles(truth, 1, random))),
        _ => OfEdges(route, Synthetic.Edges(truth, 8, 1, random), truth, random),
    };

    /// <summary>Groups that overlap, so that another start or method gives other labels.</summary>
    public static Input Noisy(Route route, int[] truth, Random random) => route switch
    {
        Route.Points => OfPoints(Synthetic.Points(truth, 6, random, step: 3.5)),
        Route.Documents => OfDocuments(Synthetic.Documents(truth, 8, 0.5, random)),
        Route.Embeddings => new(route, null, Cases.Table(Synthetic.Embeddings(truth, 0.25, random))),
        Route.Profiles => new(route, null, Cases.Table(Synthetic.Profiles(truth, 0.1, random))),
        _ => OfEdges(route, Synthetic.Edges(truth, 3, 2, random), truth, random, step: 2),
    };

    public static Input OfPoints(List<double[]> points) => new(Route.Points, null, Cases.Table(points));

    public static Input OfDocuments(List<int[]> documents) => new(Route.Documents, null, Synthetic.Counts(documents));

    /// <summary>There is a vertex for each entry of the truth, which also places any features.</summary>
    public static Input OfEdges(Route route, List<Edge> edges, int[] truth, Random random, double step = 12)
    {
        CsrMatrix<double> weights = Synthetic.Matrix(truth.Length, edges);

        // The joint method takes no negative feature.
        List<double[]> Features() => Synthetic.Points(truth, 4, random, step)
            .ConvertAll(point => Array.ConvertAll(point, value => Math.Abs(value + 5)));
        return new(
            route,
            route == Route.DenseArray ? Synthetic.DenseArray(weights).AsSymmetric() : weights.AsSymmetric(),
            route == Route.Features ? Cases.Table(Features()) : null);
    }

    public ClusterResult<double> Cluster(
        int? clusters, ClusterOptions? options = null, CancellationToken token = default) => Route switch
        {
            Route.Points or Route.Embeddings => Clusterer.ClusterPoints(Rows!, clusters, options, null, token),
            Route.Documents or Route.Profiles => Clusterer.ClusterDocuments(Rows!, clusters, options, null, token),
            Route.Features => Clusterer.ClusterGraphWithFeatures(Graph!, Rows!, clusters, options, null, token),
            _ => Clusterer.ClusterGraph(Graph!, clusters, options, null, token),
        };

    public ClusterModel Fit(int? clusters, ClusterOptions? options = null) => Route switch
    {
        Route.Points or Route.Embeddings => ClusterModel.FitPoints(Rows!, clusters, options),
        Route.Documents or Route.Profiles => ClusterModel.FitDocuments(Rows!, clusters, options),
        _ => ClusterModel.FitGraph(Graph!, clusters, options),
    };

    public int[] Refit(ClusterModel model, ClusterOptions? options = null) =>
        [.. (Graph is null ? model.Refit(Rows!, options) : model.Refit(Graph, options)).Labels];

    public int[] Labels(int? clusters, ClusterOptions? options = null) =>
        Route == Route.Refit ? Refit(Fit(clusters, options), options) : Cluster(clusters, options).Labels;
}
