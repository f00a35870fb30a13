using System.IO.Compression;
using System.Text.Json.Nodes;

namespace SymNmf.Tests.Models;

/// <summary>
/// Files that users have saved must open in every release. Add files for a new version; never replace one.
/// </summary>
public sealed class SavedModelTests
{
    [Fact]
    public void Points_of_version_1()
    {
        // Three groups along the first two axes, the first in units of 1,000, so the model scales.
        ClusterModel model = Load("model-1-points.zip");
        Assert.Equal(["x", "y"], model.ColumnNames);
        Assert.Equal(3, model.Labels.Take(3).Distinct().Count());
        Assert.Equal([.. model.Labels.Take(3), -1],
            model.Predict(new[,] { { 500, 0.5 }, { 10500, 0.5 }, { 500, 10.5 }, { 500, 90 } }.ToMatrix()));
    }

    [Fact]
    public void Documents_of_version_1()
    {
        ClusterModel model = Load("model-1-documents.zip");
        Assert.Equal(3, model.Labels.Take(3).Distinct().Count());
        Assert.Equal([.. model.Labels.Take(3), -1], model.Predict(["WHEAT harvest", "a late goal", "银行贷款", "zebra"]));
        ClusterModel next = model.Refit(Examples.Texts(60, 1).Where((_, text) => text % 3 < 2));
        Assert.Equal(model.Labels.Take(2), next.Labels.Take(2));
    }

    [Fact]
    public void Graph_of_version_1()
    {
        // Two cliques, a0 to a4 and b0 to b4, with one edge from a0 to b0.
        ClusterModel model = Load("model-1-graph.zip");
        (int a, int b) = (model.Labels[model.IndexOf("a1")], model.Labels[model.IndexOf("b1")]);
        Assert.Equal(1, a + b);
        Assert.Equal(b, model.PredictVertex([("a2", 1), ("b2", 1), ("b3", 1)]));

        // The fingerprint finds a0 itself, whose memberships no vote would give to the bit.
        double[] own = new double[2], found = new double[2];
        model.PredictKnownVertex(model.IndexOf("a0"), own);
        Assert.Equal(a, model.PredictVertex([("a1", 1), ("a2", 1), ("a3", 1), ("a4", 1), ("b0", 1)], found));
        Assert.Equal(own, found);

        // Nothing is taken off for chance.
        model.PredictVertex([("a2", 1), ("b2", 1), ("b3", 1)], found);
        Assert.Equal(1.0 / 3, found[a], 0.02);
    }

    [Fact]
    public void Graph_of_version_2()
    {
        // Cliques a0 to a11 and b0 to b3, with one edge from a0 to b0, so their volumes are 133 and 13.
        ClusterModel model = Load("model-2-graph.zip");
        (int a, int b) = (model.Labels[model.IndexOf("a1")], model.Labels[model.IndexOf("b1")]);
        double[] found = new double[2], own = new double[2];
        Assert.Equal(b, model.PredictVertex([("a1", 3), ("b1", 1)], found));
        double VoteForA(string id) => model.PredictKnownVertex(model.IndexOf(id), own) >= 0 ? own[a] : 0;
        Assert.Equal(3 * VoteForA("a1") + VoteForA("b1") - 0.75 * 4 * 133 / 146, found[a], 1e-6);
    }

    [Fact]
    public void Documents_of_version_2()
    {
        ClusterModel model = Load("model-2-documents.zip");
        Assert.Equal(3, model.Labels.Take(3).Distinct().Count());
        Assert.Equal([.. model.Labels.Take(3), -1], model.Predict(["WHEAT harvest", "a late goal", "a loan", "zebra"]));
    }

    [Fact]
    public void Embeddings_of_version_3()
    {
        // Item i is 3 on every axis, and about 6 on those whose number is i mod 3. Length does not matter.
        ClusterModel model = Load("model-3-embedding.zip");
        Assert.Equal(3, model.Labels.Take(3).Distinct().Count());
        int Predict(int group, double scale) =>
            model.Predict<double>([.. Enumerable.Range(0, 6).Select(axis => scale * (axis % 3 == group ? 6 : 3))]);
        Assert.Equal([.. model.Labels.Take(3), -1], [Predict(0, 1), Predict(1, 1e-3), Predict(2, 50), Predict(0, 0)]);
    }

    [Fact]
    public void Profiles_of_version_3()
    {
        // Row i has about 10 of every gene, and 40 of those whose number is i mod 3. Depth does not matter.
        ClusterModel model = Load("model-3-profile.zip");
        Assert.Equal((ModelKind.Documents, 3), (model.Kind, model.Labels.Take(3).Distinct().Count()));
        int Predict(int group, double depth) =>
            model.Predict<double>([.. Enumerable.Range(0, 6).Select(gene => depth * (gene % 3 == group ? 40 : 10))]);
        Assert.Equal([.. model.Labels.Take(3), -1], [Predict(0, 1), Predict(1, 0.1), Predict(2, 50), Predict(0, 0)]);
    }

    [Theory]
    [InlineData("model-1-graph.zip", 1), InlineData("model-1-documents.zip", 1), InlineData("model-1-points.zip", 1)]
    [InlineData("model-2-graph.zip", 2), InlineData("model-2-documents.zip", 2)]
    [InlineData("model-3-embedding.zip", 3), InlineData("model-3-profile.zip", 3)]
    public void Saving_again_keeps_the_version_and_so_the_votes(string name, int version)
    {
        using var archive = new ZipArchive(new MemoryStream(Load(name).Bytes()));
        Assert.Equal(version, (int)JsonNode.Parse(archive.GetEntry("manifest.json")!.Open())!["version"]!);
    }

    private static ClusterModel Load(string name) =>
        ClusterModel.Load(Path.Join(AppContext.BaseDirectory, "golden", name));
}
