namespace SymNmf.Tests.Factorization;

public sealed class MethodTests
{
    private static readonly Dense Graph = Matrices.NormalizedCut(Matrices.Planted(300, 5, 1));

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Every_method_recovers_planted_groups_and_reports_its_true_residual(UpdateRule update, SketchMethod sketch)
    {
        foreach (bool sparse in new[] { true, false })
        {
            SymNmfOptions options = Methods.Of(update, sketch) with { Restarts = 3 };
            SymNmfResult<double> result = SymmetricNmf.Factorize(Graph.ToOperator(sparse), 5, options);
            Assert.Equal(1, Expect.Recovery(result.Labels, 5));
            Assert.Equal(Expect.Residual(Graph, result.Factor.ToDense()), result.Residual, 1e-10);
            Assert.Equal(result.Residual, SymmetricNmf.Factorize(Graph.ToOperator<float>(sparse), 5, options).Residual, 1e-3);

            SymNmfResult<double> rough = SymmetricNmf.Factorize(Graph.ToOperator(sparse), 5, options with { Refine = false, MaxIterations = 7 });
            Assert.Equal(Expect.Residual(Graph, rough.Factor.ToDense()), rough.Residual, 1e-10);
            Assert.False(rough.Summary.IsResidualEstimated);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void One_seed_gives_the_same_bits_on_any_number_of_threads(UpdateRule update, SketchMethod sketch)
    {
        SymNmfOptions options = Methods.Of(update, sketch) with { MaxIterations = 4, Seed = 3, Samples = sketch == SketchMethod.Lvs ? 1000 : null };
        foreach (SymmetricOperator<double> x in LargeOperators.Value)
        {
            double[] expected = SymmetricNmf.Factorize(x, 7, options with { Threads = 1 }).Factor.ToArray();
            Assert.Equal(expected, SymmetricNmf.Factorize(x, 7, options with { Threads = 2 }).Factor.ToArray());
            Assert.Equal(expected, SymmetricNmf.Factorize(x, 7, options with { Threads = 5 }).Factor.ToArray());
            Assert.NotEqual(expected, SymmetricNmf.Factorize(x, 7, options with { Seed = 4 }).Factor.ToArray());
        }
    }

    [Theory]
    [InlineData(UpdateRule.Hals, SketchMethod.Lai)]
    [InlineData(UpdateRule.Bpp, SketchMethod.Lai)]
    [InlineData(UpdateRule.Mu, SketchMethod.Lai)]
    [InlineData(UpdateRule.Pgncg, SketchMethod.Lai)]
    [InlineData(UpdateRule.Hals, SketchMethod.Compressed)]
    public void A_sketch_of_full_width_equals_the_exact_method(UpdateRule update, SketchMethod sketch)
    {
        SymmetricOperator<double> x = Matrices.Golden("dense").ToOperator();
        SymNmfOptions options = Methods.Of(update, SketchMethod.None) with { MaxIterations = 6, Tolerance = 0 };
        Dense expected = SymmetricNmf.Factorize(x, 5, options).Factor.ToDense();
        foreach (bool refine in new[] { true, false })
            Expect.Close(expected, SymmetricNmf.Factorize(x, 5, options with { Sketch = sketch, Oversampling = 1000, Refine = refine }).Factor.ToDense(), 1e-9);
    }

    [Fact]
    public void The_compressed_method_projects_the_Gram_matrix_and_LAI_does_not()
    {
        Dense start = Matrices.Uniform(300, 5, 2) / 20;
        EigenApproximation<double> sketch = RangeFinder.ApproximateEigenpairs(Graph.ToOperator(), 5, new() { PowerIterations = 1, Backend = BackendKind.Managed });
        Dense u = sketch.Vectors.ToDense(), approximation = u * Dense.Build.DiagonalOfDiagonalArray([.. sketch.Values]) * u.Transpose();
        foreach (SketchMethod method in new[] { SketchMethod.Lai, SketchMethod.Compressed })
        {
            Dense Step(Dense f, Dense o)
            {
                Dense root = method == SketchMethod.Lai ? o : u.TransposeThisAndMultiply(o);
                return NaiveNmf.Hals(f, root.TransposeThisAndMultiply(root) + 0.1 * Dense.Build.DenseIdentity(5), approximation * o + 0.1 * o);
            }

            SymNmfOptions options = Methods.Of(UpdateRule.Hals, method) with { PowerIterations = 1, Alpha = 0.1, MaxIterations = 1, Refine = false };
            Expect.Close(Step(start, Step(start, start)), SymmetricNmf.FactorizeWarm(Graph.ToOperator(), start.ToRowMajor<double>(), options).Factor.ToDense(), 1e-9);
        }
    }

    [Theory]
    [InlineData(SketchMethod.Lvs)]
    [InlineData(SketchMethod.Compressed)]
    public void Gauss_Newton_refuses_the_sketches_of_a_half_step(SketchMethod sketch) =>
        Assert.Contains("PGNCG has none", Assert.Throws<ArgumentException>(() => SymmetricNmf.Factorize(Graph.ToOperator(), 2, Methods.Of(UpdateRule.Pgncg, sketch))).Message);

    [Fact]
    public void Gauss_Newton_returns_its_best_iterate_unless_an_iteration_limit_asks_for_the_last()
    {
        SymNmfOptions options = Methods.Of(UpdateRule.Pgncg, SketchMethod.None) with { Stop = StopRule.Residual };

        // Large negative eigenvalues make the steps overshoot.
        Dense x = Matrices.Symmetric(40, 1, low: -1) - 4 * Dense.Build.DenseIdentity(40);
        int notLast = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            SymNmfResult<double> result = SymmetricNmf.Factorize(x.ToOperator(), 8, options with { Seed = seed, Tolerance = 0.5 });
            Assert.Equal(result.History.Min(record => record.Residual), result.Residual, 1e-12);
            Assert.Equal(Expect.Residual(x, result.Factor.ToDense()), result.Residual, 1e-10);
            notLast += result.History[^1].Residual > result.Residual + 1e-9 ? 1 : 0;
        }

        Assert.NotEqual(0, notLast);
    }

    [Fact]
    public void Sampled_iterations_report_their_shares_and_times()
    {
        SymNmfResult<double> result = SymmetricNmf.Factorize(LargeOperators.Value[0], 7, Methods.Of(UpdateRule.Hals, SketchMethod.Lvs) with { Samples = 4000 });
        IterationRecord sampled = result.History.Last(record => record.IsSketched), exact = result.History[^1];
        Assert.InRange(sampled.DeterministicSampleShare, 0.01, sampled.DeterministicMassShare);
        Assert.InRange(sampled.DeterministicMassShare, 0.01, 0.99);
        Assert.True(sampled.SamplingTime > TimeSpan.Zero && sampled.ProductTime > TimeSpan.Zero && sampled.UpdateTime > TimeSpan.Zero);
        Assert.Equal((false, TimeSpan.Zero, 0), (exact.IsSketched, exact.SamplingTime, exact.DeterministicMassShare));
        Assert.True(result.History.Sum(record => (record.ProductTime + record.UpdateTime + record.SamplingTime).Ticks) <= result.Summary.Elapsed.Ticks);

        SymNmfOptions plain = Methods.Of(UpdateRule.Hals, SketchMethod.Lvs) with { Samples = 4000, Tau = 1, MaxIterations = 4 };
        Assert.All(SymmetricNmf.Factorize(LargeOperators.Value[0], 7, plain).History, record => Assert.Equal(0, record.DeterministicSampleShare));
    }

    private static Lazy<SymmetricOperator<double>[]> LargeOperators { get; } =
        new(() => [Matrices.LargePlanted<double>(7000, 7, 20, 1), Matrices.Planted(1100, 7, 2).ToOperator<double>(SymmetricStorage.PackedLower).Normalize()]);
}
