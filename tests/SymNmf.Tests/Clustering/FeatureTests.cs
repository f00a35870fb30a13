namespace SymNmf.Tests.Clustering;

public sealed class FeatureTests
{
    private const int Size = 600;

    private static readonly FeatureOptions Joint = new() { Method = FeatureMethod.Joint };

    /// <summary>Four groups. The last vertices get no edges.</summary>
    private static SymmetricOperator<double> Links(double mixing, int degree = 8, int loose = 0) =>
        Cases.Graph(Size, Cases.PlantedEdges(Size - loose, 4, degree, mixing, new(1))).AsSymmetric();

    private static CsrMatrix<double> Words(int length) =>
        Cases.Table(Cases.Documents(Size, 4, _ => length, 1)).ToDense().ToCsr<double>();

    private static double Score(ClusterResult<double> result) => Cases.Score(result.Labels, Cases.Cyclic(Size, 4));

    [Theory]
    [InlineData(FeatureMethod.Auto)]
    [InlineData(FeatureMethod.Joint)]
    public void Links_and_words_together_beat_either(FeatureMethod method)
    {
        (SymmetricOperator<double> links, CsrMatrix<double> words) = (Links(0.45), Words(2));
        double alone = Math.Max(Score(Clusterer.ClusterGraph(links, 4)), Score(Clusterer.ClusterDocuments(words, 4)));
        ClusterResult<double> both =
            Clusterer.ClusterGraphWithFeatures(links, words, 4, null, new() { Method = method });

        Assert.InRange(Score(both), alone + 0.05, 1);
        Assert.Equal(0.5, both.FeatureWeight);
        if (method == FeatureMethod.Auto)
            Cases.AssertHonest(both);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(40)]
    public void Noise_gets_little_weight_though_it_has_clusters_of_its_own(int dimensions)
    {
        RowMajorMatrix<double> noise = Cases.Table([.. Cases.Blobs([150, 150, 150, 150], dimensions, 5).Points]);
        ClusterResult<double> result = Clusterer.ClusterGraphWithFeatures(Links(0.3), noise, 4);

        Assert.InRange(result.FeatureWeight!.Value, 0.01, 0.1);
        Assert.InRange(Score(result), Score(Clusterer.ClusterGraph(Links(0.3), 4)) - 0.03, 1);
        Assert.InRange(
            Score(Clusterer.ClusterGraphWithFeatures(Links(0.3), noise, 4, null, new() { Weight = 0.7 })), -1, 0.2);
    }

    [Theory]
    [InlineData(FeatureMethod.Graph)]
    [InlineData(FeatureMethod.Joint)]
    public void A_vertex_is_placed_by_whichever_it_has(FeatureMethod method)
    {
        List<double[]> rows = [.. Enumerable.Range(0, Size).Select(vertex => new double[4])];
        var random = new Random(1);
        foreach ((int vertex, double[] row) in rows.Index())
        {
            for (int column = 0; column < 4; column++)
            {
                row[column] = vertex is < 40 or Size - 1
                    ? double.NaN
                    : random.NextDouble() + (column == vertex % 4 ? 3 : 0);
            }
        }

        int[] labels = Clusterer.ClusterGraphWithFeatures(
            Links(0.05, loose: 40), Cases.Table(rows), 4, null, new() { Method = method }).Labels;

        Assert.Equal(1, Cases.Score(labels, Cases.Cyclic(Size - 1, 4)));
        Assert.Equal(-1, labels[^1]);
    }

    [Fact]
    public void Profiles_that_repeat_neither_swell_the_graph_nor_tie_their_vertices()
    {
        // 24 profiles, of which each belongs to one group. One vertex in ten has a profile of the wrong group.
        Dense profiles =
            Dense.Build.Dense(Size, 24, (vertex, tag) => tag == (vertex + (vertex % 10 == 0 ? 1 : 0)) % 24 ? 1 : 0);
        ClusterResult<double> result = Clusterer.ClusterGraphWithFeatures(
            Links(0.1, degree: 16), profiles.ToCsr<double>(), 4, null, new() { Weight = 0.3 });

        Assert.InRange(Score(result), 0.97, 1);
        Assert.InRange(result.Graph.Weights.ToMatrix().CountNonzeros(), 20 * Size, 40 * Size);
    }

    [Fact]
    public void Threads_change_nothing()
    {
        Dense Factor(int threads, FeatureOptions method) => Clusterer.ClusterGraphWithFeatures(
            Links(0.3), Words(3), null, new() { Solver = new() { Threads = threads } }, method).Factor.ToDense();

        Assert.All([new(), Joint], method => Assert.Equal(Factor(1, method), Factor(3, method)));
    }

    [Theory]
    [InlineData(UpdateRule.Hals, StartMethod.Auto)]
    [InlineData(UpdateRule.Bpp, StartMethod.Random)]
    public void The_joint_factors_meet_the_optimality_conditions(UpdateRule update, StartMethod start)
    {
        Dense f =
            Matrices.Uniform(60, 9, 1).MapIndexed((row, column, value) => value + (row % 3 == column % 3 ? 2 : 0));
        var solver = new SymNmfOptions { Update = update, Start = start, Tolerance = 0, MaxIterations = 3000 };
        ClusterResult<double> result = Clusterer.ClusterGraphWithFeatures(
            Matrices.Planted(60, 3, 1).ToOperator(), f.ToRowMajor<double>(), 3, new() { Solver = solver },
            Joint with { Weight = 0.2 });

        Dense x = result.Graph.Matrix.ToMatrix().ToDense();
        Dense h = result.Factor.ToDense(), w = result.FeatureFactor!.ToDense();
        double beta = 4 * Math.Pow(f.Norm() / x.Norm(), 2);
        Dense featureError = h * w.Transpose() - f, linkError = h * h.Transpose() - x;
        Dense byH = 2 * featureError * w + 4 * beta * linkError * h, byW = 2 * featureError.Transpose() * h;
        Assert.InRange(h.PointwiseMinimum(byH / beta).Norm(), 0, 1e-6);
        Assert.InRange(w.PointwiseMinimum(byW).Norm(), 0, 1e-6);
        double objective = Math.Pow(featureError.Norm(), 2) + beta * Math.Pow(linkError.Norm(), 2);
        Assert.Equal(Math.Sqrt(objective / 5) / f.Norm(), result.Summary.Residual, 1e-9);
    }

    [Fact]
    public void A_cancelled_joint_solve_returns_its_factors()
    {
        using var source = new CancellationTokenSource();
        var solver = new SymNmfOptions { Tolerance = 0, Progress = _ => source.Cancel() };
        ClusterResult<double> result =
            Clusterer.ClusterGraphWithFeatures(Links(0.1), Words(8), 4, new() { Solver = solver }, Joint, source.Token);

        Assert.Equal(StopReason.Cancelled, result.Summary.StopReason);
        Assert.InRange(result.Summary.Residual, 0.1, result.History[0].Residual + 1e-12);
        Assert.InRange(Score(result), 0.97, 1);
    }

    [Fact]
    public void Bad_features_and_options_are_refused_with_the_cause()
    {
        static void Refused(
            string cause, StoredMatrix<double> features, FeatureOptions? how = null, SymNmfOptions? solver = null) =>
            Assert.Contains(cause, Assert.Throws<ArgumentException>(() =>
                Clusterer.ClusterGraphWithFeatures(
                    Links(0.1), features, 4, new() { Solver = solver ?? new() }, how)).Message);
        static RowMajorMatrix<double> With(double value) =>
            Matrices.Uniform(Size, 3, 1)
                .MapIndexed((row, column, old) => (row, column) == (7, 2) ? value : old).ToRowMajor<double>();

        Refused("5 rows of features for 600", Matrices.Uniform(5, 3, 1).ToRowMajor<double>());
        Refused("Feature 2 of vertex 7", With(double.NaN));
        Refused("not negative", With(-1), Joint);
        Refused("Fewer than two", Words(0));
        Refused("from 0 to 1", With(1), new() { Weight = double.NaN });
        Refused("under 1", With(1), Joint with { Weight = 1 });
        Refused("no sketch", With(1), Joint, new() { Sketch = SketchMethod.Lai });
    }
}
