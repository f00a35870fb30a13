namespace SymNmf.Exports;

/// <summary>
/// Turns the caller's flag into a token. A signal handler may write a flag, but may not enter the runtime, so a
/// thread looks at the flag for as long as the call lasts. A timer would leave the pool's threads in the host.
/// </summary>
internal sealed unsafe class FlagWatcher
{
    private const int IntervalMilliseconds = 2;

    private readonly object gate = new();
    private int* flag;

    public FlagWatcher(int* flag, CancellationTokenSource cancellation)
    {
        this.flag = flag;
        if (Volatile.Read(ref *flag) > 0)
            cancellation.Cancel();
        else
            new Thread(() => Watch(cancellation)) { IsBackground = true, Name = "SymNmf watcher" }.UnsafeStart();
    }

    /// <summary>Once this returns, neither the flag nor the token's source is touched again.</summary>
    public void Stop()
    {
        lock (gate)
        {
            flag = null;
            Monitor.Pulse(gate);
        }
    }

    private void Watch(CancellationTokenSource cancellation)
    {
        lock (gate)
        {
            while (flag is not null && Volatile.Read(ref *flag) <= 0)
                Monitor.Wait(gate, IntervalMilliseconds);
            if (flag is not null)
                cancellation.Cancel();
        }
    }
}
