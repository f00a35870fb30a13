namespace SymNmf.Tests.Factorization;

public sealed class StoppingTests
{
    private static readonly Dense Graph = Matrices.NormalizedCut(Matrices.Planted(200, 4, 1));
    private static readonly SymNmfOptions Hals = Methods.Of(UpdateRule.Hals, SketchMethod.None);

    [Theory]
    [InlineData(StopRule.Gain)]
    [InlineData(StopRule.Residual)]
    public void A_run_ends_at_the_first_four_quiet_iterations(StopRule rule)
    {
        double[] r = [.. SymmetricNmf.Factorize(Graph.ToOperator(), 4, Hals with { Tolerance = 0, MaxIterations = 100 }).History.Select(record => record.Residual)];
        bool IsQuiet(int t) => rule == StopRule.Residual ? r[t - 1] - r[t] < 1e-4 : Math.Abs(r[t - 1] * r[t - 1] - r[t] * r[t]) < 1e-4 * Math.Min(Math.Abs(1 - r[t] * r[t]), r[t] * r[t]);
        int expected = Enumerable.Range(4, 97).First(t => Enumerable.Range(t - 3, 4).All(IsQuiet));
        SymNmfResult<double> result = SymmetricNmf.Factorize(Graph.ToOperator(), 4, Hals with { Stop = rule });
        Assert.Equal((101, expected, StopReason.Converged), (r.Length, result.Summary.Iterations, result.StopReason));
    }

    [Fact]
    public void The_gradient_rule_ends_at_the_first_small_projected_gradient()
    {
        List<double> norms = [];
        void Record(SolveProgress progress)
        {
            Dense h = Dense.Build.DenseOfRowMajor(200, 4, progress.GetFactor<double>().AsSpan().ToArray());
            norms.Add(((h.TransposeAndMultiply(h) - Graph) * h).MapIndexed((row, column, value) => h[row, column] > 0 ? value : Math.Min(value, 0)).Norm());
        }

        SymNmfResult<double> result = SymmetricNmf.Factorize(Graph.ToOperator(), 4, Hals with { Stop = StopRule.Gradient, Tolerance = 1e-3, Progress = Record });
        Assert.Equal(StopReason.Converged, result.StopReason);
        Assert.Equal(result.Summary.Iterations, norms.FindIndex(norm => norm < 1e-3 * norms[0]));
    }

    [Fact]
    public void An_iteration_limit_of_one_is_reported()
    {
        SolveSummary summary = SymmetricNmf.Factorize(Graph.ToOperator(), 4, new() { MaxIterations = 1 }).Summary;
        Assert.Equal((StopReason.IterationLimit, 1), (summary.StopReason, summary.Iterations));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Cancellation_after_any_product_returns_a_usable_factor_and_no_false_residual(UpdateRule update, SketchMethod sketch)
    {
        if (sketch == SketchMethod.Lvs)
        {
            using var source = new CancellationTokenSource();
            SymNmfOptions sampled = Methods.Of(update, sketch) with { Progress = progress => CancelIf(source, progress.Record.Iteration == 3) };
            SymNmfResult<double> result = SymmetricNmf.Factorize(Graph.ToOperator(), 4, sampled, source.Token);
            Assert.Equal(StopReason.Cancelled, result.StopReason);
            Assert.Equal(Expect.Residual(Graph, result.Factor.ToDense()), result.Residual, 1e-10);
            return;
        }

        SymNmfOptions options = Methods.Of(update, sketch) with { Tolerance = 0, MaxIterations = 40 };
        using var solver = new SymNmfSolver<double>(200, 4, options);
        SymmetricOperator<double> inner = Graph.ToOperator(sparse: true);
        for (int last = 1; last <= 20; last++)
        {
            using CancellationTokenSource first = new(), second = new();
            int products = 0;
            double[] factor = new double[800];
            SolveSummary summary = solver.Solve(new CallbackOperator(inner, _ => CancelIf(first, ++products == last), CallbackOperator.SummaryOf(Graph)), factor, first.Token);
            Assert.Equal((StopReason.Cancelled, last), (summary.StopReason, products));
            Assert.All(factor, value => Assert.InRange(value, 0, 10));
            if (!summary.IsResidualEstimated)
                Assert.Equal(Expect.Residual(Graph, Dense.Build.DenseOfRowMajor(200, 4, factor)), summary.Residual, 1e-10);
            Assert.False(summary.IsResidualEstimated && last == 20);

            products = 0;
            SymNmfResult<double> result = SymmetricNmf.Factorize(new CallbackOperator(inner, _ => CancelIf(second, ++products == last), CallbackOperator.SummaryOf(Graph)), 4, options, second.Token);
            Assert.Equal((StopReason.Cancelled, false), (result.StopReason, result.Summary.IsResidualEstimated));
            Assert.Equal(Expect.Residual(Graph, result.Factor.ToDense()), result.Residual, 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_deadline_ends_the_solve_on_the_factor_so_far_with_its_true_residual(
        UpdateRule update, SketchMethod sketch)
    {
        SymNmfOptions options = Methods.Of(update, sketch) with { Tolerance = 0, MaxIterations = 8, Threads = 1 };
        SymmetricOperator<double> x = Graph.ToOperator();
        double[] factor = new double[800];
        Array.Fill(factor, 1);
        using (var expired = new SymNmfSolver<double>(200, 4, options with { TimeLimit = TimeSpan.Zero }))
        {
            SolveSummary none = expired.Solve(x, factor);
            Assert.Equal((StopReason.TimeLimit, false, 0), (none.StopReason, none.HasFactor, factor.Max()));
        }

        // The clock runs out during the report of an iteration on X, whatever the machine's speed.
        SymNmfSolver<double>? solver = null;
        double[] reported = [];
        void Expire(SolveProgress progress)
        {
            if (progress.Record.Iteration != 6)
                return;
            reported = progress.GetBestFactor<double>().AsSpan().ToArray();
            solver!.Executor.Interruption.Arm(TimeSpan.Zero, CancellationToken.None);
        }

        using (solver = new(200, 4, options with { Progress = Expire }))
        {
            SolveSummary summary = solver.Solve(x, factor);
            Assert.Equal((StopReason.TimeLimit, 6), (summary.StopReason, summary.Iterations));
            Assert.Equal((true, false), (summary.HasFactor, summary.IsResidualEstimated));
            Assert.Equal(reported, factor);
            Assert.Equal(Expect.Residual(Graph, Dense.Build.DenseOfRowMajor(200, 4, factor)), summary.Residual, 1e-9);
        }
    }

    [Fact]
    public void A_warm_start_survives_a_solve_that_is_cancelled_before_it_begins()
    {
        using var solver = new SymNmfSolver<double>(200, 4);
        double[] factor = Matrices.Uniform(200, 4, 1).ToValues<double>(), before = [.. factor];
        SolveSummary summary = solver.SolveWarm(Graph.ToOperator(), factor, new CancellationToken(canceled: true));
        Assert.Equal((StopReason.Cancelled, true, double.PositiveInfinity), (summary.StopReason, summary.IsResidualEstimated, summary.Residual));
        Assert.Equal(before, factor);
    }

    [Fact]
    public void A_warm_solve_from_zeros_starts_afresh()
    {
        using var solver = new SymNmfSolver<double>(200, 4);
        double[] factor = new double[800];
        Assert.Equal(StartMethod.Spectral, solver.SolveWarm(Graph.ToOperator(), factor).Start);
        Assert.Equal(StartMethod.Given, solver.SolveWarm(Graph.ToOperator(), factor).Start);
    }

    private static void CancelIf(CancellationTokenSource source, bool condition)
    {
        if (condition)
            source.Cancel();
    }
}
