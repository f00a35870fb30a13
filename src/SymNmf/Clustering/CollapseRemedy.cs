using System.Diagnostics;
using SymNmf.Backends;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>
/// The default where the multilevel start cannot go: on products alone, and across ranks. It solves, and if
/// small dangling groups have taken the clusters, solves again with regularised degrees. With ranks, it is collective.
/// </summary>
/// <param name="weights">A, on which results are compared.</param>
/// <param name="ranks">The processes that share the rows, if any.</param>
/// <param name="plan">Says whether the degrees may change.</param>
/// <param name="options">The options of each solve. The time limit covers both.</param>
/// <param name="token">Ends the work with the result so far.</param>
internal sealed unsafe class CollapseRemedy<T>(
    SymmetricOperator<T> weights, RankGroup? ranks, ClusterPlan plan, SymNmfOptions options, CancellationToken token)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The multiple of the mean degree that the second solve adds.</summary>
    public const double Regularization = 1;

    private readonly long began = Stopwatch.GetTimestamp();

    /// <summary>Whether the result is a factor of the regularised matrix.</summary>
    public bool IsRegularized { get; private set; }

    public string Reason => IsRegularized
        ? $"{plan.Reason}. Small groups took the clusters at first, so the degrees were regularised"
        : plan.Reason;

    /// <summary>Factors X, and perhaps what <paramref name="regularize"/> gives.</summary>
    public SymNmfResult<T> Solve(SymmetricOperator<T> x, Func<SymmetricOperator<T>> regularize, int rank)
    {
        SymNmfResult<T> plain = SolveAndSpread(x, rank, options);
        int[] sizes = Sizes(plain, out int[] labels);
        bool isCollapsed = sizes.Min() < plan.Tuning.LargestFloor * sizes.Sum() / rank;
        if (!plan.MayRegularize || !isCollapsed || WasStopped(plain))
            return plain;

        SymNmfOptions again = options with { MemoryLimit = Math.Max(Room(plain), 1), TimeLimit = TimeLeft() };
        SymNmfResult<T> second = SolveAndSpread(regularize(), rank, again);

        // Comparing takes two passes over the matrix, for which a solve that was stopped has no time.
        if (!WasStopped(second))
        {
            int[] secondSizes = Sizes(second, out int[] secondLabels);
            IsRegularized = Modularity(labels, sizes) < 0.95 * Modularity(secondLabels, secondSizes);
        }

        SymNmfResult<T> kept = IsRegularized ? second : plain;
        SolveSummary summary = kept.Summary with
        {
            StopReason = WasStopped(second) ? second.StopReason : kept.StopReason,
            Elapsed = Stopwatch.GetElapsedTime(began),
        };
        return new(kept.Factor, summary, [.. kept.History]);
    }

    private static bool WasStopped(SymNmfResult<T> result) =>
        result.StopReason is StopReason.TimeLimit or StopReason.Cancelled;

    private long Room(SymNmfResult<T> held) =>
        Math.Min(options.MemoryLimit ?? long.MaxValue, MemoryLimit.Bytes) - held.Factor.StoredBytes;

    private TimeSpan? TimeLeft() => options.TimeLimit - Stopwatch.GetElapsedTime(began) is { } left
        ? TimeSpan.FromTicks(Math.Max(left.Ticks, 0))
        : null;

    private Backend<T> CreateBackend()
    {
        var backend = Backend<T>.Create(options);
        backend.Executor.Ranks = ranks;
        return backend;
    }

    /// <summary>The vertices that each column wins, on all ranks together.</summary>
    private int[] Sizes(SymNmfResult<T> result, out int[] columns)
    {
        columns = new int[result.Factor.Rows];
        ClusterAssignment.FindColumns(result.Factor.AsMatrixSpan(), columns);
        double[] sizes = new double[result.Factor.Columns];
        foreach (int column in columns.Where(static column => column >= 0))
            sizes[column]++;
        fixed (double* totals = sizes)
            ranks?.Sum(totals, sizes.Length);
        return Array.ConvertAll(sizes, static size => (int)size);
    }

    /// <summary>Self-edges are left in, since finding those of a custom operator costs n products.</summary>
    private double Modularity(int[] labels, int[] sizes)
    {
        using Backend<T> backend = CreateBackend();
        var products = new GroupProducts<T>(backend, weights, CancellationToken.None);
        return new ClusterAffinities<T>(labels, sizes).Measure(products, new double[labels.Length]).Modularity;
    }

    /// <summary>
    /// A row of H can be zero although its vertex has a path to a cluster. Hop by hop, such a row gets one entry, for
    /// the cluster of its neighbours, and so small that the residual does not change.
    /// </summary>
    private SymNmfResult<T> SolveAndSpread(SymmetricOperator<T> x, int rank, SymNmfOptions chosen)
    {
        SymNmfResult<T> result = SymmetricNmf.Run(x, rank, null, chosen, ranks, token);
        int labelled = Sizes(result, out int[] labels).Sum();
        using Backend<T> backend = CreateBackend();
        if (labelled == backend.Executor.TotalRows(x.Size) || WasStopped(result))
            return result;

        backend.Arena.HeldBytes = x.Traits.StoredBytes + result.Factor.StoredBytes;
        backend.Executor.Interruption.Arm(TimeLeft(), token);
        if (x is BuiltInOperator<T>)
            x.Prepare(backend);
        MatrixView<T> front = backend.Arena.ZeroMatrix<T>(x.Size, rank), pull = backend.Arena.Matrix<T>(x.Size, rank);
        for (int row = 0; row < x.Size; row++)
        {
            if (labels[row] >= 0)
                front[row, labels[row]] = T.One;
        }

        T faint = Precision<T>.From(Precision<T>.Epsilon / backend.Executor.TotalRows(x.Size));
        fixed (T* entries = &result.Factor.Values.First)
        {
            for (double reached = 1; reached > 0;)
            {
                x.Apply(backend, front, pull);
                if (backend.Executor.ShouldStop())
                    break;
                reached = Advance(pull, labels, front, new(entries, x.Size, rank), faint);
                ranks?.Sum(&reached, 1);
            }
        }

        return result;
    }

    [MethodImpl(Jit.Hot)]
    private static int Advance(MatrixView<T> pull, int[] labels, MatrixView<T> front, MatrixView<T> h, T faint)
    {
        int reached = 0;
        for (int row = 0; row < labels.Length; row++)
        {
            if (labels[row] >= 0)
                continue;
            var pulls = new ReadOnlyMatrixSpan<T>(ref *pull.Row(row), 1, h.Columns);
            ClusterAssignment.FindColumns(pulls, labels.AsSpan(row, 1));
            if (labels[row] < 0)
                continue;
            (front[row, labels[row]], h[row, labels[row]]) = (T.One, faint);
            reached++;
        }

        return reached;
    }
}
