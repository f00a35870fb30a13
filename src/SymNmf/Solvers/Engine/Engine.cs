using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Solvers;

/// <summary>One solve: what to factor, where to start and where the factors go.</summary>
internal struct SolveRequest<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public IOperator<T> X;

    /// <summary>The same object as <see cref="X"/> for SymNMF.</summary>
    public IOperator<T> Transposed;

    /// <summary>A warm start, which may be the output itself.</summary>
    public MatrixView<T>? Start;
    public MatrixView<T> H;

    /// <summary>For a rectangular matrix only.</summary>
    public MatrixView<T> W;

    /// <summary>Whether an interrupted solve still takes the one product that gives its true residual.</summary>
    public bool AlwaysMeasures;
}

/// <summary>A solve from end to end: the plan, the sketch, the starts and restarts, and the summary.</summary>
internal sealed unsafe class Engine<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SymNmfOptions options;
    private readonly int rank;
    private readonly SolveState<T> state;
    private readonly Driver<T> driver;

    /// <summary>The options must have passed <see cref="OptionChecks"/>. With <paramref name="isReused"/>, the history never grows.</summary>
    public Engine(Backend<T> backend, int rank, SymNmfOptions options, bool isReused)
    {
        (this.options, this.rank) = (options, rank);
        state = new(backend, new SolveLog(options, rank, grows: !isReused));
        driver = new(state, options);
    }

    public ReadOnlySpan<IterationRecord> History => state.Log.Records;

    private Executor Executor => state.Executor;

    /// <summary>Checks the sizes and the memory, counting <paramref name="resultBytes"/> that the caller has yet to allocate.</summary>
    public Plan MakePlan(IOperator<T> x, IOperator<T> transposed, bool isWarm, long resultBytes)
    {
        int size = Math.Min(Executor.TotalRows(x.Rows), Executor.TotalRows(transposed.Rows));
        OptionChecks.RequireRank(rank, size, x == transposed ? "vertices" : "rows or of columns");
        var shape = new Shape(x.Rows, transposed.Rows, size, rank, sizeof(T), x == transposed, x.Traits);

        // Ranks must make one plan and refuse together, so they all go by the largest block and the most threads.
        double* most = stackalloc double[] { shape.Rows, shape.Columns, resultBytes, Executor.Threads };
        Executor.Ranks?.Max(most, 4);
        Shape largest = shape with { Rows = (int)most[0], Columns = (int)most[1] };
        SymNmfOptions common = most[3] == Executor.Threads ? options : options with { Threads = (int)most[3] };
        Plan plan = Planner.Choose(common, largest, isWarm, (long)most[2]);
        Planner.RequireMemory(common, largest, Workspace.Bytes(plan, largest, common) + most[2]);
        Executor.Arena.Reserve(Workspace.Bytes(plan, shape, options));
        return plan;
    }

    public SolveSummary Solve(in SolveRequest<T> request, Plan plan, CancellationToken cancellationToken)
    {
        using Arena.Scope scope = Executor.Arena.Open();
        SolveTelemetry.Scope telemetry = SolveTelemetry.Begin();
        state.Log.Begin();
        state.Backend.Served = NativeOperations.None;
        state.Bind(request.X, request.Transposed);
        state.Plan = plan;
        Executor.Interruption.Arm(options.TimeLimit, cancellationToken);
        try
        {
            SolveSummary summary = RunAll(request) with
            {
                Update = plan.Update,
                Sketch = plan.Sketch,
                IsAccelerated = plan.IsAccelerated,
                NativeOperations = state.Backend.Served,
                MissingNativeOperations = state.Backend.Missing,
                Elapsed = state.Log.Elapsed,
            };
            telemetry.Complete(summary, request.X.Rows, rank);
            return summary;
        }
        finally
        {
            Executor.Interruption.Arm(null, CancellationToken.None);
            state.Bind(null, null);
            telemetry.End();
        }
    }

    private SolveSummary RunAll(in SolveRequest<T> request)
    {
        Arena arena = Executor.Arena;
        if (request.Start is { } start)
            CheckStart(start);
        if (!Prepare(request.AlwaysMeasures))
        {
            // Not even the scale of X is known, so the only factors at hand are the warm start and zero.
            using Interruption.Suspension whole = Executor.Interruption.Suspend();
            Tall<T>.Copy(Executor, request.Start ?? default, request.H);
            return new() { Residual = double.PositiveInfinity, IsResidualEstimated = true, StopReason = driver.Interrupted, Start = state.Plan.Start };
        }

        state.H = arena.Matrix<T>(request.H.Rows, rank);
        (state.GramH, state.GramW, state.Gram) = (arena.Matrix<double>(rank, rank), arena.Matrix<double>(rank, rank), arena.Matrix<double>(rank, rank));
        if (state.Plan.HasLowRankSketch)
            driver.LowRank.Build(state, options);

        SolveSummary best = default;
        for (state.Run = 0; state.Run < options.Restarts && (state.Run == 0 || !Executor.ShouldStop()); state.Run++)
        {
            using Arena.Scope scope = arena.Open();
            SolveSummary run = RunOnce(request, state.Run == 0 ? state.Plan.Start : StartMethod.Random);
            if (state.Run > 0 && !(state.Answer.IsExact && run.Residual < best.Residual))
                continue;
            best = run;
            using Interruption.Suspension whole = Executor.Interruption.Suspend();
            Tall<T>.Copy(Executor, state.Answer.Factor, request.H);
            if (!state.IsSymmetric)
                Tall<T>.Copy(Executor, state.W, request.W);
        }

        return Executor.IsInterrupted ? best with { StopReason = driver.Interrupted } : best;
    }

    private bool Prepare(bool mustFinish)
    {
        using Interruption.Suspension whole = Executor.Interruption.Suspend(when: mustFinish);
        state.Summary = state.Forward.Prepare(state.Backend);
        if (Executor.IsInterrupted)
            return false;
        OptionChecks.RequireUsable<T>(state.Summary);
        return true;
    }

    private void CheckStart(MatrixView<T> start)
    {
        using Interruption.Suspension whole = Executor.Interruption.Suspend();
        double* totals = stackalloc double[EntryTotals.Count];
        EntryChecks<T>.Check(Executor, new DenseView<T>(start), symmetric: false, totals, refuseNegative: true, "the start");
        if (totals[EntryTotals.Maximum] == 0)
            throw new ArgumentException("Every entry of the start is zero, and no method can leave that point. Give an earlier factor, or solve without one.");
    }

    private SolveSummary RunOnce(in SolveRequest<T> request, StartMethod start)
    {
        if (start == StartMethod.Spectral && !SpectralStart<T>.TryFind(state, state.Plan.HasLowRankSketch ? driver.LowRank : null, options.Seed))
            start = StartMethod.Random;

        // Only now, so that the eigensolver's blocks and these share their memory.
        state.W = Executor.Arena.Matrix<T>(state.Forward.Rows, rank);
        state.Product = Executor.Arena.Matrix<T>(Math.Max(state.W.Rows, state.H.Rows), rank);
        using (Executor.Interruption.Suspend())
        {
            if (start == StartMethod.Given)
                Tall<T>.Copy(Executor, request.Start!.Value, state.H);
            if (start == StartMethod.Random)
                Starts<T>.Random(state, state.H, options.Seed, state.Run);
            if (!state.IsSymmetric)
                Starts<T>.Random(state, state.W, options.Seed, ~state.Run);
            state.Restart();
        }

        state.Answer = new(state.H, double.NegativeInfinity, IsExact: false, HasProduct: false);
        if (start == StartMethod.Spectral && state.Plan.Update == UpdateRule.Mu)
            Starts<T>.LiftZeros(state);
        state.Alpha = state.IsSymmetric ? options.Alpha ?? Math.Max(0, state.Summary.Maximum) : 0;
        StopReason reason = driver.Run(reseeds: state.IsSymmetric && (state.Plan.IsAccelerated || start == StartMethod.Spectral));
        using (Executor.Interruption.Suspend(when: request.AlwaysMeasures))
            Finish();
        return new SolveSummary
        {
            Residual = state.Residual(state.Answer.Explained),
            IsResidualEstimated = !state.Answer.IsExact || state.Summary.IsNormEstimated,
            StopReason = reason,
            Iterations = state.Iterations,
            Alpha = state.Alpha,
            BestRun = state.Run,
            Start = start,
        };
    }

    /// <summary>Measures the answer against X if that has not been done, and clears the rows that no cluster covers.</summary>
    private void Finish()
    {
        if (!state.Answer.HasProduct && !Executor.IsInterrupted)
        {
            using (Executor.Interruption.Suspend())
            {
                if (state.Answer.Factor.Data != state.H.Data)
                    Tall<T>.Copy(Executor, state.Answer.Factor, state.H);
                state.Restart();
            }

            state.Forward.Apply(state.Backend, state.H, state.HalfStep(false).Product);
            if (!Executor.IsInterrupted)
                state.Answer = new(state.H, state.MeasureExplained(), IsExact: true, HasProduct: true);
        }

        UncoveredRows<T>.Clear(state);
    }
}
