using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>Symmetric nonnegative matrix factorization, X ≈ HHᵀ with H ≥ 0, in one call. For many solves, keep a <see cref="SymNmfSolver{T}"/>.</summary>
public static unsafe class SymmetricNmf
{
    /// <summary>
    /// Factors <paramref name="x"/>. Cancellation and the time limit do not throw: they return the factor so far,
    /// after the one product that its true residual may still need.
    /// </summary>
    /// <exception cref="ArgumentException">The matrix is empty, zero or not finite, or the rank or an option is out of range.</exception>
    /// <exception cref="InsufficientMemoryException">The solve would not fit in memory.</exception>
    public static SymNmfResult<T> Factorize<T>(SymmetricOperator<T> x, int rank, SymNmfOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T> => Run(x, rank, null, options ?? new(), null, cancellationToken);

    /// <summary>As <see cref="Factorize"/>, but from a given nonnegative n × k factor, which is not written to.</summary>
    /// <exception cref="MatrixEntryException">An entry of the start is negative or not finite.</exception>
    public static SymNmfResult<T> FactorizeWarm<T>(SymmetricOperator<T> x, RowMajorMatrix<T> start, SymNmfOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(start);
        return Run(x, start.Columns, start, options ?? new(), null, cancellationToken);
    }

    /// <summary>The bytes that <see cref="Factorize"/> will need beside the matrix, its result included.</summary>
    public static long EstimateMemory<T>(SymmetricOperator<T> x, int rank, SymNmfOptions? options = null) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(x);
        options ??= new();
        var parts = new Parts<T>(options, rank);
        OptionChecks.RequireRank(rank, x.Size, "vertices");
        var sizing = new Sizing(options.Threads ?? Environment.ProcessorCount, options.Backend == BackendKind.Mkl);
        var shape = new Shape<T>(x, x, x.Size, rank, sizing);
        long resultBytes = (long)x.Size * rank * sizeof(T);
        double room = MemoryLimit.Of(options) - x.Traits.StoredBytes - resultBytes;
        (Plan plan, double excess) = Planner<T>.Choose(parts, shape, isWarm: false, room);
        double preparing = x.PrepareBytesWithin(sizing, room) + sizing.Sundries(x.Size, rank);
        double wanted = Math.Max(preparing, Engine<T>.Bytes(parts, shape, plan));

        // Threads give up their scratch before the limit is passed.
        return resultBytes + (long)Math.Min(Math.Ceiling(excess > 0 ? room + excess : Math.Min(wanted, room)), 4e18);
    }

    /// <summary>Suggests a rank from the gaps between the leading eigenvalues.</summary>
    /// <param name="x">The matrix to be factored.</param>
    /// <param name="maxRank">The largest rank to consider. The time grows with it.</param>
    /// <param name="options">The seed, threads, backend and memory limit.</param>
    /// <param name="cancellationToken">Ends the search with an <see cref="OperationCanceledException"/>.</param>
    public static RankSuggestion SuggestRank<T>(SymmetricOperator<T> x, int maxRank = 40, ComputeOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxRank, 1);
        using var backend = Backend<T>.Create(options);
        return RankSuggestion.Find(backend, x, maxRank, options?.Seed ?? 0, cancellationToken);
    }

    /// <summary>The rows of H for new vertices, with H fixed: each minimises ‖s − Hh‖ over h ≥ 0.</summary>
    /// <param name="factor">H, n × k.</param>
    /// <param name="similarities">One row s for each new vertex: its similarity to each of the n old ones, scaled as the matrix that was factored.</param>
    /// <param name="options">The threads and backend.</param>
    public static RowMajorMatrix<T> Memberships<T>(RowMajorMatrix<T> factor, StoredMatrix<T> similarities, ComputeOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var rows = NonnegativeLeastSquares.SolveRows(factor, new RectangularOperator<T>(similarities), options, null);
        rows.FittedColumns = ClusterAssignment.FromFactor(factor.AsMatrixSpan()).Columns;
        return rows;
    }

    /// <summary>With <paramref name="ranks"/>, the operator, the start and the result hold this rank's rows.</summary>
    internal static SymNmfResult<T> Run<T>(SymmetricOperator<T> x, int rank, RowMajorMatrix<T>? start, SymNmfOptions options, RankGroup? ranks, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(x);
        var parts = new Parts<T>(options, rank);
        if (start is not null && start.Rows != x.Size)
            throw new ArgumentException($"The start has {start.Rows} rows, and the matrix has {x.Size} vertices.");
        using var backend = Backend<T>.Create(options);
        backend.Executor.Ranks = ranks;
        var engine = new Engine<T>(backend, parts, isReused: false);
        Plan plan = engine.MakePlan(x, x, start is not null, (long)x.Size * rank * sizeof(T));
        RowMajorMatrix<T> factor = RowMajorMatrix<T>.Allocate(x.Size, rank, out MatrixSpan<T> entries);
        fixed (T* output = &entries.First, input = &(start ?? factor).Values.First)
        {
            MatrixView<T> h = new(output, x.Size, rank);
            MatrixView<T>? given = start is null ? null : new(input, x.Size, rank);
            var request = new SolveRequest<T> { X = x, Transposed = x, H = h, Start = given, MakesResult = true };
            SolveSummary summary = engine.Solve(request, plan, cancellationToken);
            GC.KeepAlive(start);
            return new(factor, summary, engine.History.ToArray());
        }
    }
}
