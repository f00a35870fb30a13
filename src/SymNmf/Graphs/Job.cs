using System.Diagnostics;
using System.Globalization;
using SymNmf.Backends;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>What the stages of one call share: its threads, its memory account and its clock.</summary>
internal sealed class Job<T> : IDisposable where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly long began = Stopwatch.GetTimestamp();
    private readonly Deadline? deadline;

    public Job(SymNmfOptions solver, CancellationToken token)
    {
        (Solver, CallerToken, Backend) = (solver, token, Backend<T>.Create(solver));
        deadline = solver.TimeLimit is { } limit ? new(limit, token) : null;
        Token = deadline?.Token ?? token;
    }

    public SymNmfOptions Solver { get; }

    public Action<double>? SearchProgress { get; init; }

    /// <summary>For work that has no use for a partial result: cancelled by the caller or by the time limit.</summary>
    public CancellationToken Token { get; }

    /// <summary>For a solve, which watches <see cref="TimeLeft"/> itself.</summary>
    public CancellationToken CallerToken { get; }

    public Backend<T> Backend { get; }

    public Executor Executor => Backend.Executor;

    public Arena Arena => Backend.Arena;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    public TimeSpan? TimeLeft => Solver.TimeLimit - Elapsed is { } left ? new(Math.Max(left.Ticks, 0)) : null;

    /// <summary>A number for a note, with its noun.</summary>
    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? one + "s")}");

    public Computation Compute() => new(Executor, Token);

    public RandomKey Key(RandomPurpose purpose) => RandomKey.For(Solver.Seed, purpose);

    public NeighborTable FindNeighbors(StoredMatrix<T> points, PointMetric metric, int count, NeighborSearch search) =>
        NearestNeighbors.Find(Backend, points, metric, count, search, Solver.Seed, SearchProgress, Token);

    /// <summary>
    /// Options for a call that keeps an account of its own, in which it counts so many of our bytes again.
    /// </summary>
    public TOptions Share<TOptions>(TOptions options, long recountedBytes) where TOptions : ComputeOptions =>
        (TOptions)((ComputeOptions)options with
        {
            Seed = Solver.Seed,
            Threads = Solver.Threads,
            Backend = Solver.Backend,
            NativeLibraryPath = Solver.NativeLibraryPath,
            MemoryLimit = Math.Max(Math.Min(Arena.Room + recountedBytes, Arena.Limit), 1),
        });

    public void Dispose()
    {
        deadline?.Dispose();
        Backend.Dispose();
    }
}
