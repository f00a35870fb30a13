namespace SymNmf.Tests.Support;

/// <summary>Counts the polls of the work that this thread starts, and cancels at a chosen one.</summary>
internal sealed class Polls : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly long cancelAt;
    private long count;

    public Polls(long cancelAt = long.MaxValue)
    {
        this.cancelAt = cancelAt;
        Interruption.PollObserver = Observe;
    }

    public CancellationToken Token => source.Token;

    public long Count => count;

    /// <summary>The polls since the cancellation. Each piece of work that still ran made one.</summary>
    public long Late => count - cancelAt;

    public static long In(Action<CancellationToken> work)
    {
        using var polls = new Polls();
        work(polls.Token);
        return polls.Count;
    }

    public void Dispose()
    {
        Interruption.PollObserver = null;
        source.Dispose();
    }

    private void Observe()
    {
        if (Interlocked.Increment(ref count) >= cancelAt)
            source.Cancel();
    }
}
