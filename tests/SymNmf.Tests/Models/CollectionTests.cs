using System.Text;
using System.Text.Json;
using CsCheck;
using SymNmf.IO;

namespace SymNmf.Tests.Models;

public sealed class CollectionTests
{
    [Fact]
    public void Arrays_and_embeddings_give_the_labels_of_a_matrix()
    {
        (List<double[]> points, int[] truth) = Examples.Blobs(1);
        int[] expected = Clusterer.ClusterPoints(Cases.Table(points), 3).Labels;
        float[][] singles = [.. points.Select(point => Array.ConvertAll(point, value => (float)value))];
        List<ReadOnlyMemory<float>> embeddings = [.. singles.Select(point => new ReadOnlyMemory<float>(point))];
        double[,] rectangular = Dense.Build.DenseOfRowArrays(points).ToArray();
        Assert.Equal(1, Cases.Score(expected, truth), 1e-12);
        Assert.Equal(expected, Clusterer.ClusterPoints(singles, 3).Labels);
        Assert.Equal(expected, Clusterer.ClusterPoints(rectangular, 3).Labels);
        Assert.Equal(expected, Clusterer.ClusterPoints(embeddings, 3).Labels);
        Assert.Equal(expected, ClusterModel.FitPoints(rectangular, 3).Labels);
        Assert.Equal(expected, ClusterModel.FitPoints(embeddings, 3).Labels);
        Assert.Equal(1, Cases.Score(
            Clusterer.ClusterGraph(Matrices.Cliques(3, 4).ToArray(), 2).Labels, [0, 0, 0, 1, 1, 1, 1]), 1e-12);
        Assert.Equal(
            1, Cases.Score(Clusterer.ClusterDocuments(Examples.Texts(60, 1), 3).Labels, Cases.Cyclic(60, 3)), 1e-12);
    }

    [Fact]
    public void Labels_come_back_by_id()
    {
        Guid[] ids = [.. Enumerable.Range(0, 10).Select(_ => Guid.NewGuid())];
        List<(Guid From, Guid To, float Weight)> edges =
            [.. Cases.Clique(0, 5).Concat(Cases.Clique(5, 5)).Append((0, 9))
                .Select(edge => (ids[edge.Item1], ids[edge.Item2], 2f))];
        IReadOnlyDictionary<Guid, int> labels = Clusterer.ClusterGraph(edges, 2).Labels;
        Assert.Equal(1, Cases.Score([.. ids.Select(id => labels[id])], [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]), 1e-12);
        Assert.Equal(labels[ids[7]], ClusterModel.FitGraph(edges, 2).PredictVertex([(ids[6], 1), (ids[8], 1)]));
    }

    [Fact]
    public void Repeats_are_treated_as_in_a_file() =>
        Gen.Select(Gen.Char['a', 'f'], Gen.Char['a', 'f'], Gen.Int[1, 9]).Array[1, 40].Each(40, edges =>
        {
            Compare(EdgeGraph.From(edges), "source,target,weight\n"
                + string.Concat(edges.Select(edge => $"{edge.Item1},{edge.Item2},{edge.Item3}\n")));
            Compare(EdgeGraph.From(edges.Select(edge => (edge.Item1, edge.Item2))),
                "source,target\n" + string.Concat(edges.Select(edge => $"{edge.Item1},{edge.Item2}\n")));

            static void Compare(EdgeGraph<char> graph, string text)
            {
                var file = MatrixFile.Read<double>(
                    new MemoryStream(Encoding.UTF8.GetBytes(text)), "e.csv", new() { Kind = InputKind.Edges });
                int[] rows = [.. graph.Ids.Select(id => file.RowNames!.ToList().IndexOf($"{id}"))];
                Assert.Equal(Dense.Build.Dense(rows.Length, rows.Length, (i, j) => file.Matrix[rows[i], rows[j]]),
                    graph.Weights.ToMatrix().ToDense());
            }
        });

    [Fact]
    public void Bad_collections_are_refused_with_their_place()
    {
        Assert.Contains(
            "Row 1", Assert.Throws<ArgumentException>(() => new float[][] { [1, 2], [3] }.ToMatrix()).Message);
        Assert.Contains(
            "Row 1", Assert.Throws<ArgumentException>(() => new float[][] { [1], null! }.ToMatrix()).Message);
        Assert.Contains("from b to c",
            Assert.Throws<ArgumentException>(() => EdgeGraph.From([("a", "b", 1), ("b", "c", double.NaN)])).Message);
        Assert.Contains("Two ids",
            Assert.Throws<ArgumentException>(() => ClusterModel.FitGraph([(new object(), new object())], 1)).Message);
    }

    [Fact]
    public void Serializing_a_result_keeps_the_factor()
    {
        SymNmfResult<double> result = SymmetricNmf.Factorize(Matrices.Cliques(3, 4).ToOperator(), 2);
        double[][] rows = JsonElement.Parse(JsonSerializer.Serialize(result)).GetProperty("FactorRows")
            .Deserialize<double[][]>()!;
        Assert.Equal(result.Factor.ToArray(), rows.SelectMany(row => row));
    }

    [Fact]
    public void One_row_of_memberships_is_labelled_as_in_the_fit()
    {
        Dense x = Matrices.Cliques(3, 4, 5);
        SymNmfResult<double> fit = SymmetricNmf.Factorize(x.ToOperator(), 3);
        Assert.Equal(fit.Labels, Enumerable.Range(0, 12).Select(row => ClusterAssignment.FromFactor(
            SymmetricNmf.Memberships(fit.Factor, x.SubMatrix(row, 1, 0, 12).ToCsr<double>())
                .AsMatrixSpan()).Labels[0]));
    }

    [Fact]
    public void New_rows_take_the_numbers_of_the_fit()
    {
        // Column 1 wins no vertex, so column 2 is cluster 1.
        var fit = ClusterAssignment.FromFactor<double>(new([1, 0, 0, 0, 0.5, 1], 2, 3));
        Assert.Equal([1], fit.LabelRows<double>(new([0, 0, 3], 1, 3)));
        Assert.Equal([2, -1, 0], fit.LabelRows<double>(new([0, 1, 0, 0, 0, 0, 1, 0, 0], 3, 3)));
    }
}
