namespace SymNmf.Tests.Support;

internal static unsafe class Allocations
{
    private static readonly long[] Counts = new long[64];
    private static readonly Action<int> Count = worker => Counts[worker] = GC.GetAllocatedBytesForCurrentThread();

    /// <summary>
    /// The fewest bytes that one of several runs allocates on this thread. Compiling, or a collection that another
    /// test causes, can add to one count, but what the work itself allocates is in all of them.
    /// </summary>
    public static long OfSteadyRun(Action work) => Enumerable.Range(0, 6).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });

    /// <summary>The managed bytes allocated so far by the caller and by each of the executor's workers.</summary>
    public static long OfAllThreads(Executor executor)
    {
        OnEveryThread(executor, Count);
        long total = 0;
        for (int worker = 0; worker < executor.Threads; worker++)
            total += Counts[worker];
        return total;
    }

    /// <summary>The memory estimate of a solve, over the workspace and result that it then uses.</summary>
    public static double EstimateOverUse(SymmetricOperator<double> x, int rank, SymNmfOptions options)
    {
        using var solver = new SymNmfSolver<double>(x.Size, rank, options);
        double[] factor = new double[x.Size * rank];
        solver.Solve(x, factor);
        return SymmetricNmf.EstimateMemory(x, rank, options) / (solver.Executor.Arena.PeakBytes + 8.0 * factor.Length);
    }

    public static void OnEveryThread(Executor executor, Action<int> action)
    {
        int absent = executor.Threads;
        executor.ForTasks<double, Rendezvous>(new(action, &absent), executor.Threads, double.MaxValue);
    }

    /// <summary>Holds each thread in its task until all have one.</summary>
    private readonly struct Rendezvous(Action<int> action, int* absent) : IJob<double>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
        {
            action(piece.Worker);
            Interlocked.Decrement(ref *absent);
            while (Volatile.Read(ref *absent) > 0)
                Thread.Yield();
        }
    }
}
