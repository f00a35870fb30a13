using SymNmf.Factorization;
using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Clustering;

/// <summary>Sets up the joint factorization, hands it to the driver, and makes the result.</summary>
internal sealed unsafe class JointClustering<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // A product with F costs far more than a sweep.
    private const int Sweeps = 2;

    private readonly Job<T> job;
    private readonly ClusterPlan plan;
    private readonly SymNmfOptions options;

    // F: the tf-idf weights of counts, or points as they are.
    private readonly StoredMatrix<T> features;

    /// <summary>The table has a row for each of the described vertices.</summary>
    public JointClustering(Job<T> job, ClusterPlan plan, StoredMatrix<T> table, int[] described, int vertices)
    {
        (this.job, this.plan, options, features) = (job, plan, job.Solver, table);
        TermWeights<T>? weights = (plan.Recipe as DocumentRecipe)?.Weigh(job, table);
        if (weights is null && described.Length == vertices)
            return;
        CsrMatrix<T> rows = weights?.ByDocument.ToMatrix() ?? SparseRows<T>.Compress(job.Compute(), table);
        features = FeatureGraph<T>.Spread(job, rows, described, weights?.Terms.Kept, vertices, table.Columns);
    }

    /// <summary>The sum of links and neighbours gives the start, and k if it is to be chosen.</summary>
    public Solution<T> Solve(ClusterGraph<T> graph, SymmetricOperator<T> sum, double share)
    {
        bool isRandom = options.Start == StartMethod.Random;
        var plain = new ClusterOptions
        {
            Solver = job.Share(new SymNmfOptions { MaxIterations = isRandom ? 0 : 3 }, sum.Traits.StoredBytes),
            MaxClusters = plan.MostClusters,
            Tuning = plan.Tuning,
        };
        ClusterResult<T> start = Clusterer.ClusterGraph(sum, plan.Clusters, plain, null, job.Token);
        int rank = start.Factor.Columns;
        var f = new RectangularOperator<T>(features);
        double factorBytes = (double)(features.Rows + features.Columns) * rank * sizeof(T);
        job.Arena.Hold(factorBytes + f.Traits.StoredBytes - features.StoredBytes, "The joint factorization");
        Computation computation = job.Compute();
        MatrixSummary links = graph.Matrix.Prepare(job.Backend);
        double featureNorm = f.Prepare(job.Backend).SquaredNorm;
        computation.ThrowIfCancelled();
        OptionChecks.RequireUsable<T>(links);

        RowMajorMatrix<T> h = RowMajorMatrix<T>.Allocate(features.Rows, rank, out MatrixSpan<T> hEntries);
        RowMajorMatrix<T> w = RowMajorMatrix<T>.Allocate(features.Columns, rank, out MatrixSpan<T> wEntries);
        double weight = featureNorm > 0 ? share / (1 - share) * links.SquaredNorm / featureNorm : 0;
        var steps = new Plan { Rank = rank, Sketch = SketchMethod.None, Sweeps = Sweeps };
        MatrixSummary both = links with { SquaredNorm = links.SquaredNorm + weight * featureNorm };
        var problem = new Problem<T>(job.Backend, graph.Matrix, graph.Matrix, both, steps);
        var supervisor = new Supervisor(job.Executor, new(options, rank, grows: true));
        SolveSummary summary;
        fixed (T* hData = &hEntries.First, wData = &wEntries.First)
        {
            MatrixView<T> hView = new(hData, h.Rows, rank), wView = new(wData, w.Rows, rank);
            FillStart(problem, hView, start, isRandom);
            summary = Iterate(problem, hView, supervisor, options.Update == UpdateRule.Bpp
                ? new JointStepper<PivotingRule<T>, T>(f, weight, wView)
                : new JointStepper<HalsRule<T>, T>(f, weight, wView));
        }

        summary = summary with { Start = isRandom ? StartMethod.Random : StartMethod.Multilevel };
        return new(graph, h, summary, supervisor.Log.Records.ToArray())
        {
            Modularity = FactorStage<T>.Modularity(job, graph.Weights, ClusterAssignment.FromStored(h)),
            IsCountClear = start.IsCountClear,
            StartReason = plan.Reason,
            FeatureWeight = share,
            FeatureFactor = w,
        };
    }

    /// <summary>A vertex with neither links nor features starts at zero, and stays there.</summary>
    private void FillStart(in Problem<T> problem, MatrixView<T> h, ClusterResult<T> start, bool isRandom)
    {
        if (isRandom)
            RandomStart<T>.Fill(problem, h, options.Seed, 0);
        for (int row = 0; row < h.Rows; row++)
        {
            ReadOnlySpan<int> columns = TableRows<T>.Columns(start.Factor, row);
            ReadOnlySpan<T> values = TableRows<T>.Values(start.Factor, row);
            if (start.Labels[row] < 0)
                h.Slice(row, 1).Clear();
            for (int entry = 0; !isRandom && entry < values.Length; entry++)
                h[row, columns.IsEmpty ? entry : columns[entry]] = values[entry];
        }
    }

    private SolveSummary Iterate(in Problem<T> problem, MatrixView<T> h, Supervisor supervisor, IStepper<T> stepper)
    {
        using Arena.Scope scope = job.Arena.Open();
        Executor executor = job.Executor;
        var parts = new Parts<T>(options, h.Columns) { Stepper = stepper };
        var best = new BestFactor<T>(executor);
        var factors = new Factors<T>(problem, h);
        best.Begin(new() { X = problem.X, Transposed = problem.X, H = h });
        factors.Restart(executor);
        job.Token.ThrowIfCancellationRequested();
        using Supervisor.Scope solve = supervisor.Begin(plan.Runs, job.TimeLeft, job.CallerToken);
        supervisor.TryStartRun(out int run);
        RunOutcome outcome =
            new Driver<T>(parts, best, supervisor.Log).Run(problem, factors, run, startLeavesZeros: false);
        if (executor.IsInterrupted)
        {
            // Each row of H is from one of the last two iterates. This fits W to it, and measures both.
            using Interruption.Suspension whole = executor.Interruption.Suspend();
            factors.Restart(executor);
            var phase = new Phase<T>(problem, factors, parts.Exact, best, supervisor.Log);
            stepper.Begin(phase, outcome.Iterations);
            stepper.Measure(phase, isLast: true);
        }

        supervisor.Keep(new()
        {
            Residual = problem.Residual(best.Explained),
            StopReason = outcome.Reason,
            Iterations = outcome.Iterations,
            Alpha = outcome.Alpha,
            Update = options.Update == UpdateRule.Bpp ? UpdateRule.Bpp : UpdateRule.Hals,
            Sketch = SketchMethod.None,
            NativeOperations = job.Backend.Served,
            NativeLibrary = job.Backend.ServedBy,
        });
        return supervisor.Conclude(default, h.Rows, h.Columns);
    }
}
