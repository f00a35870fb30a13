using CsCheck;

namespace SymNmf.Tests.Clustering;

public sealed class AwkwardInputTests
{
    [Theory]
    [InlineData(1e-40)]
    [InlineData(1e-100)]
    [InlineData(1e-320)]
    public void A_vertex_on_a_very_light_edge_joins_its_neighbour(double weight)
    {
        Dense weights = Matrices.Cliques(6, 6, 1);
        weights[0, 6] = weights[6, 0] = 1;
        weights[12, 7] = weights[7, 12] = weight;
        SymmetricOperator<double> graph = weights.ToOperator(sparse: true);
        int[] truth = [.. Enumerable.Repeat(0, 6), .. Enumerable.Repeat(1, 7)];

        ClusterResult<double> result = Clusterer.ClusterGraph(graph, 2);
        Assert.Equal(1, Cases.Score(result.Labels, truth));
        Cases.AssertHonest(result);

        var startAlone = new SymNmfOptions { Start = StartMethod.Multilevel, MaxIterations = 0 };
        Assert.InRange(SymmetricNmf.Factorize(graph.Normalize(), 2, startAlone).Summary.Residual, 0.4, 0.5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(102)]
    public void A_rounding_error_with_no_mirror_joins_nothing(int target)
    {
        Dense weights = Matrices.Cliques(2, 25, 25, 25, 25, 1);
        weights[2, 27] = weights[27, 2] = 1;
        weights[60, target] = 1e-20;
        SymmetricOperator<double> graph = weights.ToOperator(sparse: true);
        int[] given = [-1, -1, .. Enumerable.Repeat(0, 50), .. Enumerable.Repeat(1, 50), -1];

        ClusterResult<double> result = Clusterer.ClusterGraph(graph, 2);
        Assert.Equal([-1, -1, -1], [result.Labels[0], result.Labels[1], result.Labels[102]]);
        Assert.Equal(1, Cases.Score(result.Labels[2..], given[2..102]));
        Cases.AssertHonest(result);
        Cases.AssertHonest(Clusterer.ClusterGraph(graph, 2, new() { StartLabels = given }));
    }

    [Fact]
    public void Graphs_of_any_shape_and_range_of_weights_get_an_honest_factor() =>
        Gen.Select(Gen.Int[2, 40], Gen.Int[0, 3], Gen.Int, Gen.Bool).Each(400, (size, shape, seed, isSingle) =>
        {
            var random = new Random(seed);
            double digits = (isSingle ? 30 : 300) * Math.Pow(random.Next(3) / 2.0, 3);
            bool isUniform = random.Next(3) == 0;
            double Draw() => Math.Pow(10, digits * (2 * random.NextDouble() - 1));
            double common = Draw();
            Dense weights = Dense.Build.Dense(size, size);
            for (int row = 1; row < size; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    bool isEdge = shape switch
                    {
                        0 => column == 0,
                        1 => column == row - 1,
                        2 => row / 4 == column / 4,
                        _ => random.Next(size) < 2 || (row, column) == (1, 0),
                    };
                    if (isEdge)
                        weights[row, column] = weights[column, row] = isUniform ? common : Draw();
                }
            }

            int? rank = Rank(random, size);
            if (isSingle)
                AssertSound(Clusterer.ClusterGraph(weights.ToOperator<float>(sparse: true), rank), 1e-3);
            else
                AssertSound(Clusterer.ClusterGraph(weights.ToOperator(sparse: true), rank), 1e-6);
        });

    [Fact]
    public void Few_points_with_many_ties_get_an_honest_factor() =>
        Gen.Select(Gen.Int[2, 70], Gen.Int[1, 6], Gen.Int, Gen.Bool).Each(200, (size, columns, seed, isSparse) =>
        {
            var random = new Random(seed);
            int values = random.Next(1, 6);
            Dense points = Dense.Build.Dense(size, columns, (_, _) => random.Next(values));
            StoredMatrix<float> table = isSparse ? points.ToCsr<float>() : points.ToRowMajor<float>();
            var options = new ClusterOptions { Standardize = random.Next(3) == 0 ? true : null };
            AssertSound(Clusterer.ClusterPoints(table, Rank(random, size), options), 1e-3);
        });

    [Theory]
    [InlineData(2, 2)]
    [InlineData(2, null)]
    [InlineData(20, 2)]
    [InlineData(20, null)]
    public void Documents_that_are_like_only_their_copies_are_clustered_by_them(int pairs, int? clusters)
    {
        Dense counts = Dense.Build.Dense(2 * pairs, 2 * pairs, (document, term) => document / 2 == term / 2 ? 1 : 0);
        ClusterResult<double> result = Clusterer.ClusterDocuments(counts.ToCsr<double>(), clusters);

        Assert.InRange(result.Clusters.Count, 2, clusters ?? pairs);
        for (int pair = 0; pair < pairs; pair++)
            Assert.Equal(result.Labels[2 * pair], result.Labels[2 * pair + 1]);
        Cases.AssertHonest(result);
    }

    private static int? Rank(Random random, int size) => random.Next(5) switch
    {
        0 => null,
        1 => 1,
        2 => size,
        3 => 2,
        _ => random.Next(1, size + 1),
    };

    private static void AssertSound<T>(ClusterResult<T> result, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Dense x = result.Graph.Matrix.ToMatrix().ToDense();
        Assert.Equal(Expect.Residual(x, result.Factor.ToDense()), result.Summary.Residual, tolerance);
        Assert.InRange(result.Summary.Residual, 0, 1.1);
        Dense weights = result.Graph.Weights.ToMatrix().ToDense();
        Assert.Equal(Modularity(weights, result.Labels), result.Modularity, tolerance);
        Assert.NotEqual(0, result.Clusters.Count);
    }

    /// <summary>Loops do not count. The weights are taken as shares of the largest, so that none overflows.</summary>
    private static double Modularity(Dense weights, int[] labels)
    {
        weights.SetDiagonal(new double[weights.RowCount]);
        double largest = weights.Enumerate().Max();
        weights.MapInplace(weight => weight / largest);
        double[] degrees = [.. weights.RowSums()];
        double total = degrees.Sum(), modularity = 0;
        foreach ((int row, int column, double weight) in weights.EnumerateIndexed())
        {
            if (labels[row] == labels[column])
                modularity += (weight - degrees[row] * degrees[column] / total) / total;
        }

        return modularity;
    }
}
