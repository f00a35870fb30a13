using CsCheck;

namespace SymNmf.Tests.Clustering;

public sealed class GraphClusteringTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Whiskers_and_small_components_take_no_cluster(int seed)
    {
        SymmetricOperator<double> graph = Cases.Whiskered(seed).AsSymmetric();
        ClusterResult<double> result = Clusterer.ClusterGraph(graph, 4, new() { Solver = new() { Seed = seed } });

        Assert.InRange(
            Cases.Score(SymmetricNmf.Factorize(graph.Normalize(), 4).Labels, Cases.Cyclic(1200, 4)), -1, 0.1);
        Assert.InRange(Cases.Score(result.Labels, Cases.Cyclic(1200, 4)), 0.97, 1);
        Assert.Equal((StopReason.Converged, StartMethod.Multilevel), (result.Summary.StopReason, result.Summary.Start));
        Assert.DoesNotContain(-1, result.Labels[..1440]);
        Assert.All(result.Labels[1440..], label => Assert.Equal(-1, label));
        Assert.Equal(
            ["No label for 5 vertices without edges.",
                "No label for 60 vertices in components too small to be worth a cluster."],
            result.Notes);
        Cases.AssertHonest(result);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Whiskers_take_no_cluster_in_a_full_or_custom_matrix(bool isCustom)
    {
        // Only the custom one cannot be partitioned, and so is solved again regularised.
        Dense weights = Cases.Whiskered(1).ToDense().SubMatrix(0, 1440, 0, 1440);
        SymmetricOperator<double> graph =
            isCustom ? new Product(weights.ToOperator(sparse: true)) : (weights + 1e-6).ToOperator();
        ClusterResult<double> result = Clusterer.ClusterGraph(graph, 4);

        double added = isCustom ? 1 : 0;
        Assert.Equal((added, 0), (result.Graph.Regularization, result.Clusters.Uncovered));
        Assert.IsType<RowMajorMatrix<double>>(result.Factor);
        Assert.InRange(Cases.Score(result.Labels, Cases.Cyclic(1200, 4)), 0.95, 1);
        Dense x = Matrices.NormalizedCut(isCustom ? weights : weights + 1e-6, added);
        double residual = Expect.Residual(x, result.Factor.ToDense());
        Assert.Equal(residual, result.Summary.Residual, result.Summary.IsResidualEstimated ? 1e-3 : 1e-9);
    }

    [Fact]
    public void Hundreds_of_iterations_do_not_drift_to_the_whiskers()
    {
        var options = new ClusterOptions { Solver = new() { Tolerance = 0, MaxIterations = 300 } };
        ClusterResult<double> result = Clusterer.ClusterGraph(Cases.Whiskered(1).AsSymmetric(), 4, options);

        Assert.Equal((300, StopReason.IterationLimit), (result.Summary.Iterations, result.Summary.StopReason));
        Assert.InRange(Cases.Score(result.Labels, Cases.Cyclic(1200, 4)), 0.97, 1);
        Assert.True(result.Summary.Residual < result.History[0].Residual);
    }

    [Fact]
    public void Any_small_graph_gives_an_honest_factor() =>
        Gen.Select(Gen.Int[2, 50], Gen.Double[0, 1], Gen.Double[0.03, 0.6], Gen.Int, Gen.Bool).Each(
            80, (size, share, density, seed, isRegularized) =>
        {
            Dense weights = Matrices.Symmetric(size, seed, density);
            weights[0, 1] = weights[1, 0] = 1;
            int rank = 1 + (int)(share * share * (size - 0.001));
            var options = new ClusterOptions
            {
                Regularization = isRegularized ? 1 : null,
                Solver = new() { Seed = seed },
            };
            ClusterResult<double> result = Clusterer.ClusterGraph(weights.ToOperator(sparse: true), rank, options);

            Assert.Equal((rank, StopReason.Converged), (result.Factor.Columns, result.Summary.StopReason));
            Cases.AssertHonest(result);
            foreach ((int row, int column, double weight) in weights.EnumerateIndexed())
                Assert.True(weight == 0 || result.Labels[row] < 0 == result.Labels[column] < 0);
            Cases.AssertHonest(Clusterer.ClusterGraph(weights.ToOperator<float>(sparse: true), rank, options), 1e-4);
        });

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(60)]
    [InlineData(400)]
    public void A_mesh_is_merged_or_split_to_exactly_k(int rank)
    {
        IEnumerable<(int, int)> edges = Enumerable.Range(0, 80 * 80)
            .SelectMany(
                cell => new[] { (cell, cell % 80 == 0 ? cell : cell - 1), (cell, cell < 80 ? cell : cell - 80) });
        ClusterResult<double> result = Clusterer.ClusterGraph(Cases.Graph(80 * 80, edges).AsSymmetric(), rank);

        // Square tiles cut (√k − 1)/79 of the edges.
        Assert.Equal((rank, 0), (result.Clusters.Count, result.Clusters.Uncovered));
        Assert.InRange(result.Modularity, 0.8 * (1 - 1.0 / rank - (Math.Sqrt(rank) - 1) / 79), 1);
    }

    [Fact]
    public void Exactly_k_components_are_the_clusters_however_unequal()
    {
        List<(int, int)> edges =
            [.. Cases.PlantedEdges(1000, 1, 12, 0, new(1)), .. Cases.Clique(1000, 12), .. Cases.Clique(1012, 12)];
        Assert.Equal(
            [12, 12, 1000], Clusterer.ClusterGraph(Cases.Graph(1024, edges).AsSymmetric(), 3).Clusters.Sizes.Order());
    }

    [Fact]
    public void Cliques_are_not_split_to_make_up_k() =>
        Assert.Equal([9, 9], Clusterer.ClusterGraph(Matrices.Cliques(9, 9).ToOperator(sparse: true), 4).Clusters.Sizes);

    [Fact]
    public void The_bits_do_not_depend_on_threads_on_a_graph_that_goes_in_batches()
    {
        SymmetricOperator<double> graph =
            Cases.Graph(30_000, Cases.PlantedEdges(30_000, 100, 12, 0.2, new(5))).AsSymmetric();
        ClusterResult<double>[] results =
            [.. new[] { 1, 2, 5 }.Select(
                threads => Clusterer.ClusterGraph(graph, 100, new() { Solver = new() { Threads = threads } }))];

        Assert.InRange(Cases.Score(results[0].Labels, Cases.Cyclic(30_000, 100)), 0.99, 1);
        Assert.All(results, result => Assert.Equal(results[0].Clusters.Strengths, result.Clusters.Strengths));
        Assert.All(results, result => Assert.Equal(results[0].Summary.Residual, result.Summary.Residual));
    }

    [Theory]
    [InlineData(1e-12, true)]
    [InlineData(1e12, true)]
    [InlineData(1, false)]
    public void Neither_the_scale_nor_dense_storage_changes_the_labels(double scale, bool isSparse)
    {
        Dense weights = Matrices.Planted(150, 5, seed: 3, inside: 0.2, outside: 0.03);
        ClusterResult<double> expected = Clusterer.ClusterGraph(weights.ToOperator(sparse: true), 5);
        ClusterResult<double> result = Clusterer.ClusterGraph((scale * weights).ToOperator(isSparse), 5);
        Assert.Equal(expected.Labels, result.Labels);
        Assert.Equal(expected.Summary.Iterations, result.Summary.Iterations);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    [InlineData(120)]
    public void The_number_of_planted_groups_is_found(int groups)
    {
        SymmetricOperator<double> graph =
            Cases.Graph(60 * groups, Cases.PlantedEdges(60 * groups, groups, 16, 0.15, new(2))).AsSymmetric();
        ClusterResult<double> result = Clusterer.ClusterGraph(graph, null);
        ClusterResult<double> capped = Clusterer.ClusterGraph(graph, null, new() { MaxClusters = 2 });
        Assert.Equal((groups, true), (result.Factor.Columns, result.IsCountClear));
        Assert.Equal((2, false), (capped.Factor.Columns, capped.IsCountClear));
    }

    [Fact]
    public void The_number_of_groups_in_a_random_graph_is_a_guess() =>
        Assert.False(Clusterer.ClusterGraph(
            Cases.Graph(500, Cases.PlantedEdges(500, 1, 10, 0, new(2))).AsSymmetric(), null).IsCountClear);

    [Fact]
    public void Start_labels_keep_their_numbers_and_spread_to_new_vertices()
    {
        int[] given = [.. Enumerable.Range(0, 1505).Select(vertex => vertex < 600 ? 3 - vertex % 4 : -1)];
        ClusterResult<double> result =
            Clusterer.ClusterGraph(Cases.Whiskered(1).AsSymmetric(), null, new() { StartLabels = given });

        Assert.InRange(Enumerable.Range(0, 1200).Count(vertex => result.Labels[vertex] == 3 - vertex % 4), 1150, 1200);
        Assert.Equal((StartMethod.Given, 65), (result.Summary.Start, result.Clusters.Uncovered));
        Assert.Throws<ArgumentException>(
            () => Clusterer.ClusterGraph(Cases.Whiskered(1).AsSymmetric(), 3, new() { StartLabels = given }));
    }

    [Fact]
    public void A_named_method_gives_just_what_Factorize_does()
    {
        SymmetricOperator<double> graph = Matrices.Planted(90, 3, seed: 1).ToOperator(sparse: true);
        SymNmfOptions[] solvers = [new() { Update = UpdateRule.Bpp }, new() { Start = StartMethod.Spectral }];
        foreach (SymNmfOptions solver in solvers)
        {
            ClusterResult<double> result = Clusterer.ClusterGraph(graph, 3, new() { Solver = solver });
            Assert.Equal(
                SymmetricNmf.Factorize(graph.Normalize(), 3, solver).Factor.ToDense(), result.Factor.ToDense());
            Cases.AssertHonest(result);
        }
    }

    [Fact]
    public void The_multilevel_start_serves_Factorize_and_a_reused_solver_allocates_nothing()
    {
        SymmetricOperator<double> x = Cases.Whiskered(1).AsSymmetric().Normalize();
        var options = new SymNmfOptions { Start = StartMethod.Multilevel, MaxIterations = 2, Threads = 1 };
        SymNmfResult<double> result = SymmetricNmf.Factorize(x, 4, options);
        Assert.Equal(StartMethod.Multilevel, result.Summary.Start);
        Assert.InRange(Cases.Score(result.Labels, Cases.Cyclic(1200, 4)), 0.97, 1);

        using var solver = new SymNmfSolver<double>(x.Size, 4, options);
        double[] factor = new double[x.Size * 4];
        Assert.Equal(0, Allocations.OfSteadyRun(() => solver.Solve(x, factor)));
        Assert.Contains("sparse graph", Assert.Throws<ArgumentException>(
            () => SymmetricNmf.Factorize(Matrices.Cliques(4, 4).ToOperator(), 2, options)).Message);
    }

    private sealed class Product(SymmetricOperator<double> inner) : SymmetricOperator<double>(inner.Size)
    {
        public override void Multiply(ReadOnlyMatrixSpan<double> block, MatrixSpan<double> result) =>
            inner.Multiply(block, result);
    }
}
