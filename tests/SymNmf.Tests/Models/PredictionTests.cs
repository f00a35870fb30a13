using CsCheck;

namespace SymNmf.Tests.Models;

public sealed class PredictionTests
{
    public static TheoryData<ModelKind> Kinds => [.. Enum.GetValues<ModelKind>()];

    [Theory, MemberData(nameof(Kinds))]
    public void One_item_gets_the_fits_own_number_and_memberships_that_sum_to_one(ModelKind kind)
    {
        ClusterModel model = Examples.Fit(kind);
        double[] memberships = new double[3];
        Assert.Equal([0, 1, 2], Enumerable.Range(0, 3).Select(group => Examples.Label(model, group)).Order());
        for (int group = 0; group < 3; group++)
        {
            int label = Examples.Predict(model, group, memberships);
            Assert.Equal(Examples.Label(model, group), label);
            Assert.Equal(1, memberships.Sum(), 1e-12);
            Assert.Equal(memberships.Max(), memberships[label]);
        }
    }

    [Fact]
    public void Only_the_columns_of_the_model_must_be_finite()
    {
        double[][] points = [.. Enumerable.Range(0, 40).Select(row => new[] { row % 2 * 20 + Math.Sin(row) })];
        ClusterModel model = ClusterModel.FitPoints(points, 2).WithColumnNames(["width"]);
        var rows = new RowMajorMatrix<double>(new[] { double.NaN, 20.5 }, 1, 2);
        Assert.Equal([model.Labels[1]], model.PredictByName(rows, ["income", "width"]));
        Assert.Equal(0, Assert.Throws<MatrixEntryException>(() => model.PredictByName(rows, ["width", "age"])).Column);
    }

    [Fact]
    public void Clusters_that_single_precision_cannot_tell_apart_make_no_model()
    {
        double[][] points = [.. Enumerable.Range(0, 120).Select(row =>
            new[] { row % 2 * 1e10 + row / 2 % 2 * 20 + Math.Sin(row) })];
        Assert.Equal(1, Cases.Score(Clusterer.ClusterPoints(points, 4).Labels, Cases.Cyclic(120, 4)), 1e-12);
        ArgumentException error = Assert.Throws<ArgumentException>(() => ClusterModel.FitPoints(points, 4));
        Assert.Contains("single precision", error.Message);
    }

    [Fact]
    public void Seen_and_unseen_points_are_labelled_whatever_the_graph() =>
        Gen.Select(Gen.Int[0, 3], Gen.Bool, Gen.Bool, Gen.Int[0, 999]).Each(16, (graph, isSparse, isScaled, seed) =>
        {
            Similarity similarity =
                new[] { Similarity.Ranks, Similarity.SelfTuning, Similarity.FullKernel, Similarity.Cosine }[graph];
            var options = new ClusterOptions { Similarity = similarity, Standardize = isScaled };
            StoredMatrix<float> seen = Points(seed), unseen = Points(seed + 1);
            ClusterModel model = ClusterModel.FitPoints(seen, 3, options);
            Assert.Equal(model.Labels, model.Predict(seen));
            int[] labels = model.Predict(unseen);
            Assert.InRange(labels.Zip(model.Labels).Count(pair => pair.First == pair.Second), 114, 120);

            // Point p lies along axis p mod 3, and one axis has a much larger unit if the columns are scaled.
            StoredMatrix<float> Points(int draw)
            {
                var random = new Random(draw);
                Dense points = Dense.Build.Dense(120, 3, (row, axis) =>
                    (random.Normal() + (row % 3 == axis ? 14 : 0)) * (isScaled && axis == 0 ? 1000 : 1));
                return isSparse ? points.ToCsr<float>(reversed: true) : points.ToRowMajor<float>();
            }
        });

    [Fact]
    public void New_points_go_through_the_learnt_metric()
    {
        RowMajorMatrix<double> seen = Noisy(1);
        ClusterResult<double> result = Clusterer.ClusterPoints(seen, 2);
        Assert.NotNull(((SymNmf.Graphs.PointMap)result.Graph.Built.Placement!).Projection);
        ClusterModel model = ClusterModel.Load(new MemoryStream(ClusterModel.FromResult(result, seen).Bytes()));
        Assert.Equal(result.Labels, model.Predict(seen));
        Assert.InRange(Cases.Score(model.Predict(Noisy(2)), Cases.Cyclic(600, 2)), 0.9, 1);
        Assert.Equal(model.Predict(Noisy(2)), model.Predict(Noisy(2).ToDense().ToCsr<double>()));

        static RowMajorMatrix<double> Noisy(int seed)
        {
            var random = new Random(seed);
            return Dense.Build.Dense(600, 20, (row, axis) => random.Normal() + (axis < 8 ? row % 2 * 1.8 : 0))
                .ToRowMajor<double>();
        }
    }

    [Fact]
    public void An_item_unlike_anything_seen_has_no_label_and_no_membership()
    {
        double[] memberships = [1, 1, 1];
        ClusterModel points = Examples.Fit(ModelKind.Points), texts = Examples.Fit(ModelKind.Documents);
        Assert.Equal(-1, points.Predict<double>([0, 0, 40, 0], memberships));
        Assert.Equal([0, 0, 0], memberships);
        Assert.Equal(-1, points.Predict<double>([1e308, -1e308, 1e308, 1e308]));
        Assert.Equal(-1, texts.Predict("The zebra and the okapi"));
        Assert.Equal(-1, texts.Predict(""));
        Assert.Equal(-1, texts.Predict("Wir saßen lange auf einer Bank im Park, bis es dunkel wurde"));
        Assert.Equal(-1, Examples.Fit(ModelKind.Graph).PredictVertex([("stranger", 1.0)]));
    }

    [Fact]
    public void A_diffuse_cluster_reaches_further_than_a_tight_one()
    {
        var random = new Random(3);
        double[][] points = [.. Enumerable.Range(0, 4000).Select(point => point < 15
            ? new[] { 1000 + 20 * random.Normal(), 20 * random.Normal() }
            : [0.1 * random.Normal(), 0.1 * random.Normal()])];
        ClusterModel model = ClusterModel.FitPoints(points, 2, new() { Standardize = false });
        Assert.Equal(model.Labels[0], model.Predict<double>([1050, 30]));
        Assert.Equal(-1, model.Predict<double>([5, 5]));
    }

    [Theory, InlineData(3), InlineData(60)]
    public void Copies_keep_their_labels_and_points_beside_them_get_one(int distinct)
    {
        (List<double[]> blobs, _) = Cases.Blobs([distinct / 3, distinct / 3, distinct / 3], 2, 1);
        List<double[]> points = [.. Enumerable.Repeat(blobs, 20).SelectMany(copy => copy)];
        ClusterModel model = ClusterModel.FitPoints(points, 3);
        Assert.Equal(model.Labels, model.Predict(points.ToMatrix()));
        Assert.Equal(model.Labels[0], model.Predict<double>([points[0][0] + 0.1, points[0][1]]));
        Assert.Equal(-1, model.Predict<double>([500, 500]));
    }

    [Fact]
    public void A_new_vertex_takes_the_weighted_mean_of_its_neighbours_rows_of_the_factor_less_chance()
    {
        CsrMatrix<double> graph = Cases.Whiskered(1);
        ClusterResult<double> result = Clusterer.ClusterGraph(graph.AsSymmetric(), 4);
        ClusterModel model = ClusterModel.FromResult(result);
        Assert.InRange(model.Predict(graph).Zip(result.Labels).Count(pair => pair.First != pair.Second), 0, 3);

        Dense shares = result.Factor.ToDense().NormalizeRows(1);
        double[] memberships = new double[4];
        model.PredictSparse<double>([5, 2, 5], [1e307, 1e307, 2e307], memberships);
        double[] volumes = [.. Enumerable.Range(0, 4).Select(cluster => Enumerable.Range(0, graph.Rows)
            .Sum(vertex => result.Labels[vertex] == cluster ? graph.RowColumns(vertex).Length : 0))];
        double[] votes = [.. volumes.Select((volume, cluster) =>
            Math.Max(0.75 * shares[5, cluster] + 0.25 * shares[2, cluster] - 0.75 * volume / volumes.Sum(), 0))];
        Assert.All(votes.Zip(memberships), pair => Assert.Equal(pair.First / votes.Sum(), pair.Second, 1e-6));
    }

    [Fact]
    public void Threads_and_batches_agree_with_single_predictions()
    {
        RowMajorMatrix<double> unseen = Cases.Table(Cases.Documents(400, 3, _ => 12, 2));
        ClusterModel model = ClusterModel.FitDocuments(Cases.Table(Cases.Documents(150, 3, _ => 12, 1)), 3);
        double[] batch = new double[1200], single = new double[1200];
        int[] labels = model.Predict(unseen, new(batch, 400, 3), new() { Threads = 3 });
        Parallel.For(
            0, 400, row => Assert.Equal(labels[row], model.Predict(unseen.Row(row), single.AsSpan(3 * row, 3))));
        Assert.Equal(batch, single);
        Assert.InRange(Cases.Score(labels, Cases.Cyclic(400, 3)), 0.95, 1);
    }

    [Fact]
    public void A_prediction_allocates_nothing()
    {
        ClusterModel points = Examples.Fit(ModelKind.Points), texts = Examples.Fit(ModelKind.Documents);
        ClusterModel graph = ClusterModel.FitGraph(Cases.PlantedEdges(90, 3, 12, 0.1, new(1)), 3);
        string longText = string.Concat(Enumerable.Repeat("Grain, caf\u0065\u0301 and 小麦价格 wheat. ", 500));
        (float[] point, (int, double)[] edges, double[] memberships) = ([0, 1, 0, 1], [(6, 1), (3, 2)], new double[3]);
        Assert.True(PredictEach() >= 0);
        Assert.Equal(0, Allocations.OfSteadyRun(() => PredictEach()));

        int PredictEach() => Math.Min(
            Math.Min(points.Predict(point, memberships), texts.Predict(longText, memberships)),
            graph.PredictVertex(edges, memberships));
    }

    [Fact]
    public void Columns_are_matched_by_name()
    {
        ClusterModel model = Examples.Fit(ModelKind.Points).WithColumnNames(["a", "b", "c", "d"]);
        var rows = new RowMajorMatrix<double>(new double[] { 0, 77, 0, 0, 12, 12, 77, 0, 0, 0 }, 2, 5);
        Assert.Equal(
            [Examples.Label(model, 1), Examples.Label(model, 2)], model.PredictByName(rows, ["b", "x", "d", "c", "a"]));
        Assert.Contains("no column named 'c'",
            Assert.Throws<ArgumentException>(() => model.PredictByName(rows, ["b", "x", "d", "y", "a"])).Message);
    }

    [Fact]
    public void Bad_items_are_refused_with_their_cause()
    {
        ClusterModel points = Examples.Fit(ModelKind.Points), graph = Examples.Fit(ModelKind.Graph);
        Assert.Contains(
            "4 coordinates", Assert.Throws<ArgumentException>(() => points.Predict<double>([1, 2])).Message);
        Assert.Equal(2, Assert.Throws<MatrixEntryException>(() => points.Predict<float>([0, 0, float.NaN, 0])).Column);
        Assert.Equal(1, Assert.Throws<MatrixEntryException>(
            () => points.Predict(new[,] { { 0, 0, 0, 0 }, { 0, 0, 0, double.NaN } }.ToMatrix())).Row);
        Assert.Equal(EntryFault.Negative,
            Assert.Throws<MatrixEntryException>(() => graph.PredictSparse<double>([1], [-1.0])).Fault);
        Assert.Throws<ArgumentException>(() => graph.PredictSparse<double>([90], [1.0]));
        Assert.Throws<ArgumentException>(() => points.Predict<double>([0, 0, 0, 0], new double[2]));
        Assert.Throws<ArgumentException>(() => points.Predict("text"));
        Assert.Throws<InvalidOperationException>(() => points.IndexOf("x"));
        Assert.Throws<ArgumentNullException>(
            () => ClusterModel.FromResult(Clusterer.ClusterPoints(Examples.Blobs(1).Points, 3)));
        Assert.Throws<OperationCanceledException>(
            () => points.Predict(Examples.Blobs(2).Points.ToMatrix(), cancellationToken: new(true)));
    }
}
