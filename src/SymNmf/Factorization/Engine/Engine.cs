using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>A solve from end to end: the plan, the sketch, the starts and restarts, and the summary.</summary>
internal sealed unsafe class Engine<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Backend<T> backend;
    private readonly Parts<T> parts;
    private readonly Supervisor supervisor;
    private readonly BestFactor<T> best;
    private readonly Driver<T> driver;

    /// <summary>With <paramref name="isReused"/>, the history never grows.</summary>
    public Engine(Backend<T> backend, Parts<T> parts, bool isReused)
    {
        (this.backend, this.parts) = (backend, parts);
        supervisor = new(backend.Executor, new(parts.Options, parts.Rank, grows: !isReused));
        best = new(backend.Executor);
        driver = new(parts, best, supervisor.Log);
    }

    public ReadOnlySpan<IterationRecord> History => supervisor.Log.Records;

    private Executor Executor => backend.Executor;

    /// <summary>The most workspace that a solve has in use at once, from what each of its parts reports.</summary>
    public static double Bytes(Parts<T> parts, in Shape<T> shape, in Plan plan)
    {
        SourceBytes source = parts.First(plan).Bytes(shape, plan);
        double starting = Starts<T>.For(plan.Start).Bytes(shape, plan, hasEigenpairs: source.Kept > 0);
        double iterating = Factors<T>.Bytes(shape) + Driver<T>.Bytes(parts, shape, plan);
        double running = Sizing.Block<T>(shape.Transposed.Rows, shape.Rank) + Math.Max(starting, iterating);
        int widest = source.Kept > 0 ? plan.SketchWidth : shape.Rank;
        return shape.Total(source.Kept + Math.Max(source.Building, running), widest);
    }

    /// <summary>Checks the sizes and the memory, counting a result that the caller has yet to allocate.</summary>
    public Plan MakePlan(IOperator<T> x, IOperator<T> transposed, bool isWarm, long resultBytes)
    {
        var shape = Shape<T>.Of(backend, x, transposed, parts.Rank);
        OptionChecks.RequireRank(shape.Rank, shape.Size, shape.IsSymmetric ? "vertices" : "rows or of columns");
        Arena arena = Executor.Arena;
        long stored = x.Traits.StoredBytes;
        arena.HeldBytes = stored + resultBytes;
        (Plan plan, double excess) = Planner<T>.Choose(parts, shape, isWarm, arena.Room, Executor.Ranks);
        if (excess > 0)
        {
            throw Errors.Memory(
                ErrorCause.SolveMemory,
                $"The solve needs {MemoryLimit.Format(arena.Limit - stored + excess)} beside the matrix's "
                + $"{MemoryLimit.Format(stored)}, and the limit is {MemoryLimit.Format(arena.Limit)}.",
                "It needs less with single precision, a lower rank, a random start, no sketch or less oversampling, "
                + "and the HALS update rule.");
        }

        arena.Reserve((long)Bytes(parts, shape, plan));
        return plan;
    }

    public SolveSummary Solve(in SolveRequest<T> request, in Plan plan, CancellationToken cancellationToken)
    {
        using Arena.Scope scope = Executor.Arena.Open();
        using Supervisor.Scope solve =
            supervisor.Begin(parts.Options.Restarts, parts.Options.TimeLimit, cancellationToken);
        (backend.Served, backend.ServedBy) = (NativeOperations.None, null);
        RunAll(request, plan);
        return supervisor.Conclude(supervisor.Best ?? WithoutRun(request, plan), request.X.Rows, plan.Rank) with
        {
            Update = plan.Update,
            Sketch = plan.Sketch,
            IsAccelerated = plan.IsAccelerated,
            NativeOperations = backend.Served,
            NativeLibrary = backend.ServedBy,
            MissingNativeOperations = backend.Missing,
        };
    }

    private void RunAll(in SolveRequest<T> request, in Plan plan)
    {
        best.Begin(request);
        if (Prepare(request) is not { } matrix)
            return;
        var problem = new Problem<T>(backend, request.X, request.Transposed, matrix, plan);
        parts.First(plan).Build(problem);
        while (supervisor.TryStartRun(out int run))
        {
            RunOnce(request, problem, run);
            best.Discard();
        }
    }

    private MatrixSummary? Prepare(in SolveRequest<T> request)
    {
        // A warm start is a result already, and its residual needs the norm.
        bool mustFinish = request.MakesResult && request.Start is not null;
        using Interruption.Suspension whole = Executor.Interruption.Suspend(when: mustFinish);
        MatrixSummary summary = request.X.Prepare(backend);
        if (Executor.IsInterrupted)
            return null;
        OptionChecks.RequireUsable<T>(summary);
        return summary;
    }

    /// <summary>The only factors at hand are a warm start, unmeasured, and zero, whose residual is 1.</summary>
    private SolveSummary WithoutRun(in SolveRequest<T> request, in Plan plan) => request.MakesResult
        ? new() { Residual = 1, Start = plan.Start }
        : new()
        {
            HasFactor = best.Keep(),
            Residual = double.PositiveInfinity,
            IsResidualEstimated = true,
            Start = plan.Start,
        };

    /// <summary>The supervisor keeps the run if it gives the best factor so far.</summary>
    private void RunOnce(in SolveRequest<T> request, in Problem<T> problem, int run)
    {
        using Arena.Scope scope = Executor.Arena.Open();
        MatrixView<T> h = Executor.Arena.Matrix<T>(request.H.Rows, problem.Plan.Rank);
        var inputs = new StartInputs<T>(parts.Options.Seed, run, request.Start, parts.First(problem.Plan).Eigenpairs);
        StartMethod method = Starts<T>.Fill(run == 0 ? problem.Plan.Start : StartMethod.Random, problem, inputs, h);
        Start<T> start = Starts<T>.For(method);
        if (start.IsInformed)
            best.Publish(h);

        // Only now, so that the start's workspace and these share their memory.
        var factors = new Factors<T>(problem, h);
        if (!problem.IsSymmetric)
            RandomStart<T>.Fill(problem, factors.W, inputs.Seed, ~run);
        factors.Restart(Executor);
        RunOutcome outcome = driver.Run(problem, factors, run, start.LeavesZeros);
        if (Executor.IsInterrupted && !start.IsInformed && outcome.Iterations == 0)
            best.Discard();
        if (!best.Settle(problem, factors, mustMeasure: request.MakesResult, outcome.Iterations))
            return;
        supervisor.Keep(new()
        {
            Residual = problem.Residual(best.Explained),
            IsResidualEstimated = !best.IsExact || problem.Summary.IsNormEstimated,
            StopReason = outcome.Reason,
            Iterations = outcome.Iterations,
            Alpha = outcome.Alpha,
            Start = method,
        });
    }
}
