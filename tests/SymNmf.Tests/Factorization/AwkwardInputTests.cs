using CsCheck;

namespace SymNmf.Tests.Factorization;

public sealed class AwkwardInputTests
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_vertex_without_edges_keeps_a_zero_row_and_no_label(UpdateRule update, SketchMethod sketch)
    {
        // Vertex 0 has only stored zeros, and vertex 1 only a loop.
        Dense a = Matrices.Cliques(2, 20, 20);
        CsrMatrix<double> structure = (a + Dense.Build.DenseIdentity(42)).ToCsr<double>();
        double[] values = structure.Values.AsSpan(0, (int)structure.Values.Length).ToArray();
        values[0] = values[1] = values[2] = 0;
        SymmetricOperator<double> x = SparseSymmetric.FromCsr(structure.RowStarts, structure.ColumnIndices, values).Normalize(regularization: 0.1);
        SymNmfResult<double> result = SymmetricNmf.Factorize(x, 2, Methods.Of(update, sketch) with { Restarts = 3 });
        Assert.Equal([-1, -1], result.Labels[..2]);
        Assert.Equal(2, result.Clusters.Uncovered);
        Assert.Equal([20, 20], result.Clusters.Sizes);
        Assert.Equal(Expect.Residual(x.ToMatrix().ToDense(), result.Factor.ToDense()), result.Residual, 1e-9);
    }

    [Theory]
    [InlineData(6, false)]
    [InlineData(60, false)]
    [InlineData(60, true)]
    public void Two_cliques_at_rank_four_give_two_clusters_without_gaps(int size, bool sparse)
    {
        int[] labels = SymmetricNmf.Factorize(Matrices.Cliques(size, size).ToOperator(sparse).Normalize(), 4).Labels;
        Assert.Equal([0, 1], new[] { labels[..size].Distinct().Single(), labels[size..].Distinct().Single() }.Order());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Bipartite_graphs_keep_negative_eigenvalues_out_of_the_start(bool sparse)
    {
        Dense x = Matrices.NormalizedCut(Matrices.Planted(300, 3, 1, 0.5, 0.005).MapIndexed((row, column, value) => (row + column) % 2 == 1 ? value : 0));
        IReadOnlyList<double> values = RangeFinder.ApproximateEigenpairs(x.ToOperator(sparse), 3, new() { PowerIterations = 20 }).Values;
        Assert.Equal(1, values[0], 1e-6);
        Assert.Equal(-1, values[^1], 1e-6);
        foreach (SketchMethod sketch in new[] { SketchMethod.None, SketchMethod.Lai })
            Assert.Equal(1, Expect.Recovery(SymmetricNmf.Factorize(x.ToOperator(sparse), 3, new() { Sketch = sketch, MaxIterations = 0 }).Labels, 3));
    }

    [Theory]
    [InlineData(0.3, 2, UpdateRule.Auto)]
    [InlineData(0.3, 4, UpdateRule.Auto)]
    [InlineData(0.3, 6, UpdateRule.Bpp)]
    [InlineData(1, 24, UpdateRule.Auto)]
    public void On_a_dense_bipartite_graph_alpha_rises_until_the_factors_meet(double density, int rank, UpdateRule update)
    {
        Dense a = Matrices.Planted(300, 2, 1, inside: 0, outside: density);
        foreach (Dense x in new[] { a, Matrices.NormalizedCut(a) })
        {
            // The Perron vector is nonnegative, so one column alone explains the square of the largest eigenvalue.
            double largest = x.Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric).EigenValues.Max(value => value.Real), oneColumn = Math.Sqrt(1 - Math.Pow(largest / x.Norm(), 2));
            foreach (StartMethod start in new[] { StartMethod.Auto, StartMethod.Random })
            {
                SymNmfResult<double> result = SymmetricNmf.Factorize(x.ToOperator(sparse: true), rank, new() { Update = update, Start = start });
                Assert.InRange(Expect.Residual(x, result.Factor.ToDense()), 0, oneColumn + 1e-3);
                Assert.Equal(Expect.Residual(x, result.Factor.ToDense()), result.Residual, 1e-9);
            }
        }
    }

    [Fact]
    public void A_matrix_without_a_positive_entry_is_fitted_no_worse_than_by_zero() =>
        Assert.InRange(SymmetricNmf.Factorize((-Matrices.Symmetric(60, 1)).ToOperator(), 3).Residual, 0, 1 + 1e-6);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Tiny_signed_and_rank_deficient_problems_run_without_NaN(UpdateRule update, SketchMethod sketch) =>
        Gen.Select(Gen.Int[1, 12], Gen.Int[0, 1000], Gen.Bool, Gen.Bool, Gen.Int[0, 3]).Each(40,
            (size, seed, sparse, unregularized, kind) =>
            {
                Dense column = Matrices.Uniform(size, 1, seed);
                Dense x = kind switch { 0 => Matrices.Symmetric(size, seed), 1 => Matrices.Symmetric(size, seed, low: -1), 2 => column.TransposeAndMultiply(column), _ => -Matrices.Symmetric(size, seed) };
                foreach (int rank in new[] { 1, (size + 1) / 2, size })
                {
                    SymNmfOptions options = Methods.Of(update, sketch) with { Alpha = unregularized ? 0 : null, MaxIterations = 30, Threads = 1 };
                    SymNmfResult<double> result = SymmetricNmf.Factorize(x.ToOperator(sparse), rank, options);
                    double expected = Expect.Residual(x, result.Factor.ToDense());
                    Assert.Equal(expected, result.Residual, 1e-6 * Math.Max(1, expected));
                    Assert.All(SymmetricNmf.Factorize(x.ToOperator<float>(sparse), rank, options).Factor.ToArray(), value => Assert.True(value >= 0 && float.IsFinite(value)));
                }
            });

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Duplicate_and_dead_columns_without_regularization_finish(UpdateRule update, SketchMethod sketch)
    {
        Dense x = Matrices.Golden("dense"), start = Matrices.Golden("dense-start");
        start.SetColumn(1, start.Column(0));
        start.ClearColumn(3);
        SymNmfResult<double> result = SymmetricNmf.FactorizeWarm(x.ToOperator(), start.ToRowMajor<double>(), Methods.Of(update, sketch) with { Alpha = 0, MaxIterations = 20 });
        Assert.Equal(Expect.Residual(x, result.Factor.ToDense()), result.Residual, 1e-8);
    }

    [Theory]
    [InlineData(UpdateRule.Auto)]
    [InlineData(UpdateRule.Hals)]
    [InlineData(UpdateRule.Bpp)]
    [InlineData(UpdateRule.Pgncg)]
    public void An_exact_product_is_fitted_to_about_zero(UpdateRule update)
    {
        Dense h = Matrices.Uniform(80, 3, 1, low: -1).PointwiseMaximum(0), x = h.TransposeAndMultiply(h);
        SymNmfResult<double> result = SymmetricNmf.Factorize(x.ToOperator(), 3, Methods.Of(update, SketchMethod.None) with { MaxIterations = 5000 });
        Assert.Equal(StopReason.Converged, result.StopReason);
        Assert.InRange(result.Residual, 0, 1e-6);
        Assert.InRange(Expect.Residual(x, result.Factor.ToDense()), 0, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Scaling_the_matrix_changes_neither_labels_nor_iterations(UpdateRule update, SketchMethod sketch)
    {
        Dense x = Matrices.Planted(200, 4, 2);
        SymNmfOptions options = Methods.Of(update, sketch);
        SymNmfResult<double> expected = SymmetricNmf.Factorize(x.ToOperator(sparse: true), 4, options);
        foreach (double scale in new[] { 1e-12, 1e12 })
        {
            SymNmfResult<double> scaled = SymmetricNmf.Factorize((x * scale).ToOperator(sparse: true), 4, options);
            Assert.Equal(expected.Labels, scaled.Labels);
            Assert.Equal(expected.Summary.Iterations, scaled.Summary.Iterations);
            Assert.Equal(expected.Residual, SymmetricNmf.Factorize((x * scale).ToOperator<float>(sparse: true), 4, options).Residual, 2e-3);
        }
    }

    [Fact]
    public void Matrices_with_nothing_to_factor_and_impossible_ranks_are_refused()
    {
        static string Refusal(SymmetricOperator<double> x, int rank) => Assert.Throws<ArgumentException>(() => SymmetricNmf.Factorize(x, rank)).Message;
        Assert.Contains("empty", Refusal(DenseSymmetric.FromValues(Array.Empty<double>(), 0), 1));
        Assert.Contains("is zero", Refusal(DenseSymmetric.FromValues(new double[9], 3), 1));
        Assert.Contains("is zero", Refusal(Dense.Build.DenseIdentity(3).ToOperator(sparse: true).Normalize(), 1));
        Assert.Contains("rank is 0", Refusal(Matrices.Cliques(3).ToOperator(), 0));
        Assert.Contains("from 1 to 3", Refusal(Matrices.Cliques(3).ToOperator(), 4));
        Assert.Contains("too large", Refusal((Matrices.Cliques(3) * 1e200).ToOperator(), 1));
        Assert.Contains("too small", Refusal((Matrices.Cliques(3) * 1e-200).ToOperator(), 1));
        Assert.Contains("Use double", Assert.Throws<ArgumentException>(() => SymmetricNmf.Factorize((Matrices.Cliques(3) * 1e25).ToOperator<float>(false), 1)).Message);
    }

    [Fact]
    public void Options_out_of_range_are_refused_by_name()
    {
        (SymNmfOptions Options, string Name)[] cases =
        [
            (new() { Tolerance = double.NaN }, "tolerance"), (new() { MaxIterations = -1 }, "iteration limit"), (new() { Alpha = -1 }, "alpha"),
            (new() { Restarts = 0 }, "restarts"), (new() { Samples = 1 }, "samples"), (new() { Tau = 0 }, "tau"), (new() { Oversampling = -1 }, "oversampling"),
            (new() { PowerIterations = -1 }, "power"), (new() { Threads = 0 }, "threads"), (new() { TimeLimit = TimeSpan.FromSeconds(-1) }, "time limit"),
            (new() { Update = (UpdateRule)9 }, "update rule"), (new() { Start = StartMethod.Given }, "no factor"), (new() { Backend = (BackendKind)9 }, "backend"),
        ];
        foreach ((SymNmfOptions options, string name) in cases)
            Assert.Contains(name, Assert.ThrowsAny<ArgumentException>(() => SymmetricNmf.Factorize(Matrices.Cliques(4).ToOperator(), 2, options)).Message);
    }

    [Fact]
    public void A_bad_start_is_refused()
    {
        SymmetricOperator<double> x = Matrices.Cliques(2).ToOperator();
        Assert.Equal(1, Assert.Throws<MatrixEntryException>(() => SymmetricNmf.FactorizeWarm(x, new RowMajorMatrix<double>(new[] { 1, -1.0 }, 2, 1))).Row);
        Assert.Contains("start is zero", Assert.Throws<ArgumentException>(() => SymmetricNmf.FactorizeWarm(x, new RowMajorMatrix<double>(new double[2], 2, 1))).Message);
        Assert.Contains("3 rows", Assert.Throws<ArgumentException>(() => SymmetricNmf.FactorizeWarm(x, new RowMajorMatrix<double>(new double[3], 3, 1))).Message);
    }
}
