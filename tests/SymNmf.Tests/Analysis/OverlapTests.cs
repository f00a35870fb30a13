using CsCheck;

namespace SymNmf.Tests.Analysis;

public sealed class OverlapTests
{
    [Theory]
    [InlineData(UpdateRule.Auto)]
    [InlineData(UpdateRule.Bpp)]
    public void Vertices_planted_in_two_groups_are_found(UpdateRule update)
    {
        var random = new Random(1);
        List<(int, int)> edges = Cases.PlantedEdges(1200, 6, 20, 0.15, random);
        for (int vertex = 0; vertex < 120; vertex++)
        {
            int second = (vertex + 1 + random.Next(5)) % 6;
            edges.AddRange(Enumerable.Range(0, 16).Select(_ => (vertex, 6 * random.Next(200) + second)));
        }

        var options = new ClusterOptions { Solver = new() { Update = update } };
        CsrMatrix<double> shares =
            Clusterer.ClusterGraph(Cases.Graph(1200, edges).AsSymmetric(), 6, options).FindMemberships();

        int[] found = [.. Enumerable.Range(0, 1200).Where(vertex => shares.RowColumns(vertex).Length > 1)];
        Assert.InRange(found.Count(vertex => vertex < 120), 0.95 * Math.Max(found.Length, 120), 120);
    }

    [Fact]
    public void Shares_follow_the_rule_on_any_small_graph() =>
        Gen.Select(Gen.Int[6, 80], Gen.Double[0.05, 0.95], Gen.Int, Gen.Bool)
            .Each(40, (size, threshold, seed, isNamed) =>
        {
            Dense a = Matrices.Symmetric(size, seed, density: 0.3);
            var solver = new SymNmfOptions { Update = isNamed ? UpdateRule.Hals : default, MaxIterations = 8 };
            var options = new ClusterOptions { Solver = solver };
            AssertRule(Clusterer.ClusterGraph(a.ToOperator(sparse: true), size / 2, options), threshold);
        });

    [Fact]
    public void Copies_of_a_point_follow_the_rule()
    {
        List<double[]> points = Cases.Blobs([120], 2, 3).Points;
        points.AddRange([.. Enumerable.Range(0, 60).Select(index => points[index % 7])]);
        ClusterResult<double> result = Clusterer.ClusterPoints(Cases.Table(points), 4);

        Assert.NotNull(result.Graph.Built.Copies);
        AssertRule(result, 0.2);
    }

    [Fact]
    public void A_threshold_of_1_gives_the_partition_and_others_are_refused()
    {
        ClusterResult<double> result = Clusterer.ClusterGraph(Cases.Whiskered(1).AsSymmetric(), 4);
        CsrMatrix<double> shares = result.FindMemberships(1);

        Assert.All(result.Labels.Index(), vertex =>
            Assert.Equal(vertex.Item < 0 ? [] : [vertex.Item], shares.RowColumns(vertex.Index).ToArray()));
        Assert.All(
            [0, 1.5, double.NaN], bad => Assert.Throws<ArgumentOutOfRangeException>(() => result.FindMemberships(bad)));
        Assert.Throws<OperationCanceledException>(() => result.FindMemberships(null, new(canceled: true)));
    }

    [Fact]
    public void Best_match_F1_is_that_of_plain_sets() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 6], Gen.Int[1, 6], Gen.Int).Each(100, (items, left, right, seed) =>
        {
            Dense first = Matrices.Uniform(items, left, seed, low: -1);
            Dense second = Matrices.Uniform(items, right, ~seed, low: -1);
            static List<int[]> Sets(Dense groups) =>
            [
                .. groups.EnumerateColumns()
                    .Select(column => Enumerable.Range(0, column.Count).Where(item => column[item] > 0).ToArray())
                    .Where(set => set.Length > 0),
            ];
            static double Mean(List<int[]> from, List<int[]> to) => from.Count == 0 || to.Count == 0
                ? 0
                : from.Average(a => to.Max(b => 2.0 * a.Intersect(b).Count() / (a.Length + b.Length)));

            double expected = (Mean(Sets(first), Sets(second)) + Mean(Sets(second), Sets(first))) / 2;
            Assert.Equal(expected, ClusterMeasures.BestMatchF1(first.ToCsr<double>(), second.ToCsr<double>()), 1e-12);
        });

    private static void AssertRule(ClusterResult<double> result, double threshold)
    {
        Dense product = result.Graph.Matrix.ToMatrix().ToDense() * result.Factor.ToDense();
        int[] labels = result.Labels;
        double Tie(int item, int cluster) => product[item, result.Clusters.Columns[cluster]];
        double[] means = [.. Enumerable.Range(0, result.Clusters.Count).Select(cluster =>
            labels.Index().Where(item => item.Item == cluster).Average(item => Tie(item.Index, cluster)))];
        Dense expected = Dense.Build.Dense(labels.Length, means.Length, (item, cluster) =>
        {
            double own = labels[item] < 0 ? 0 : Tie(item, labels[item]);
            double bar = threshold * Math.Sqrt(own * means[cluster]);
            return cluster == labels[item]
                ? 1
                : bar > 0 && Tie(item, cluster) > bar ? Math.Min(Tie(item, cluster) / own, 1) : 0;
        });
        expected = expected.MapIndexed((item, _, weight) => weight > 0 ? weight / expected.Row(item).Sum() : 0);
        Expect.Close(expected, result.FindMemberships(threshold).ToDense(), 1e-9);
    }
}
