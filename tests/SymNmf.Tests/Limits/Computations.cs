namespace SymNmf.Tests.Limits;

/// <summary>Every public computation other than a solve, on inputs large enough to use several threads.</summary>
internal static class Computations
{
    private static readonly Dense Table = Matrices.Uniform(600, 300, 1, low: -6).PointwiseMaximum(0);
    private static readonly CsrMatrix<double> Sparse = Table.ToCsr<double>();
    private static readonly RowMajorMatrix<double> Full = Table.ToRowMajor<double>();
    private static readonly RowMajorMatrix<double> Thin = Matrices.Uniform(600, 12, 2).ToRowMajor<double>();
    private static readonly CsrMatrix<double> Directed = Table.SubMatrix(0, 300, 0, 300).ToCsr<double>();
    private static readonly RowMajorMatrix<double> Square = Matrices.Uniform(300, 300, 3).ToRowMajor<double>();
    private static readonly SymmetricOperator<double> Graph = Matrices.LargePlanted<double>(3000, 5, 14, 1);

    public static TheoryData<string> Names =>
    [
        "range", "range of a table", "eigenpairs", "rank", "least squares", "sampled least squares", "hypergraph",
        "hypergraph of dense counts", "symmetrize", "symmetrize dense", "neighbours", "sparse neighbours", "kernel",
    ];

    /// <summary>Returns a way to read the result, which is not part of the work.</summary>
    public static Func<double[]> Run(string name, ComputeOptions common, CancellationToken token = default)
    {
        var range = With(new RangeFinderOptions());
        var counts = With(new HypergraphOptions());
        var points = With(new PointGraphOptions());
        return name switch
        {
            "range" => RangeFinder.FindRange(Graph, 5, range, token).Basis.ToArray,
            "range of a table" => RangeFinder.FindRange(Sparse, 5, range, token).Basis.ToArray,
            "eigenpairs" => RangeFinder.ApproximateEigenpairs(Graph, 5, range, token).Vectors.ToArray,
            "rank" => SymmetricNmf.SuggestRank(Graph, 8, With(common), token).Eigenvalues.ToArray,
            "least squares" => NonnegativeLeastSquares.Solve(Thin, Full, With(common), token).ToArray,
            "sampled least squares" =>
                NonnegativeLeastSquares.SolveSampled(Thin, Sparse, With(new SamplingOptions()), token).ToArray,
            "hypergraph" => Entries(Hypergraph.FromCounts(Sparse, counts, token).Matrix),
            "hypergraph of dense counts" =>
                Entries(Hypergraph.FromCounts(Full, counts with { ExactNorm = false }, token).Matrix),
            "symmetrize" => Entries(SimilarityGraph.Symmetrize(Directed, Symmetrization.Max, common, token)),
            "symmetrize dense" => Entries(SimilarityGraph.Symmetrize(Square, Symmetrization.Sum, common, token)),
            "neighbours" => Entries(SimilarityGraph.FromPoints(Thin, points, token)),
            "sparse neighbours" => Entries(SimilarityGraph.FromPoints(Sparse, points, token)),
            _ => Entries(SimilarityGraph.FromPoints(Thin, points with { Kind = PointGraphKind.FullKernel }, token)),
        };

        TOptions With<TOptions>(TOptions options) where TOptions : ComputeOptions =>
            options with { Threads = common.Threads, MemoryLimit = common.MemoryLimit, Backend = BackendKind.Managed };
    }

    private static Func<double[]> Entries(SymmetricOperator<double> x) => () =>
    {
        double[] product = new double[x.Size];
        x.Multiply(new(Matrices.Uniform(x.Size, 1, 4).ToValues<double>(), x.Size, 1), new(product, x.Size, 1));
        return product;
    };
}
