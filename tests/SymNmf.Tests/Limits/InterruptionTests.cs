using CsCheck;
using SymNmf.Backends;
using SymNmf.Factorization;

namespace SymNmf.Tests.Limits;

public sealed class InterruptionTests
{
    [Fact]
    public void A_solve_cancelled_at_any_poll_returns_a_whole_factor_or_says_that_it_has_none()
    {
        HashSet<(bool HasFactor, bool IsEstimated)> seen = [];
        Gen.Select(SolveCase.All, Gen.Double[0, 1], Gen.Int[1, 3]).Each(250, (drawn, share, threads) =>
        {
            SymmetricOperator<double> x = drawn.Operator<double>();
            Dense matrix = x.ToMatrix().ToDense();
            SymNmfOptions options = drawn.Options with { Threads = threads };
            long all = Polls.In(token => drawn.Factorize(x, drawn.Options, token)), at = 1 + (long)(share * 0.8 * all);

            using (var polls = new Polls(at))
            {
                SymNmfResult<double> result = drawn.Factorize(x, options, polls.Token);
                Assert.False(result.Summary.IsResidualEstimated);
                Verify(drawn, matrix, result.Factor.ToDense(), result.Summary);
            }

            using (var polls = new Polls(at))
            {
                using var solver = new SymNmfSolver<double>(drawn.Size, drawn.Rank, options);
                double[] factor = drawn.Start<double>().ToArray();
                SolveSummary summary = Solve(polls.Token);
                Verify(drawn, matrix, Dense.Build.DenseOfRowMajor(drawn.Size, drawn.Rank, factor), summary);
                Assert.InRange(polls.Late, 0, 60);
                seen.Add((summary.HasFactor, summary.IsResidualEstimated));

                // Nothing torn is left behind for the next solve.
                factor = drawn.Start<double>().ToArray();
                Solve(CancellationToken.None);
                Assert.Equal(drawn.Factorize(x, drawn.Options).Factor.ToArray(), factor);

                SolveSummary Solve(CancellationToken token) =>
                    drawn.IsWarm ? solver.SolveWarm(x, factor, token) : solver.Solve(x, factor, token);
            }
        });
        Assert.Equal(3, seen.Count);
    }

    [Fact]
    public void A_cancelled_solve_returns_an_iterate_of_the_whole_solve()
    {
        // With W = H at the start, the half-steps of a textbook method can be followed one by one.
        Dense x = Matrices.NormalizedCut(Matrices.Planted(400, 4, 1)), start = Matrices.Uniform(400, 20, 2) / 30;
        List<Dense> iterates = [start, start];
        for (int half = 0; half < 6; half++)
        {
            Dense other = iterates[^1], shift = 0.1 * Dense.Build.DenseIdentity(20);
            Dense gram = other.TransposeThisAndMultiply(other) + shift;
            iterates.Add(NaiveNmf.Hals(iterates[^2], gram, x * other + 0.1 * other));
        }

        SymmetricOperator<double> graph = x.ToOperator(sparse: true);
        SymNmfOptions hals = Methods.Of(UpdateRule.Hals, SketchMethod.None);
        SymNmfOptions options = hals with { Alpha = 0.1, MaxIterations = 3, Threads = 1 };
        Dense Solve(CancellationToken token) =>
            SymmetricNmf.FactorizeWarm(graph, start.ToRowMajor<double>(), options, token).Factor.ToDense();
        List<int> reached = [];
        for (long at = 1, all = Polls.In(token => Solve(token)); at <= all; at++)
        {
            using var polls = new Polls(at);
            Dense factor = Solve(polls.Token);
            reached.Add(iterates.FindLastIndex(iterate => (iterate - factor).Norm() < 1e-10));
        }

        Assert.Equal(reached.Order(), reached);
        Assert.Equal(Enumerable.Range(1, 7), reached.Distinct());
    }

    [Fact]
    public void A_cancelled_rectangular_solve_reports_its_true_residual()
    {
        var methods = Gen.Select(
            Gen.OneOfConst(UpdateRule.Auto, UpdateRule.Bpp, UpdateRule.Mu),
            Gen.OneOfConst(SketchMethod.None, SketchMethod.Lai, SketchMethod.Lvs));
        Dense x = Matrices.Uniform(300, 170, 1, low: -1).PointwiseMaximum(0);
        Gen.Select(methods, Gen.Bool, Gen.Double[0, 0.9]).Each(60, (method, sparse, share) =>
        {
            StoredMatrix<double> stored = sparse ? x.ToCsr<double>() : x.ToRowMajor<double>();
            var options = Methods.Of(method.Item1, method.Item2) with { MaxIterations = 6, Restarts = 2, Threads = 1 };
            long all = Polls.In(token => Nmf.Factorize(stored, 5, options, token));
            using var polls = new Polls(1 + (long)(share * all));
            NmfResult<double> result = Nmf.Factorize(stored, 5, options, polls.Token);
            Assert.Equal(StopReason.Cancelled, result.StopReason);
            Assert.Equal(Expect.Residual(x, result.W.ToDense(), result.H.ToDense()), result.Residual, 1e-9);
            Assert.Equal(result.Summary.HasFactor, result.H.Sum() > 0);
        });
    }

    [Theory]
    [MemberData(nameof(Computations.Names), MemberType = typeof(Computations))]
    public void Other_work_cancelled_at_any_poll_throws_and_stops(string name)
    {
        long all = Polls.In(token => Computations.Run(name, new() { Threads = 1 }, token));
        Gen.Long[1, all].Each(15, at =>
        {
            using var polls = new Polls(at);
            Assert.Throws<OperationCanceledException>(() => Computations.Run(name, new() { Threads = 1 }, polls.Token));
            Assert.InRange(polls.Late, 0, 60);
        });
    }

    [Theory]
    [InlineData("Rayleigh-Ritz", 8)]
    [InlineData("eigenvalues", 4)]
    [InlineData("Cholesky", 1 / 6.0)]
    [InlineData("inverse", 1 / 6.0)]
    [InlineData("reflections", 2)]
    [InlineData("product", 1 / 4.0)]
    public unsafe void Work_on_small_matrices_polls_in_proportion_to_its_cube(string step, double cubes)
    {
        const int Order = 400;
        Dense root = Matrices.Uniform(Order, Order, 1);
        Dense definite = root + root.Transpose() + Order * Dense.Build.DenseIdentity(Order);
        void Work(CancellationToken token)
        {
            using var backend = new Backend<double>(new Executor(1));
            MatrixView<double> a = backend.Arena.Place<double>(definite);
            MatrixView<double> b = backend.Arena.Place<double>(root + root.Transpose());
            double* values = backend.Arena.Allocate<double>(Order);
            backend.Executor.Interruption.Arm(null, token);
            switch (step)
            {
                case "Rayleigh-Ritz": RayleighRitz<double>.Solve(backend, a, b, Order, values); break;
                case "eigenvalues": backend.Eigen(a, values); break;
                case "Cholesky": backend.Cholesky(a); break;
                case "inverse": backend.InvertUpper(a, b); break;
                case "reflections": backend.OrthonormalizeRows(a); break;
                default: SmallMatrix.Multiply(backend.Executor, a, b); break;
            }
        }

        long all = Polls.In(Work);
        Assert.InRange(all, 0.5 * cubes * Math.Pow(Order, 3) / Pace.WorkBetweenPolls, double.MaxValue);
        Gen.Long[1, all].Each(5, at =>
        {
            using var polls = new Polls(at);
            Work(polls.Token);
            Assert.InRange(polls.Late, 0, 3);
        });
    }

    [Fact]
    public void A_start_that_runs_late_settles_for_what_it_has_and_the_result_says_so()
    {
        SymmetricOperator<double> x = Matrices.LargePlanted<double>(3000, 5, 14, 1);
        var options = new SymNmfOptions { MaxIterations = 0, Sketch = SketchMethod.None, Threads = 1 };
        var points = Matrices.Uniform(3000, 2, 1).ToRowMajor<double>();
        foreach (SymmetricOperator<double> graph in new[] { x, SimilarityGraph.FromPoints(points).Normalize() })
        {
            using var solver = new SymNmfSolver<double>(3000, 5, options);
            double[] factor = new double[15_000];
            long whole = Polls.In(token => solver.Solve(graph, factor, token)), hurried = 0;
            Interruption.PollObserver = () =>
            {
                solver.Executor.Interruption.EndStartShare();
                hurried++;
            };
            SolveSummary summary = solver.Solve(graph, factor);
            Interruption.PollObserver = null;
            Assert.Equal((StopReason.TimeLimit, true), (summary.StopReason, summary.HasFactor));
            Assert.InRange(hurried, 1, graph == x ? whole - 1 : whole / 3);
            int[] labels = ClusterAssignment.FromFactor<double>(new(factor, 3000, 5)).Labels;
            Assert.True(graph != x || Expect.Recovery(labels, 5) > 0.9);
        }
    }

    [Fact]
    public void The_best_factor_in_a_report_has_the_fit_that_is_stated_and_survives_restarts()
    {
        SolveCase.All.Each(60, drawn =>
        {
            SymmetricOperator<double> x = drawn.Operator<double>();
            Dense matrix = x.ToMatrix().ToDense();
            FactorFit saved = default;
            double previous = double.PositiveInfinity, lastOfFirstRun = double.PositiveInfinity;
            void Offer(SolveProgress progress)
            {
                IterationRecord record = progress.Record;
                if (record is { Run: 0, Iteration: 0 })
                    Assert.False(progress.BestFit.Beats(default));
                if (record is { Run: 0, IsSketched: false, Iteration: > 0 })
                    lastOfFirstRun = record.Residual;
                if (record.Run > 0)
                    Assert.InRange(progress.BestFit.Residual, 0, lastOfFirstRun + 1e-12);
                if (!progress.BestFit.Beats(saved))
                    return;
                saved = progress.BestFit;
                if (saved.IsEstimated)
                    return;
                double[] values = progress.GetBestFactor<double>().AsSpan().ToArray();
                double residual = Expect.Residual(matrix, Dense.Build.DenseOfRowMajor(drawn.Size, drawn.Rank, values));
                Assert.Equal(residual, saved.Residual, 1e-7);
                Assert.InRange(residual, 0, previous + 1e-12);
                previous = residual;
            }

            drawn.Factorize(x, drawn.Options with { Restarts = 3, Progress = Offer });
            Assert.True(saved.Beats(default));
        });
    }

    [Fact]
    public void A_default_summary_has_no_factor_and_no_reason()
    {
        Assert.False(default(SolveSummary).HasFactor || Enum.IsDefined(default(SolveSummary).StopReason));
        foreach (StopReason reason in Enum.GetValues<StopReason>())
            Assert.Equal(reason, new SolveSummary { StopReason = reason }.StopReason);
    }

    private static void Verify(SolveCase drawn, Dense x, Dense factor, SolveSummary summary)
    {
        Assert.Equal(StopReason.Cancelled, summary.StopReason);
        Assert.All(factor.Enumerate(), value => Assert.InRange(value, 0, 1e3));
        Assert.Equal(summary.HasFactor, factor.Norm() > 0);
        Assert.True(summary.HasFactor || !drawn.IsWarm);
        Assert.False(summary is { HasFactor: true, Start: StartMethod.Random, Iterations: 0 });
        if (!summary.IsResidualEstimated)
            Assert.Equal(Expect.Residual(x, factor), summary.Residual, 1e-7);
    }
}
