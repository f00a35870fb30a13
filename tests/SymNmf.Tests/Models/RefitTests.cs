namespace SymNmf.Tests.Models;

public sealed class RefitTests
{
    [Theory, InlineData(Similarity.Ranks), InlineData(Similarity.FullKernel)]
    public void Points_keep_their_cluster_numbers_when_they_move_and_a_cluster_vanishes(Similarity similarity)
    {
        ClusterModel model = ClusterModel.FitPoints(Examples.Blobs(1).Points, 3, new() { Similarity = similarity })
            .WithProperty("owner", "sales");
        (List<double[]> points, int[] truth) = Examples.Blobs(2);
        points.ForEach(point => point[3] += 1.5);
        points.Reverse();
        int[] expected = [.. truth.Reverse().Select(group => Examples.Label(model, group))];
        Assert.Equal(expected, model.Refit(points.ToMatrix()).Labels);
        if (similarity != Similarity.Ranks)
            return;

        ClusterModel fewer = model.Refit(points.Where((_, point) => expected[point] != 0).ToMatrix());
        Assert.Equal(expected.Where(label => label != 0), fewer.Labels);
        Assert.Equal((3, "sales"), (fewer.ClusterCount, fewer.Properties["owner"]));
        Assert.Equal(2, fewer.Predict(points[Array.IndexOf(expected, 2)]));
    }

    [Theory, InlineData(0, 7), InlineData(3, 3)]
    public void The_seed_of_the_fit_stays_unless_another_is_given(long given, long expected)
    {
        RowMajorMatrix<double> points = Examples.Blobs(1).Points.ToMatrix();
        using var file = new MemoryStream();
        ClusterModel.FitPoints(points, 3, new() { Solver = new() { Seed = 7 } })
            .Refit(points, new() { Solver = new() { Seed = given, Threads = 1 } }).Save(file);
        using var archive = new System.IO.Compression.ZipArchive(file);
        using var manifest = System.Text.Json.JsonDocument.Parse(archive.GetEntry("manifest.json")!.Open());
        Assert.Equal(expected, manifest.RootElement.GetProperty("settings").GetProperty("seed").GetInt64());
    }

    [Fact]
    public void Texts_bring_new_words()
    {
        ClusterModel model = Examples.Fit(ModelKind.Documents);
        ClusterModel next = model.Refit(Examples.Texts(90, 2).Select(text => text.Replace("silo", "granary")));
        Assert.Equal(Enumerable.Range(0, 90).Select(text => model.Labels[text % 3]), next.Labels);
        Assert.Equal((-1, model.Labels[0]), (model.Predict("granary"), next.Predict("granary")));
    }

    [Fact]
    public void Vertices_come_and_go_by_id_and_one_that_changes_sides_is_moved()
    {
        ClusterModel model = Examples.Fit(ModelKind.Graph);
        List<(string, string)> edges = Examples.Edges()
            .FindAll(edge => edge is not (("v4" or "v6", _) or (_, "v4" or "v6")));
        edges.AddRange(Enumerable.Range(0, 10)
            .SelectMany(step => new[] { ("new", $"v{2 + 3 * step}"), ("v6", $"v{7 + 3 * step}") }));
        edges.Reverse();
        ClusterModel next = model.Refit(EdgeGraph.From(edges));
        Assert.Equal(-1, next.IndexOf("v4"));
        Assert.All(
            Enumerable.Range(0, 3), group => Assert.Equal(Examples.Label(model, group), Examples.Label(next, group)));
        Assert.Equal(Examples.Label(model, 2), next.Labels[next.IndexOf("new")]);
        Assert.Equal(Examples.Label(model, 1), next.Labels[next.IndexOf("v6")]);
    }

    [Theory, InlineData(true), InlineData(false)]
    public void A_graph_may_grow(bool isSparse)
    {
        Dense whole = Cases.Graph(120, Cases.PlantedEdges(120, 3, 20, 0.1, new(2))).ToDense();
        ClusterModel model = ClusterModel.FitGraph(whole.SubMatrix(0, 90, 0, 90).ToOperator(isSparse), 3);
        Assert.Equal(Enumerable.Range(0, 120).Select(vertex => model.Labels[vertex % 3]),
            model.Refit(whole.ToOperator(isSparse)).Labels);
    }

    [Fact]
    public void Data_with_nothing_in_common_is_refused() =>
        Assert.Contains("Fit a new model", Assert.Throws<ArgumentException>(
            () => Examples.Fit(ModelKind.Documents).Refit(["un deux", "deux trois", "trois un"])).Message);
}
