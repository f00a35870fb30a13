namespace SymNmf.Exports;

/// <summary>
/// Turns the caller's flag into a token. A signal handler may write a flag, but may not enter the runtime, so a
/// thread looks at the flag for as long as the call lasts. Starting one costs as much as a small solve, so all calls
/// share it, and it ends a moment after the last. A timer would leave the pool's threads in the host.
/// </summary>
internal sealed unsafe class FlagWatcher
{
    private const int IntervalMilliseconds = 2;
    private const int LingerMilliseconds = 200;

    private static readonly List<FlagWatcher> Watched = [];
    private static bool isRunning;

    private readonly int* flag;
    private readonly CancellationTokenSource cancellation;

    public FlagWatcher(int* flag, CancellationTokenSource cancellation)
    {
        this.flag = flag;
        this.cancellation = cancellation;
        Look();
        lock (Watched)
        {
            if (!isRunning)
                new Thread(Watch) { IsBackground = true, Name = "SymNmf watcher" }.UnsafeStart();
            isRunning = true;
            Watched.Add(this);
            Monitor.Pulse(Watched);
        }
    }

    /// <summary>Once this returns, neither the flag nor the token's source is touched again.</summary>
    public void Stop()
    {
        lock (Watched)
            Watched.Remove(this);
    }

    private static void Watch()
    {
        lock (Watched)
        {
            while (Watched.Count > 0 || Monitor.Wait(Watched, LingerMilliseconds) || Watched.Count > 0)
            {
                Watched.ForEach(watcher => watcher.Look());
                Monitor.Wait(Watched, IntervalMilliseconds);
            }

            isRunning = false;
        }
    }

    private void Look()
    {
        if (Volatile.Read(ref *flag) > 0)
            cancellation.Cancel();
    }
}
