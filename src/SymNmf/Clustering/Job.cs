using System.Diagnostics;
using System.Globalization;
using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Clustering;

/// <summary>One call of <see cref="Clusterer"/>: what was asked, with the threads and the memory account.</summary>
internal sealed class Job<T> : IDisposable where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly long began = Stopwatch.GetTimestamp();

    public Job(int items, int? clusters, ClusterOptions? options, RowMajorMatrix<T>? start, CancellationToken token)
    {
        (Options, Start, Token) = (options ?? new(), start, token);
        Options.Validate();
        Clusters = clusters ?? start?.Columns;
        if (start is not null && (start.Rows != items || start.Columns != Clusters))
        {
            throw new ArgumentException(
                $"The start is {start.Rows} x {start.Columns}, and must be {items} x {Clusters}.", nameof(start));
        }

        OptionChecks.Validate(Options.Solver, Clusters ?? 1);
        OptionChecks.RequireRank(Clusters ?? 1, items, "vertices");
        if (Options.StartLabels is { } labels)
            Clusters = CheckStartLabels(labels, items);
        Backend = Backend<T>.Create(Options.Solver);
    }

    /// <summary>k, or null if it is to be chosen.</summary>
    public int? Clusters { get; }

    public ClusterOptions Options { get; }

    /// <summary>Whether its graph is added to another, and so may have no edges of its own.</summary>
    public bool IsSupplement { get; init; }

    public RowMajorMatrix<T>? Start { get; }

    public CancellationToken Token { get; }

    public Backend<T> Backend { get; }

    public Executor Executor => Backend.Executor;

    public Arena Arena => Backend.Arena;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    /// <summary>
    /// Whether the method is the caller's choice, and is run just as <see cref="SymmetricNmf"/> runs it.
    /// </summary>
    public bool NamesMethod => Options.NamesMethod || Start is not null;

    /// <summary>Whether the graph is the paper's unless another is asked for, with nothing merged or scaled.</summary>
    public bool KeepsPlainGraph => NamesMethod && Options.Solver.Start != StartMethod.Multilevel;

    public NeighborSearch Search => Options.Search ?? (KeepsPlainGraph ? NeighborSearch.Exact : NeighborSearch.Auto);

    /// <summary>A number for a note, with its noun.</summary>
    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? one + "s")}");

    public Computation Compute() => new(Executor, Token);

    public NeighborTable FindNeighbors(StoredMatrix<T> points, PointMetric metric, int count) =>
        NearestNeighbors.Find(
            Backend, points, metric, count, Search, Options.Solver.Seed, Options.SearchProgress, Token);

    /// <summary>
    /// Options for a call that keeps an account of its own, in which it counts so many of our bytes again.
    /// </summary>
    public TOptions Share<TOptions>(TOptions options, long recountedBytes) where TOptions : ComputeOptions
    {
        ComputeOptions solver = Options.Solver;
        return (TOptions)((ComputeOptions)options with
        {
            Seed = solver.Seed,
            Threads = solver.Threads,
            Backend = solver.Backend,
            NativeLibraryPath = solver.NativeLibraryPath,
            MemoryLimit = Math.Max(Math.Min(Arena.Room + recountedBytes, Arena.Limit), 1),
        });
    }

    public void Dispose() => Backend.Dispose();

    private int CheckStartLabels(IReadOnlyList<int> labels, int items)
    {
        if (NamesMethod)
        {
            throw new ArgumentException(
                "StartLabels are a start for the default method. Name no other method or start.");
        }

        if (labels.Count != items)
            throw new ArgumentException($"There are {labels.Count} start labels for {items} items.");
        int least = labels.Min(), most = labels.Max(), bound = Clusters ?? items;
        if (least < -1 || most < 0 || most >= bound)
        {
            throw new ArgumentException(
                $"The start labels run from {least} to {most}. They must be from -1 to {bound - 1}, and not all -1.");
        }

        return Clusters ?? most + 1;
    }
}
