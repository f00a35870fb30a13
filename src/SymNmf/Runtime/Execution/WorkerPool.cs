using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace SymNmf.Runtime;

/// <summary>
/// Reusable threads that join the caller in a job, and allocate nothing. A worker spins briefly between jobs,
/// because the steps of a solve follow one another within microseconds, and then sleeps.
/// </summary>
internal sealed unsafe class WorkerPool(int threads) : IDisposable
{
    // The gate's low bits count the workers inside the job. The caller closes it when the work runs out and
    // waits only for those, so a worker that wakes late delays nobody.
    private const long InsideMask = 0xFFFF;
    private const long Open = 0x10000;
    private const long Generation = 0x20000;
    private static readonly long SpinTicks = Stopwatch.Frequency / 4000;

    private Worker[]? workers;
    private long gate;
    private delegate*<void*, int, void> body;
    private void* state;
    private Exception? failure;
    private volatile bool stopping;

    /// <summary>Creates the threads now rather than at the first job.</summary>
    public void Start()
    {
        if (workers is not null)
            return;
        workers = new Worker[threads - 1];
        for (int index = 0; index < workers.Length; index++)
        {
            var worker = workers[index] = new Worker(index + 1);
            new Thread(() => Serve(worker)) { IsBackground = true, Name = "SymNmf worker" }.UnsafeStart();
        }
    }

    /// <summary>Calls <paramref name="work"/>(state, worker index) on this thread, as worker 0, and on every worker that arrives in time.</summary>
    [MethodImpl(Jit.Hot), Precompiled]
    public void Run(delegate*<void*, int, void> work, void* workState)
    {
        Start();
        failure = null;
        body = work;
        state = workState;
        Interlocked.Add(ref gate, Generation + Open);
        foreach (Worker worker in workers!)
        {
            if (Volatile.Read(ref worker.Sleeping) == 1 && Interlocked.Exchange(ref worker.Sleeping, 0) == 1)
                worker.Wake.Set();
        }

        try
        {
            work(workState, 0);
        }
        finally
        {
            Interlocked.Add(ref gate, -Open);
            for (int spins = 0; (Volatile.Read(ref gate) & InsideMask) != 0; spins++)
                Pause(spins);
        }

        if (failure is not null)
            ExceptionDispatchInfo.Throw(Interlocked.Exchange(ref failure, null));
    }

    /// <summary>One turn of a wait loop. It gives the core away now and then, in case the awaited thread needs it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pause(int spins)
    {
        if ((spins & 63) == 63)
            Thread.Yield();
        else
            Thread.SpinWait(2);
    }

    public void Dispose()
    {
        stopping = true;
        foreach (Worker? worker in workers ?? [])
            worker?.Wake.Set();
    }

    [MethodImpl(Jit.Hot)]
    private void Serve(Worker worker)
    {
        long served = 0;
        long sleepAt = 0;
        for (int spins = 0; !stopping; spins++)
        {
            long seen = Volatile.Read(ref gate);
            if (IsFresh(seen, served))
            {
                if (Interlocked.CompareExchange(ref gate, seen + 1, seen) != seen)
                    continue;
                served = seen / Generation;
                Execute(worker.Index);
                sleepAt = Stopwatch.GetTimestamp() + SpinTicks;
            }
            else if (Stopwatch.GetTimestamp() < sleepAt)
            {
                Pause(spins);
            }
            else
            {
                // Announce first and look again, or a job posted in between would find nobody to wake.
                Interlocked.Exchange(ref worker.Sleeping, 1);
                if (!IsFresh(Volatile.Read(ref gate), served))
                    worker.Wake.WaitOne();
                sleepAt = Stopwatch.GetTimestamp() + SpinTicks;
            }
        }
    }

    private static bool IsFresh(long seen, long served) => (seen & Open) != 0 && seen / Generation != served;

    private void Execute(int index)
    {
        try
        {
            body(state, index);
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref failure, exception, null);
        }
        finally
        {
            Interlocked.Decrement(ref gate);
        }
    }

    private sealed class Worker(int index)
    {
        public int Sleeping;

        public int Index { get; } = index;

        // Left to its finalizer: the worker may still be inside it when the pool is disposed.
        public AutoResetEvent Wake { get; } = new(false);
    }
}
