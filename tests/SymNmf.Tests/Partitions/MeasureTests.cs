using SymNmf.Tests.Graphs;

namespace SymNmf.Tests.Partitions;

public class MeasureTests
{
    private const int Size = 101;

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(60)]
    public void Silhouettes_and_the_cut_match_their_definitions_on_every_operator(int clusters)
    {
        int[] labels = Labels(clusters);
        foreach ((SymmetricOperator<double> graph, Dense x) in Operators())
        {
            double Weight(int vertex, Func<int, bool> takes) => Enumerable.Range(0, Size).Where(other => other != vertex && takes(labels[other])).Sum(other => x[vertex, other]);
            int[][] members = [.. Enumerable.Range(0, labels.Max() + 1).Select(cluster => Enumerable.Range(0, Size).Where(vertex => labels[vertex] == cluster).ToArray())];
            double[] expected = new double[Size];
            foreach (int vertex in members.Where(group => group.Length > 1 && clusters > 1).SelectMany(group => group))
            {
                double a = Weight(vertex, label => label == labels[vertex]) / (members[labels[vertex]].Length - 1);
                double b = labels.Distinct().Except([-1, labels[vertex]]).Max(cluster => Weight(vertex, label => label == cluster) / members[cluster].Length);
                expected[vertex] = a == b ? 0 : (a - b) / Math.Max(a, b);
            }

            double cut = members.Sum(group => group.Sum(vertex => Weight(vertex, label => label != labels[vertex])) / Math.Max(group.Sum(vertex => Weight(vertex, _ => true)), 1e-300));
            ClusterQuality quality = ClusterMeasures.Evaluate(graph, labels);
            Assert.Equal(expected, quality.Silhouettes, IsClose);
            Assert.Equal(members.Select(group => group.Select(vertex => expected[vertex]).DefaultIfEmpty().Average()), quality.ClusterSilhouettes, IsClose);
            Assert.Equal(expected.Sum() / labels.Count(label => label >= 0), quality.MeanSilhouette, 1e-9);
            Assert.Equal(cut, quality.NormalizedCut, 1e-9);
        }
    }

    [Fact]
    public void Separate_cliques_are_perfect()
    {
        ClusterQuality quality = ClusterMeasures.Evaluate(Matrices.Cliques(3, 2).ToOperator<float>(sparse: true), [0, 0, 0, 1, 1]);
        Assert.Equal((1, 0), (quality.MeanSilhouette, quality.NormalizedCut));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(60)]
    [InlineData(500)]
    public void The_grid_holds_the_means_of_the_reordered_matrix(int bins)
    {
        int[] labels = Labels(4), order = [.. Enumerable.Range(0, Size).OrderBy(vertex => (uint)labels[vertex])];
        foreach ((SymmetricOperator<double> graph, Dense x) in Operators())
        {
            ClusterGrid grid = ClusterMeasures.BinByCluster(graph, labels, bins);
            int[][] members = [.. grid.BinStarts.Zip(grid.BinStarts.Skip(1), (start, end) => order[start..end])];
            Assert.Equal((Math.Min(bins, Size), Size), (members.Length, members.Sum(bin => bin.Length)));
            Assert.InRange(members.Max(bin => bin.Length) - members.Min(bin => bin.Length), 0, 1);
            Assert.Equal(Enumerable.Range(0, 5).Select(cluster => labels.Count(label => label >= 0 && label < cluster)), grid.ClusterStarts);
            Dense expected = Dense.Build.Dense(members.Length, members.Length, (row, column) => members[row].Average(first => members[column].Average(second => x[first, second])));
            Expect.Close(expected, grid.Means.ToDense(), 1e-9);
        }
    }

    [Fact]
    public void The_bits_do_not_depend_on_the_threads()
    {
        SymmetricOperator<float> graph = Matrices.LargePlanted<float>(6000, 5, 12, 1);
        int[] labels = [.. Enumerable.Range(0, 6000).Select(vertex => vertex % 5)];
        double[] Run(int threads) =>
            [.. ClusterMeasures.Evaluate(graph, labels, new() { Threads = threads }).Silhouettes, .. ClusterMeasures.BinByCluster(graph, labels, 30, new() { Threads = threads }).Means.ToArray()];
        Assert.Equal(Run(1), Run(5));
    }

    [Fact]
    public void Top_terms_have_the_largest_mean_weights()
    {
        Dense counts = NaiveGraphs.Corpus(Size, 80, 2), weights = NaiveGraphs.TermWeights(counts, 2, 20);
        int[] labels = Labels(30);
        var top = ClusterMeasures.TopTerms(counts.ToCsr<double>(), labels, 12);
        Assert.Equal(labels.Max() + 1, top.Count);
        for (int cluster = 0; cluster < top.Count; cluster++)
        {
            double[] means = [.. weights.EnumerateColumns().Select(column => column.Where((_, document) => labels[document] == cluster).DefaultIfEmpty().Average())];
            Assert.Equal(means.Where(mean => mean > 0).OrderDescending().Take(12), top[cluster].Select(term => term.Weight), IsClose);
            Assert.All(top[cluster], term => Assert.Equal(means[term.Column], term.Weight, 1e-12));
        }
    }

    [Fact]
    public void Bad_labels_are_refused_and_no_labels_are_allowed()
    {
        SymmetricOperator<double> graph = Matrices.Cliques(3).ToOperator();
        Assert.Contains("2 labels for 3", Assert.Throws<ArgumentException>(() => ClusterMeasures.Evaluate(graph, [0, 1])).Message);
        Assert.Contains("Label 1 is -2", Assert.Throws<ArgumentException>(() => ClusterMeasures.Evaluate(graph, [0, -2, 0])).Message);
        Assert.Contains("Label 2 is 3", Assert.Throws<ArgumentException>(() => ClusterMeasures.BinByCluster(graph, [0, 0, 3])).Message);
        Assert.Throws<OperationCanceledException>(() => ClusterMeasures.Evaluate(graph, [0, 0, 0], null, new CancellationToken(true)));
        Assert.Equal([0, 0, 0], ClusterMeasures.Evaluate(graph, [-1, -1, -1]).Silhouettes);
    }

    private static bool IsClose(double expected, double actual) => Math.Abs(expected - actual) < 1e-9;

    private static int[] Labels(int clusters)
    {
        var random = new Random(clusters);
        return [.. Enumerable.Range(0, Size).Select(_ => random.Next(-1, clusters))];
    }

    private static IEnumerable<(SymmetricOperator<double> Graph, Dense Entries)> Operators()
    {
        Dense x = Matrices.Symmetric(Size, 1, 0.2), counts = NaiveGraphs.Corpus(Size, 80, 3);
        x.ClearRow(5);
        x.ClearColumn(5);
        x.SetDiagonal(Matrices.Uniform(Size, 1, 2).Column(0));
        foreach (SymmetricOperator<double> graph in Enum.GetValues<SymmetricStorage>().Select(storage => x.ToOperator<double>(storage)).Append(x.ToOperator(sparse: true)))
        {
            yield return (graph, x);
            yield return (graph.Normalize(), Matrices.NormalizedCut(x));
        }

        yield return (new Wrapper(x.ToOperator()), x);
        yield return (Hypergraph.FromCounts(counts.ToCsr<double>()).Matrix, NaiveGraphs.Hypergraph(counts, 2, 20));
    }

    private sealed class Wrapper(SymmetricOperator<double> inner) : SymmetricOperator<double>(inner.Size)
    {
        public override void Multiply(ReadOnlyMatrixSpan<double> block, MatrixSpan<double> result) => inner.Multiply(block, result);
    }
}
