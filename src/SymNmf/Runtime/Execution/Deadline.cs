using System.Diagnostics;

namespace SymNmf.Runtime;

/// <summary>
/// A time limit as a token, for work that knows only tokens. A timer would be late in a busy process, so whatever this
/// thread arms with the token also watches the clock as it polls. It must be disposed on the thread that made it.
/// </summary>
internal sealed class Deadline : IDisposable
{
    [ThreadStatic]
    private static Deadline? current;

    private readonly long began = Stopwatch.GetTimestamp();
    private readonly Deadline? outer = current;
    private readonly CancellationTokenSource source;
    private readonly TimeSpan limit;

    /// <summary>Its token is also cancelled with the given one.</summary>
    public Deadline(TimeSpan limit, CancellationToken cancellationToken)
    {
        source = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        (this.limit, Token, current) = (limit, source.Token, this);

        // The timer serves the loops that read only the token. It takes no longer wait than this.
        if (limit.TotalMilliseconds < int.MaxValue)
            source.CancelAfter(limit);
        Watch();
    }

    public CancellationToken Token { get; }

    /// <summary>The deadline behind a token, if this thread made one.</summary>
    public static Deadline? Of(CancellationToken token) => current?.Token == token ? current : null;

    /// <summary>Cancels the token if the time is up.</summary>
    public void Watch()
    {
        if (Stopwatch.GetElapsedTime(began) >= limit)
            source.Cancel();
    }

    public void Dispose()
    {
        current = outer;
        source.Dispose();
    }
}
