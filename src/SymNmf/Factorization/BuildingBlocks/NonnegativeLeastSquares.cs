using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;

// The overloads without a token were released with their optional parameter, which must stay.
#pragma warning disable RS0027

namespace SymNmf;

/// <summary>
/// min ‖Ax − b‖ over x ≥ 0 for every column b of a dense or sparse B, by block principal pivoting on the normal
/// equations. A is m × k and B is m × r; the result is r × k, one solution in each row.
/// </summary>
public static unsafe class NonnegativeLeastSquares
{
    /// <summary>Solves each problem exactly.</summary>
    /// <exception cref="MatrixEntryException">An entry is not finite.</exception>
    public static RowMajorMatrix<T> Solve<T>(RowMajorMatrix<T> a, StoredMatrix<T> b, ComputeOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => Solve(a, b, options, CancellationToken.None);

    /// <summary>The same, but the token ends it with an <see cref="OperationCanceledException"/>.</summary>
    public static RowMajorMatrix<T> Solve<T>(
        RowMajorMatrix<T> a, StoredMatrix<T> b, ComputeOptions? options, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        SolveRows(a, new RectangularOperator<T>(b).Transposed, options, null, cancellationToken);

    /// <summary>Solves each problem on one hybrid leverage-score sample of the rows.</summary>
    /// <exception cref="MatrixEntryException">An entry is not finite.</exception>
    public static RowMajorMatrix<T> SolveSampled<T>(
        RowMajorMatrix<T> a, StoredMatrix<T> b, SamplingOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => SolveSampled(a, b, options, CancellationToken.None);

    /// <summary>The same, but the token ends it with an <see cref="OperationCanceledException"/>.</summary>
    public static RowMajorMatrix<T> SolveSampled<T>(
        RowMajorMatrix<T> a, StoredMatrix<T> b, SamplingOptions? options, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        SolveRows(a, new RectangularOperator<T>(b).Transposed, options, options ?? new(), cancellationToken);

    /// <summary>Each row of <paramref name="targets"/> is one right-hand side.</summary>
    internal static RowMajorMatrix<T> SolveRows<T>(
        RowMajorMatrix<T> a, RectangularOperator<T> targets, ComputeOptions? options, SamplingOptions? sampling,
        CancellationToken cancellationToken = default) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        int rank = a.Columns;
        OptionChecks.RequireThin(a.Rows, rank);
        OptionChecks.ValidateSampling(sampling?.Samples, sampling?.Tau, rank);
        if (targets.Transposed.Rows != a.Rows)
            throw new ArgumentException($"Each right-hand side has {targets.Transposed.Rows} entries, and the matrix it is fitted with has {a.Rows} rows.");
        using var backend = Backend<T>.Create(options);
        var computation = new Computation(backend.Executor, cancellationToken);
        (Executor executor, Arena arena) = (backend.Executor, backend.Arena);
        arena.HeldBytes = a.StoredBytes + targets.Traits.StoredBytes;
        arena.Hold(Sizing.Block<T>(targets.Rows, rank), "The solutions");
        MatrixSummary left = EntryChecks<T>.Check(executor, a), right = targets.Prepare(backend);
        computation.ThrowIfCancelled();
        OptionChecks.RequireScale<T>(left);
        OptionChecks.RequireScale<T>(right);
        MatrixView<double> gram = arena.Matrix<double>(rank, rank), solutionGram = arena.Matrix<double>(rank, rank);
        MatrixView<T> product = arena.Matrix<T>(targets.Rows, rank);
        RowMajorMatrix<T> solutions = RowMajorMatrix<T>.Allocate(targets.Rows, rank, out MatrixSpan<T> entries);
        fixed (T* data = &a.Values.First, output = &entries.First)
        {
            var view = new MatrixView<T>(data, a.Rows, rank);
            Tall<T>.Gram(executor, view, view, gram);
            if (sampling is null)
            {
                targets.Apply(backend, view, product);
            }
            else
            {
                Tall<T>.Clear(executor, product);
                targets.ApplySampled(backend, Draw(backend, view, gram, sampling), product);
            }

            var update = new FactorUpdate<T> { Factor = new(output, targets.Rows, rank), Product = product };
            update.Run<PivotingRule<T>>(new(executor, gram, Sweeps: 1, Floor: 0), solutionGram);
        }

        GC.KeepAlive(a);
        computation.ThrowIfCancelled();
        return double.IsFinite(SmallMatrix.Trace(solutionGram)) ? solutions : throw NumericFaults.Overflow();
    }

    private static RowSample<T> Draw<T>(Backend<T> backend, MatrixView<T> a, MatrixView<double> gram, SamplingOptions options) where T : unmanaged, IFloatingPointIeee754<T> =>
        HybridDraw<T>.ByLeverage(backend, a, gram, options.Samples, options.Tau, RandomKey.For(options.Seed, RandomPurpose.Sampling)).Gather(backend.Executor, a, gram);
}
