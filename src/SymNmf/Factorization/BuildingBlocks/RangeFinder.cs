using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;

// The overloads without a token were released with their optional parameter, which must stay.
#pragma warning disable RS0027

namespace SymNmf;

/// <summary>The randomized range finder, with a fixed or an adaptive number of power steps, and the decompositions built on it.</summary>
public static unsafe class RangeFinder
{
    /// <summary>Finds the dominant range of a symmetric operator. A power step is one product.</summary>
    public static RangeApproximation<T> FindRange<T>(
        SymmetricOperator<T> x, int rank, RangeFinderOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => FindRange(x, rank, options, CancellationToken.None);

    /// <summary>The same, but the token ends it with an <see cref="OperationCanceledException"/>.</summary>
    public static RangeApproximation<T> FindRange<T>(
        SymmetricOperator<T> x, int rank, RangeFinderOptions? options, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T> => Find<T>(x, x, rank, options ?? new(), cancellationToken);

    /// <summary>Finds the dominant range of a rectangular matrix. A power step is two products.</summary>
    public static RangeApproximation<T> FindRange<T>(StoredMatrix<T> x, int rank, RangeFinderOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => FindRange(x, rank, options, CancellationToken.None);

    /// <summary>The same, but the token ends it with an <see cref="OperationCanceledException"/>.</summary>
    public static RangeApproximation<T> FindRange<T>(
        StoredMatrix<T> x, int rank, RangeFinderOptions? options, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var forward = new RectangularOperator<T>(x);
        return Find(forward, forward.Transposed, rank, options ?? new(), cancellationToken);
    }

    /// <summary>Approximates the eigenpairs of largest magnitude, at no more products than finding the range.</summary>
    public static EigenApproximation<T> ApproximateEigenpairs<T>(
        SymmetricOperator<T> x, int rank, RangeFinderOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        ApproximateEigenpairs(x, rank, options, CancellationToken.None);

    /// <summary>The same, but the token ends it with an <see cref="OperationCanceledException"/>.</summary>
    public static EigenApproximation<T> ApproximateEigenpairs<T>(
        SymmetricOperator<T> x, int rank, RangeFinderOptions? options, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var backend = Backend<T>.Create(options);
        var computation = new Computation(backend.Executor, cancellationToken);
        (RangeBasis<T> range, _) = Run(backend, computation, x, x, rank, options ?? new());
        double[] values = new double[range.Basis.Columns];
        fixed (double* data = values)
            range.Diagonalize(backend, data, range.Basis);
        computation.ThrowIfCancelled();
        return new(RowMajorMatrix<T>.CopyOf(range.Basis), values, range.PowerSteps);
    }

    private static RangeApproximation<T> Find<T>(
        IOperator<T> x, IOperator<T> transposed, int rank, RangeFinderOptions options, CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var backend = Backend<T>.Create(options);
        var computation = new Computation(backend.Executor, token);
        (RangeBasis<T> range, double squaredNorm) = Run(backend, computation, x, transposed, rank, options);
        double residual = Math.Sqrt(Math.Max(0, 1 - range.Captured / squaredNorm));
        RowMajorMatrix<T> basis = RowMajorMatrix<T>.CopyOf(range.Basis);
        return new(basis, RowMajorMatrix<T>.CopyOf(range.Product), range.PowerSteps, residual);
    }

    private static (RangeBasis<T> Range, double SquaredNorm) Run<T>(
        Backend<T> backend, Computation computation, IOperator<T> x, IOperator<T> transposed, int rank,
        RangeFinderOptions options) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(x);
        Shape<T> shape = Shape<T>.Of(backend, x, transposed, rank).Serial;
        OptionChecks.RequireRank(rank, shape.Size, "rows or of columns");
        OptionChecks.ValidatePower(options.Oversampling, options.PowerIterations, options.PowerRule);
        int width = RangeBasis<T>.Width(rank, options.Oversampling, shape.Size);

        // The result is a copy of the two blocks.
        Arena arena = backend.Arena;
        double blocks = Sizing.Block<T>((double)x.Rows + transposed.Rows, width);
        arena.HeldBytes = x.Traits.StoredBytes;
        double need = blocks + shape.Total(blocks + RangeBasis<T>.Bytes(shape, width), width);
        arena.Require(need, "The range finder", "Lower the rank or the oversampling.");
        arena.Hold(blocks, "Its result");

        MatrixSummary summary = x.Prepare(backend);
        computation.ThrowIfCancelled();
        OptionChecks.RequireUsable<T>(summary);
        MatrixView<T> basis = arena.Matrix<T>(x.Rows, width), product = arena.Matrix<T>(transposed.Rows, width);
        var range = new RangeBasis<T> { Basis = basis, Product = product };
        RandomKey key = RandomKey.For(options.Seed, RandomPurpose.RangeFinder);
        range.Find(backend, x, transposed, options.PowerIterations, options.PowerRule, summary.SquaredNorm, key);
        computation.ThrowIfCancelled();
        return (range, summary.SquaredNorm);
    }
}
