using CsCheck;

namespace SymNmf.Tests.Analysis;

public sealed class TreeTests
{
    /// <summary>Vertex v is in group v mod 12, and in the larger group v mod 3.</summary>
    private static SymmetricOperator<double> TwoLevels()
    {
        var random = new Random(2);
        List<(int, int)> edges =
            [.. Cases.PlantedEdges(960, 12, 20, 0, random), .. Cases.PlantedEdges(960, 3, 6, 0.3, random)];
        return Cases.Graph(960, edges).AsSymmetric();
    }

    [Fact]
    public void A_cut_recovers_the_upper_level()
    {
        ClusterResult<double> result = Clusterer.ClusterGraph(TwoLevels(), 12);
        ClusterTree tree = result.BuildTree();

        Assert.Equal(1, Cases.Score(result.Labels, Cases.Cyclic(960, 12)));
        Assert.Equal(1, Cases.Score(tree.Cut(3), Cases.Cyclic(960, 3)));
        Assert.Equal(result.Labels, tree.Cut(12));
        Assert.Equal(new int[960], tree.Cut(1));
        Assert.All([0, 13], bad => Assert.Throws<ArgumentOutOfRangeException>(() => tree.Cut(bad)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_split_recovers_the_lower_level_and_leaves_the_rest(bool isSparse)
    {
        int[] labels =
            Clusterer.Split(TwoLevels().ToMatrix().ToDense().ToOperator(isSparse), Cases.Cyclic(960, 3), 1, 4);

        int[] expected =
            [.. Enumerable.Range(0, 960).Select(vertex => vertex % 3 == 1 ? 12 + vertex % 12 : vertex % 3)];
        Assert.Equal(1, Cases.Score(labels, expected));
        Assert.Equal((0, 2), (labels[0], labels[2]));
        Assert.Equal([0, 1, 2, 3, 4, 5], labels.Distinct().Order());
    }

    [Fact]
    public void Copies_of_a_point_stay_together()
    {
        (List<double[]> points, int[] truth) = Cases.Blobs([60, 60, 60], 2, 1);
        points.AddRange(Enumerable.Repeat(points[0], 30));
        ClusterResult<double> result = Clusterer.ClusterPoints(Cases.Table(points), 2);
        int larger = result.Labels[..180].CountBy(label => label).MaxBy(pair => pair.Value).Key;

        Assert.Equal(1, Cases.Score(result.Split(larger), [.. truth, .. new int[30]]));
        Assert.Equal(result.Labels, result.BuildTree().Cut(2));
    }

    [Fact]
    public void What_cannot_be_split_is_refused()
    {
        SymmetricOperator<double> path = Cases.Graph(4, [(0, 1), (1, 2), (2, 3)]).AsSymmetric();
        int[] labels = [0, 1, 0, 2];

        Assert.Contains("no edges", Assert.Throws<ArgumentException>(() => Clusterer.Split(path, labels, 0)).Message);
        Assert.Contains(
            "2 parts", Assert.Throws<ArgumentOutOfRangeException>(() => Clusterer.Split(path, labels, 1)).Message);
        Assert.Contains(
            "no cluster 3", Assert.Throws<ArgumentOutOfRangeException>(() => Clusterer.Split(path, labels, 3)).Message);
    }

    [Fact]
    public void Each_row_joins_the_closest_branches() =>
        Gen.Select(Gen.Int[1, 14], Gen.Double[0.01, 0.5], Gen.Int, Gen.Bool)
            .Each(60, (leaves, density, seed, isSparse) =>
        {
            Dense a = Matrices.Symmetric(42, seed, density);
            a.SetDiagonal(new double[42]);
            ClusterTree tree = ClusterTree.Build(a.ToOperator(isSparse), Cases.Cyclic(42, leaves));
            Dictionary<int, int[]> branches = Enumerable.Range(0, 42).GroupBy(vertex => vertex % leaves)
                .ToDictionary(group => group.Key, group => group.ToArray());
            double[] degrees = [.. a.RowSums()];
            double Height(int[] left, int[] right)
            {
                double weight = left.Sum(row => right.Sum(column => a[row, column]));
                double chance =
                    left.Sum(vertex => degrees[vertex]) * right.Sum(vertex => degrees[vertex]) / degrees.Sum();
                return weight > 0 ? chance / (chance + weight) : 1;
            }

            Assert.Equal(leaves - 1, tree.Linkage.Rows);
            for (int row = 0; row < leaves - 1; row++)
            {
                double least = branches.Values.Min(
                    left => branches.Values.Where(right => right != left).Min(right => Height(left, right)));
                Assert.True(branches.Remove((int)tree.Linkage[row, 0], out int[]? first));
                Assert.True(branches.Remove((int)tree.Linkage[row, 1], out int[]? second));
                branches[leaves + row] = [.. first, .. second];
                Assert.Equal(least, Height(first, second), 1e-5);
                Assert.Equal(least, tree.Linkage[row, 2], 1e-5);
                Assert.Equal(branches[leaves + row].Count(vertex => vertex < leaves), tree.Linkage[row, 3]);
                int[] cut = tree.Cut(branches.Count);
                Assert.Equal(branches.Count, cut.Distinct().Count());
                Assert.All(branches.Values, branch => Assert.Single(branch.DistinctBy(vertex => cut[vertex])));
            }
        });
}
