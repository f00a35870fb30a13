using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;
using SymNmf.Interop;
using SymNmf.Testing;

namespace SymNmf.Tests.Factorization;

[Collection(nameof(RunsAlone))]
public sealed class HostingTests
{
    private static readonly SymmetricOperator<double> Small = Matrices.Planted(90, 3, 1).ToOperator().Normalize();

    [Fact]
    public void Concurrent_solvers_that_share_an_operator_give_the_serial_results()
    {
        SymmetricOperator<double> x = Matrices.LargePlanted<double>(4000, 5, 12, 1);
        double[] Solve(int seed) => SymmetricNmf.Factorize(x, 5, new() { Seed = seed, Threads = 2 }).Factor.ToArray();
        Assert.Equal(Enumerable.Range(0, 12).Select(Solve).ToArray(), Enumerable.Range(0, 12).AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(Solve).ToArray());
    }

    [Fact]
    public void A_second_caller_is_refused_and_disposal_waits_for_the_first()
    {
        SymNmfSolver<double>? solver = null;
        Exception? second = null;
        void Intrude(SolveProgress progress)
        {
            if (progress.Record.Iteration != 0)
                return;
            var thread = new Thread(() => second = Record.Exception(() => solver!.Solve(Small, new double[270])));
            thread.Start();
            thread.Join();
            solver!.Dispose();
        }

        long before = SettledNativeBytes();
        solver = new SymNmfSolver<double>(90, 3, new() { Progress = Intrude });
        double[] factor = new double[270];
        solver.Solve(Small, factor);
        Assert.IsType<InvalidOperationException>(second);
        Assert.Equal(SymmetricNmf.Factorize(Small, 3).Factor.ToArray(), factor);
        Assert.Throws<ObjectDisposedException>(() => solver.Solve(Small, factor));
        Assert.Equal(before, Arena.LiveBytes);
    }

    [Fact]
    public void Failures_in_callbacks_and_operators_reach_the_caller_and_leave_the_solver_usable()
    {
        bool fails = true;
        using var solver = new SymNmfSolver<double>(90, 3, new() { Progress = _ => ObjectDisposedException.ThrowIf(fails, "callback") });
        double[] factor = new double[270];
        Assert.Throws<ObjectDisposedException>(() => solver.Solve(Small, factor));
        fails = false;
        var counted = new CallbackOperator(Small);
        solver.Solve(counted, factor);
        for (int failing = 1; failing <= counted.Products; failing++)
        {
            int products = 0;
            Assert.Throws<TimeoutException>(() => solver.Solve(new CallbackOperator(Small, result => result[5, 0] += ++products == failing ? throw new TimeoutException() : 0), factor));
            products = 0;
            Assert.Throws<ArithmeticException>(() => solver.Solve(new CallbackOperator(Small, result => result[5, 0] += ++products == failing ? double.NaN : 0), factor));
        }

        Assert.Throws<ArgumentException>(() => solver.Solve(Small, new double[269]));
        Assert.Throws<ArgumentException>(() => solver.Solve(Matrices.Cliques(91).ToOperator(), new double[999]));
        solver.Solve(Small, factor);
        Assert.Equal(SymmetricNmf.Factorize(Small, 3).Factor.ToArray(), factor);
    }

    [Fact]
    public void Cancellation_stops_a_job_within_one_piece_on_each_thread()
    {
        using var executor = new Executor(3);
        using var source = new CancellationTokenSource();
        int[] started = [0];
        executor.Interruption.Arm(null, source.Token);
        executor.ForRows<double, CancellingJob>(new(source, started), 1_000_000, 1000);
        Assert.InRange(started[0], 1, 3);
    }

    [Fact]
    public void Idle_workers_sleep_and_a_forgotten_solver_gives_back_its_threads_and_memory()
    {
        long before = SettledNativeBytes();
        Thread[] workers = UseAndForget();
        Assert.Equal(before, SettledNativeBytes());
        Assert.All(workers, worker => Assert.True(worker.Join(TimeSpan.FromSeconds(30))));
    }

    [Fact]
    public void A_solver_reserves_the_workspace_of_its_largest_matrix_if_that_fits()
    {
        SymmetricOperator<double> x = Matrices.LargePlanted<double>(6000, 3, 20, 1);
        long before = SettledNativeBytes();
        using var solver = new SymNmfSolver<double>(6000, 3);
        long reserved = Arena.LiveBytes - before;
        solver.Solve(x, new double[18_000]);
        Assert.InRange(solver.Executor.Arena.PeakBytes, 1, reserved);

        using var unbounded = new SymNmfSolver<double>(int.MaxValue, 3, new() { MemoryLimit = 10_000_000 });
        Assert.Equal(reserved, Arena.LiveBytes - before);
        Assert.True(unbounded.Solve(Small, new double[270]).HasFactor);
    }

    [Fact]
    public void Solves_are_counted_timed_and_traced()
    {
        List<(string Name, double Value, object? Outcome)> measurements = [];
        List<Activity> activities = [];
        using var meters = new MeterListener { InstrumentPublished = (instrument, listener) => { if (instrument.Meter.Name == "SymNmf") listener.EnableMeasurementEvents(instrument); } };
        meters.SetMeasurementEventCallback<long>((instrument, value, tags, _) => measurements.Add((instrument.Name, value, tags[0].Value)));
        meters.SetMeasurementEventCallback<double>((instrument, value, tags, _) => measurements.Add((instrument.Name, value, tags[0].Value)));
        meters.Start();
        using var traces = new ActivityListener { ShouldListenTo = source => source.Name == "SymNmf", Sample = (ref _) => ActivitySamplingResult.AllData, ActivityStopped = activities.Add };
        ActivitySource.AddActivityListener(traces);

        // A warm-up is no work of the host's, and leaves no trace.
        WarmUp.Run<double>(3, new() { Calls = WarmUpCalls.FactorizeSparse, OptimizationTime = TimeSpan.Zero });
        SolveSummary summary = SymmetricNmf.Factorize(Small, 3).Summary;
        Assert.Throws<ArgumentException>(() => SymmetricNmf.Factorize(DenseSymmetric.FromValues(new double[1], 1), 1));
        Assert.Equal([(1, "converged"), (1, "error")], measurements.Where(entry => entry.Name == "symnmf.solves").Select(entry => (entry.Value, (string?)entry.Outcome)));
        Assert.InRange(measurements.First(entry => entry.Name == "symnmf.solve.duration").Value, summary.Elapsed.TotalSeconds, double.MaxValue);
        Assert.Equal(summary.Iterations, activities[0].GetTagItem("symnmf.iterations"));
        Assert.Equal(ActivityStatusCode.Error, activities[1].Status);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_reused_solver_allocates_nothing_on_any_thread(UpdateRule update, SketchMethod sketch) => VerifyNoAllocation(Methods.Of(update, sketch));

    [Theory]
    [InlineData(SketchMethod.Auto)]
    [InlineData(SketchMethod.Lai)]
    [InlineData(SketchMethod.Lvs)]
    public void A_reused_solver_allocates_nothing_on_the_other_backends(SketchMethod sketch)
    {
        VerifyNoAllocation(new() { Sketch = sketch });
        VerifyNoAllocation(new() { Sketch = sketch, Backend = BackendKind.Mkl, NativeLibraryPath = Prerequisite.Mkl() });
        VerifyNoAllocation(new() { Sketch = sketch, Backend = BackendKind.Mkl, NativeLibraryPath = Prerequisite.OpenBlas() });
    }

    [Fact]
    public void Ten_thousand_solves_on_MKL_leak_nothing_and_leave_its_threads_as_they_were()
    {
        NativeMathLibrary library = NativeLibrarySearch.Find(Prerequisite.Mkl()).Require();
        using ThreadScope hostSetting = library.UseLocalThreads(2);
        int? threads = library.GetThreads();
        SymmetricOperator<double> x = Matrices.Planted(60, 3, 1).ToOperator(sparse: true).Normalize();
        var options = new SymNmfOptions { Backend = BackendKind.Mkl, NativeLibraryPath = library.Path, Sketch = SketchMethod.Lai, MaxIterations = 4 };
        long arenas = SettledNativeBytes(), leastGrowth = long.MaxValue;
        for (int window = 0; window < 10; window++)
        {
            long heap = NativeHeap.BytesInUse();
            for (int solve = 0; solve < 1000; solve++)
                Assert.True(SymmetricNmf.Factorize(x, 3, options).Summary.NativeOperations.HasFlag(NativeOperations.SparseProducts));
            leastGrowth = Math.Min(leastGrowth, NativeHeap.BytesInUse() - heap);
        }

        // The JIT grows the heap now and then. A leak would grow it in every window, by 32 bytes a solve or more.
        Assert.InRange(leastGrowth, long.MinValue, 16_000);
        Assert.Equal((0, 0, 0, arenas, threads), (library.Live.SparseMatrices, library.Live.PinnedMatrices, library.Live.Streams, Arena.LiveBytes, library.GetThreads()));
    }

    [Fact]
    public void OpenBLAS_keeps_the_hosts_thread_count_through_concurrent_solves()
    {
        NativeMathLibrary library = NativeLibrarySearch.Find(Prerequisite.OpenBlas()).Require();
        using ThreadScope hostSetting = library.UseProcessThreads(2);
        Parallel.For(0, 40, _ => SymmetricNmf.Factorize(Small, 3, new() { Backend = BackendKind.Mkl, NativeLibraryPath = library.Path }));
        Assert.Equal(2, library.GetThreads());
    }

    [Theory]
    [InlineData(3, NativeOperations.None)]
    [InlineData(60, NativeOperations.Factorizations)]
    public void The_automatic_backend_gives_MKL_only_large_factorizations(int rank, NativeOperations expected)
    {
        SymmetricOperator<double> x = Matrices.Planted(400, 3, 1).ToOperator();
        var options = new SymNmfOptions { Sketch = SketchMethod.Lai, Update = UpdateRule.Hals, MaxIterations = 4 };
        SymNmfResult<double> result = SymmetricNmf.Factorize(x, rank, options with { NativeLibraryPath = Prerequisite.Mkl() });
        Assert.Equal(expected, result.Summary.NativeOperations);
        Assert.Equal(SymmetricNmf.Factorize(x, rank, options with { Backend = BackendKind.Managed }).Residual, result.Residual, 1e-9);
    }

    [Theory]
    [InlineData(BackendKind.Auto)]
    [InlineData(BackendKind.Mkl)]
    public void A_named_library_that_is_missing_is_an_error_and_not_a_silent_fallback(BackendKind backend)
    {
        string path = Path.Join(AppContext.BaseDirectory, "absent-library");
        Assert.Contains(path, Assert.Throws<NativeLibraryNotFoundException>(() => SymmetricNmf.Factorize(Small, 3, new() { Backend = backend, NativeLibraryPath = path })).Message);
    }

    private static void VerifyNoAllocation(SymNmfOptions options)
    {
        SymmetricOperator<double>[] operators = [Small, Larger.Value[0], Larger.Value[1], options.Sketch == SketchMethod.Lvs ? Small : new CallbackOperator(Small)];
        int reports = 0;
        using var solver = new SymNmfSolver<double>(6000, 3, options with { Threads = 3, MaxIterations = 6, Restarts = 2, TimeLimit = TimeSpan.FromHours(1), Progress = _ => reports++ });
        using var source = new CancellationTokenSource();
        double[] factor = new double[18_000];
        long SolveAll()
        {
            long before = Allocations.OfAllThreads(solver.Executor);
            foreach (SymmetricOperator<double> x in operators)
            {
                solver.Solve(x, factor, source.Token);
                solver.SolveWarm(x, factor, source.Token);
                solver.SolveWarm(x, factor, new CancellationToken(canceled: true));
            }

            return Allocations.OfAllThreads(solver.Executor) - before;
        }

        // A background collection that other tests began would add each thread's unused buffer to its count.
        GC.Collect();
        SolveAll();
        Assert.Equal(0, SolveAll());
        Assert.NotEqual(0, reports);
    }

    private static Lazy<SymmetricOperator<double>[]> Larger { get; } = new(() => [Matrices.LargePlanted<double>(6000, 3, 20, 1), Matrices.Planted(600, 3, 1).ToOperator()]);

    private static long SettledNativeBytes()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return Arena.LiveBytes;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Thread[] UseAndForget()
    {
        var solver = new SymNmfSolver<double>(90, 3, new() { Threads = 4 });
        solver.Solve(Small, new double[270]);
        var threads = new Thread[4];
        Allocations.OnEveryThread(solver.Executor, worker => threads[worker] = Thread.CurrentThread);
        Thread[] workers = threads[1..];
        Assert.True(SpinWait.SpinUntil(() => workers.All(worker => worker.ThreadState.HasFlag(System.Threading.ThreadState.WaitSleepJoin)), TimeSpan.FromSeconds(30)));
        GC.KeepAlive(solver);
        return workers;
    }

    private readonly struct CancellingJob(CancellationTokenSource source, int[] started) : IJob<double>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
        {
            source.Cancel();
            Interlocked.Increment(ref started[0]);
        }
    }
}
