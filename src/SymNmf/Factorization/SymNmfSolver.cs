using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>
/// A solver that keeps its threads and workspace, and allocates no managed memory after its first solve. It serves
/// one caller at a time; use one solver for each concurrent caller. Cancellation and the time limit take effect within
/// one block of rows, and return the last whole iterate rather than throw.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed unsafe class SymNmfSolver<T> : IDisposable where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Busy = 1;
    private const int Disposed = 2;

    private readonly Backend<T> backend;
    private readonly Engine<T> engine;
    private int flags;

    /// <summary>
    /// Starts the threads of a solver for matrices of up to <paramref name="maxVertices"/> vertices, and reserves their
    /// workspace if that fits in the memory limit. The system backs each page when it is first used.
    /// </summary>
    /// <exception cref="ArgumentException">An option is out of range, or two of them do not go together.</exception>
    public SymNmfSolver(int maxVertices, int rank, SymNmfOptions? options = null)
    {
        Options = options ?? new();
        var parts = new Parts<T>(Options, rank);
        OptionChecks.RequireRank(rank, maxVertices, "vertices");
        (MaxVertices, Rank) = (maxVertices, rank);
        backend = Backend<T>.Create(Options);
        engine = new(backend, parts, isReused: true);
        backend.Executor.StartThreads();
        backend.Preload();
        Reserve(parts);
    }

    /// <summary>The most vertices that a matrix may have.</summary>
    public int MaxVertices { get; }

    /// <summary>k, the number of columns of the factor.</summary>
    public int Rank { get; }

    /// <summary>The options of every solve.</summary>
    public SymNmfOptions Options { get; }

    /// <summary>The iterations of the latest solve, until the next one overwrites them. Past 16,384 records, only the last is replaced.</summary>
    public ReadOnlySpan<IterationRecord> History => engine.History;

    internal Executor Executor => backend.Executor;

    /// <summary>Factors <paramref name="x"/>, and writes H, row after row, to the first n × k elements of <paramref name="factor"/>.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, zero, too large or not finite, or the factor is too short.</exception>
    /// <exception cref="InvalidOperationException">Another solve is running on this solver.</exception>
    /// <exception cref="InsufficientMemoryException">The solve would not fit in memory.</exception>
    public SolveSummary Solve(SymmetricOperator<T> x, Span<T> factor, CancellationToken cancellationToken = default) => Run(x, factor, isWarm: false, cancellationToken);

    /// <summary>
    /// As <see cref="Solve"/>, but starting from the H that <paramref name="factor"/> holds, such as that of the matrix before it changed.
    /// If that is all zeros, as before the first solve, it starts afresh.
    /// </summary>
    /// <exception cref="MatrixEntryException">An entry of the start is negative or not finite.</exception>
    public SolveSummary SolveWarm(SymmetricOperator<T> x, Span<T> factor, CancellationToken cancellationToken = default) => Run(x, factor, isWarm: true, cancellationToken);

    /// <summary>Ends the threads and frees the workspace: now, or if a solve is running, when that returns.</summary>
    public void Dispose()
    {
        if (Interlocked.Or(ref flags, Disposed) == 0)
            backend.Dispose();
    }

    /// <summary>A size that does not fit is no error yet, since the matrices that come may be smaller.</summary>
    private void Reserve(Parts<T> parts)
    {
        double most = 0;
        foreach (bool isDense in (ReadOnlySpan<bool>)[false, true])
        {
            var x = new AssumedOperator<T>(MaxVertices, isDense);
            var shape = Shape<T>.Of(backend, x, x, Rank);
            double room = backend.Arena.Room - x.Traits.StoredBytes;
            (Plan plan, double excess) = Planner<T>.Choose(parts, shape, Options.Start == StartMethod.Given, room);
            if (excess <= 0)
                most = Math.Max(most, Engine<T>.Bytes(parts, shape, plan));
        }

        backend.Arena.Reserve((long)most);
    }

    private SolveSummary Run(SymmetricOperator<T> x, Span<T> factor, bool isWarm, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(x);
        int found = Interlocked.CompareExchange(ref flags, Busy, 0);
        ObjectDisposedException.ThrowIf((found & Disposed) != 0, this);
        if (found != 0)
            throw new InvalidOperationException("This solver is already running a solve. Use one solver for each concurrent caller.");
        try
        {
            if (x.Size > MaxVertices)
                throw new ArgumentException($"The matrix has {x.Size} vertices, and this solver was made for at most {MaxVertices}.", nameof(x));
            Bounds.CheckShape(x.Size, Rank, factor.Length);
            isWarm = isWarm && factor[..(x.Size * Rank)].ContainsAnyExcept(T.Zero);
            Plan plan = engine.MakePlan(x, x, isWarm, 0);
            fixed (T* data = factor)
            {
                var h = new MatrixView<T>(data, x.Size, Rank);
                return engine.Solve(new() { X = x, Transposed = x, H = h, Start = isWarm ? h : null }, plan, cancellationToken);
            }
        }
        finally
        {
            if ((Interlocked.And(ref flags, ~Busy) & Disposed) != 0)
                backend.Dispose();
        }
    }
}
