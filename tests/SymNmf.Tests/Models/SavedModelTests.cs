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
    }

    private static ClusterModel Load(string name) =>
        ClusterModel.Load(Path.Join(AppContext.BaseDirectory, "golden", name));
}
