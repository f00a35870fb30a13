using CsCheck;

namespace SymNmf.Tests.Factorization;

public sealed class SparseFactorTests
{
    /// <summary>The public call with its own settings, against dense loops that follow the manual's formulas.</summary>
    [Fact]
    public void The_default_iterates_as_anchored_HALS_on_dense_matrices_does() =>
        Gen.Select(Gen.Int[30, 120], Gen.Int[1, 14], Gen.Int[1, 6], Gen.Int).Each(24, (size, rank, iterations, seed) =>
        {
            // Groups of very unequal size, so that a stray edge to a small one gives an entry that must be capped.
            var random = new Random(seed);
            int[] groups = [.. Enumerable.Range(0, size).Select(_ => (int)(rank * Math.Pow(random.NextDouble(), 3)))];
            Dense weights = Dense.Build.Dense(size, size);
            for (int row = 1; row < size; row++)
            {
                for (int column = 0; column < row; column++)
                {
                    if (column == row - 1 || random.NextDouble() < (groups[row] == groups[column] ? 0.4 : 0.08))
                        weights[row, column] = weights[column, row] = random.Next(1, 1025) / 1024.0;
                }
            }

            // A largest weight of 1 leaves these exact in the single precision that partitions use.
            weights[0, 1] = weights[1, 0] = 1;
            var solver = new SymNmfOptions { Tolerance = 0, MaxIterations = iterations };
            ClusterResult<double> result = Clusterer.ClusterGraph(
                weights.ToOperator(sparse: true), rank, new() { Solver = solver, StartLabels = groups });

            Dense expected = NaiveAnchored.Iterate(weights, result.Labels, rank, iterations);
            Expect.Close(expected, result.Factor.ToDense(), 1e-9);
            Cases.AssertHonest(result);
        });

    [Fact]
    public void A_row_keeps_few_entries_and_none_passes_that_of_its_cluster()
    {
        // One hub is tied to eight cliques: strongly to five, of which its own is the largest, and barely to the rest.
        int[] sizes = [40, 3, 4, 5, 6, 7, 8, 9];
        Dense weights = Matrices.Cliques(sizes);
        int[] labels = [.. sizes.SelectMany((size, clique) => Enumerable.Repeat(clique, size))];
        for (int clique = 1; clique < sizes.Length; clique++)
        {
            int first = Array.IndexOf(labels, clique);
            for (int member = first; member < first + sizes[clique]; member++)
                weights[0, member] = weights[member, 0] = clique < 5 ? 1 : 1.0 / 1024;
        }

        // Another has a few edges in its own large clique, and more to a small one, but not enough to move.
        for (int member = 6; member < sizes[0]; member++)
            weights[1, member] = weights[member, 1] = 0;
        for (int member = Array.IndexOf(labels, 7); member < labels.Length - 1; member++)
            weights[1, member] = weights[member, 1] = 1;

        var options = new ClusterOptions { Solver = new() { Tolerance = 0, MaxIterations = 3 }, StartLabels = labels };
        Dense factor = Clusterer.ClusterGraph(weights.ToOperator(sparse: true), sizes.Length, options).Factor.ToDense();

        Expect.Close(NaiveAnchored.Iterate(weights, labels, sizes.Length, 3), factor, 1e-9);
        Assert.Equal(4, factor.Row(0).Count(entry => entry > 0));
        Assert.Equal(0.999 * factor[1, 0], factor[1, 7], 1e-12);
        Assert.Single(factor.Row(Array.IndexOf(labels, 6)), entry => entry > 0);
    }

    [Fact]
    public void Thousands_of_clusters_fit_in_memory_that_follows_the_edges()
    {
        // A dense factor alone would take 480 MB.
        SymmetricOperator<double> graph =
            Cases.Graph(30_000, Cases.PlantedEdges(30_000, 2000, 16, 0.05, new(1))).AsSymmetric();
        var options = new SymNmfOptions { MemoryLimit = 40_000_000 };
        ClusterResult<double> result = Clusterer.ClusterGraph(graph, 2000, new() { Solver = options });

        Assert.InRange(Cases.Score(result.Labels, Cases.Cyclic(30_000, 2000)), 0.99, 1);
        Assert.InRange(result.Factor.CountNonzeros(), 30_000, 4 * 30_000);
        Assert.Equal(result.Modularity, ClusterMeasures.Evaluate(graph, result.Labels, options).Modularity, 1e-9);
    }
}
