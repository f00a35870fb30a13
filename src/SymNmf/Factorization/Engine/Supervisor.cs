namespace SymNmf.Factorization;

/// <summary>Owns what every kind of solve has: the deadline, the restarts, the log and the best run.</summary>
/// <param name="executor">Its interruption is armed for the length of a solve.</param>
/// <param name="log">The history.</param>
internal sealed class Supervisor(Executor executor, SolveLog log)
{
    private SolveTelemetry.Scope telemetry;
    private int started;
    private int runs;

    public SolveLog Log => log;

    /// <summary>The summary of the best run so far, if any has given a factor.</summary>
    public SolveSummary? Best { get; private set; }

    /// <summary>Starts the clock. The solve lasts until the scope is disposed.</summary>
    public Scope Begin(int restarts, TimeSpan? timeLimit, CancellationToken cancellationToken)
    {
        (telemetry, started, runs, Best) = (SolveTelemetry.Begin(), 0, restarts, null);
        log.Begin();
        executor.Interruption.Arm(timeLimit, cancellationToken);
        return new(this);
    }

    /// <summary>The first run always starts, since it may hold a given factor. Collective.</summary>
    public bool TryStartRun(out int run) => (run = started++) < runs && (run == 0 || !executor.ShouldStop());

    /// <summary>Takes the present run as the best.</summary>
    public void Keep(in SolveSummary summary) => Best = summary with { HasFactor = true, BestRun = started - 1 };

    /// <summary>The best summary, or without one the other, with the time and any reason for ending early.</summary>
    public SolveSummary Conclude(in SolveSummary otherwise, int rows, int rank)
    {
        SolveSummary summary = (Best ?? otherwise) with { Elapsed = log.Elapsed };
        StopReason interrupted = executor.Interruption.WasCancelled ? StopReason.Cancelled : StopReason.TimeLimit;
        if (executor.IsInterrupted || executor.Interruption.WasHurried)
            summary = summary with { StopReason = interrupted };
        telemetry.Complete(summary, rows, rank);
        return summary;
    }

    private void End()
    {
        executor.Interruption.Arm(null, CancellationToken.None);
        telemetry.End();
    }

    public readonly ref struct Scope(Supervisor owner)
    {
        public void Dispose() => owner.End();
    }
}
