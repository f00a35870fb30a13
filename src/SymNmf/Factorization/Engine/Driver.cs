using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>How a run ended.</summary>
/// <param name="Reason">Why, if it was not interrupted.</param>
/// <param name="Iterations">The iterations that it completed.</param>
/// <param name="Alpha">The α that it ended with.</param>
internal readonly record struct RunOutcome(StopReason Reason, int Iterations, double Alpha);

/// <summary>The one loop behind every method: iterate on a sketch, if there is one, and then on X.</summary>
internal sealed unsafe class Driver<T>(Parts<T> parts, BestFactor<T> best, SolveLog log)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SymNmfOptions options = parts.Options;
    private readonly IStepper<T> stepper = parts.Stepper;
    private int run;
    private int iterations;
    private double firstGradient;

    /// <summary>The workspace of a run beside its factors. Re-seeding covers a gradient and a final product.</summary>
    public static double Bytes(Parts<T> parts, in Shape<T> shape, in Plan plan)
    {
        double source = Math.Max(parts.First(plan).Bytes(shape, plan).Step, parts.Exact.Bytes(shape, plan).Step);
        return Math.Max(parts.Stepper.Bytes(shape, source), Reseeding<T>.Bytes(shape));
    }

    /// <summary>Iterates from the factors as they are, and publishes each whole iterate.</summary>
    public RunOutcome Run(in Problem<T> problem, in Factors<T> factors, int runNumber, bool startLeavesZeros)
    {
        (run, iterations, firstGradient) = (runNumber, 0, double.NaN);
        stepper.Alpha = problem.IsSymmetric ? options.Alpha ?? Math.Max(0, problem.Summary.Maximum) : 0;
        StopReason reason = RunPhases(problem, factors, startLeavesZeros);
        return new(reason, iterations, stepper.Alpha);
    }

    private StopReason RunPhases(in Problem<T> problem, in Factors<T> factors, bool startLeavesZeros)
    {
        Plan plan = problem.Plan;
        int limit = options.MaxIterations;
        var exact = new Phase<T>(problem, factors, parts.Exact, best, log);
        if (startLeavesZeros)
            stepper.FreeZeros(exact);
        bool isConfirming = false;
        if (parts.First(plan) is { IsExact: false } sketch)
        {
            StopReason sketched = RunPhase(new(problem, factors, sketch, best, log), plan.Refines ? limit / 2 : limit);
            if (!plan.Refines || problem.Executor.IsInterrupted)
                return sketched;
            isConfirming = sketched == StopReason.Converged && plan.SketchesByEigensolver && plan.IsAccelerated;
            stepper.FreeZeros(exact);
        }

        StopReason reason = RunPhase(exact, limit, isConfirming);
        bool reseeds = problem.IsSymmetric && (plan.IsAccelerated || startLeavesZeros);
        for (int attempt = 0; reseeds && attempt < plan.Rank && !problem.Executor.IsInterrupted; attempt++)
        {
            RandomKey key = RandomKey.For(options.Seed, RandomPurpose.Reseed).Derive(attempt);
            if (!Reseeding<T>.TryRevive(problem, factors, best, NewConvergence(problem).Threshold(best.Explained), key))
                break;
            reason = RunPhase(exact, limit);
        }

        return reason;
    }

    private StopReason RunPhase(in Phase<T> phase, int limit, bool isConfirming = false)
    {
        using Arena.Scope scope = phase.Problem.Arena.Open();
        phase.Source.Begin(run);
        stepper.Begin(phase, iterations);
        log.Skip();
        StopReason reason = Iterate(phase, limit, NewConvergence(phase.Problem, isConfirming));
        if (!phase.Executor.IsInterrupted)
            stepper.End(phase, reason);
        return reason;
    }

    private StopReason Iterate(in Phase<T> phase, int limit, Convergence convergence)
    {
        for (; ; iterations++)
        {
            bool isLast = iterations >= limit;
            Reading reading = stepper.Measure(phase, isLast);
            if (options.Stop == StopRule.Gradient && phase.Source.IsRepeatable && !phase.Executor.IsInterrupted)
                reading = reading with { RelativeGradient = RelativeGradient(phase) };
            log.ChargeUpdate();
            if (phase.Executor.IsInterrupted)
                return StopReason.Cancelled;
            Report(phase, reading.Explained);
            bool hasSettled = phase.Source.HasSettled(ref convergence, reading);
            if (!isLast && stepper.TryRepair(phase, iterations, reading, hasSettled, options.Tolerance))
                convergence = NewConvergence(phase.Problem);
            else if (hasSettled || isLast)
                return hasSettled ? StopReason.Converged : StopReason.IterationLimit;
            else
                stepper.Advance(phase);
            if (phase.Executor.IsInterrupted)
                return StopReason.Cancelled;
        }
    }

    private Convergence NewConvergence(in Problem<T> problem, bool isConfirming = false) =>
        new(options.Stop, options.Tolerance, problem.Summary, Precision<T>.Epsilon, isConfirming);

    private double RelativeGradient(in Phase<T> phase)
    {
        double norm = ProjectedGradient<T>.Norm(phase.Problem, phase.Factors);
        if (double.IsNaN(firstGradient))
            firstGradient = norm;
        return norm == 0 ? 0 : norm / firstGradient;
    }

    private void Report(in Phase<T> phase, double explained)
    {
        IterationRecord record = log.Add(run, iterations, !phase.Source.IsExact, phase.Problem.Residual(explained));
        if (options.Progress is { } progress)
        {
            MatrixView<T> h = phase.Factors.H;
            (MatrixView<T> leader, FactorFit fit) = best.Leader(phase.Problem, iterations);
            progress(new(record, fit, h.Data, leader.Data, h.Rows, h.Columns, typeof(T)));
        }

        log.Skip();
    }
}
