using System.Diagnostics;

namespace SymNmf.Runtime;

/// <summary>
/// Cancellation and the deadline, as one latch. Once it trips, jobs skip their remaining tasks and leave unfinished
/// output, so callers test <see cref="Executor.ShouldStop"/> before they trust a result. Nothing is thrown, because
/// a deadline is routine on a hot path that must not allocate.
/// </summary>
internal sealed class Interruption
{
    // A start that has used this share of the time limit leaves the rest for turning its work into a factor.
    private const double StartShare = 0.6;

    private CancellationToken token;
    private long deadline = long.MaxValue;
    private long startDeadline = long.MaxValue;
    private Deadline? behindToken;
    private Action? observer;
    private int suspensions;
    private volatile bool tripped;

    /// <summary>Called at each poll of whatever this thread arms, so that a test can cancel at any one.</summary>
    [field: ThreadStatic]
    public static Action? PollObserver { get; set; }

    /// <summary>Whether it was the token, rather than the clock.</summary>
    public bool WasCancelled { get; private set; }

    public CancellationToken Token => token;

    public bool IsTripped => tripped && suspensions == 0;

    public bool IsCancellationRequested => token.IsCancellationRequested;

    public bool IsDue => suspensions == 0 && (token.IsCancellationRequested || HasPassed(deadline));

    /// <summary>Whether a start has had its share of the time limit.</summary>
    public bool IsLate => HasPassed(startDeadline);

    /// <summary>Whether a start was cut short for that reason.</summary>
    public bool WasHurried { get; set; }

    /// <summary>Whether a step that cannot be interrupted would end before the deadline.</summary>
    public bool HasTimeFor(double seconds) =>
        deadline == long.MaxValue || Stopwatch.GetTimestamp() + seconds * Stopwatch.Frequency < deadline;

    public void Arm(TimeSpan? limit, CancellationToken cancellationToken)
    {
        (token, behindToken) = (cancellationToken, Deadline.Of(cancellationToken));
        double ticks = (limit?.TotalSeconds ?? double.MaxValue) * Stopwatch.Frequency;
        (deadline, startDeadline) = (After(ticks), After(StartShare * ticks));
        (tripped, WasCancelled, WasHurried) = (false, false, false);
        observer = PollObserver;
    }

    /// <summary>Makes a start late from now on, so that a test need not wait for the clock.</summary>
    public void EndStartShare() => startDeadline = long.MinValue;

    public void Trip(bool cancelled)
    {
        WasCancelled = cancelled;
        tripped = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Poll()
    {
        observer?.Invoke();
        behindToken?.Watch();
        if (!tripped && IsDue)
            Trip(token.IsCancellationRequested);
        return IsTripped;
    }

    /// <summary>Lets jobs run to their end until the scope is disposed. For a result, or a user's code.</summary>
    public Suspension Suspend(bool when = true)
    {
        var suspension = new Suspension(this, suspensions);
        suspensions += when ? 1 : 0;
        return suspension;
    }

    private static long After(double ticks) => ticks < 1e18 ? Stopwatch.GetTimestamp() + (long)ticks : long.MaxValue;

    private static bool HasPassed(long moment) => moment != long.MaxValue && Stopwatch.GetTimestamp() >= moment;

    public readonly ref struct Suspension(Interruption owner, int outer)
    {
        public void Dispose() => owner.suspensions = outer;
    }
}
