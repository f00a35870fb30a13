using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>
/// An operator over stored entries A, or over D^−½ (A − diag A) D^−½ with the scaling applied inside the kernels.
/// The degrees are worked out anew for every solve, since the borrowed values may have changed.
/// </summary>
internal abstract unsafe class StoredOperator<T>(int size, double? regularization) : BuiltInOperator<T>(size) where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>D^−½, if normalised. Solvers that share the operator write the same bits here, so they need no lock.</summary>
    protected LargeArray<T>? Scales { get; } = regularization is null ? null : new(size);

    protected double? Regularization => regularization;

    public bool IsNormalized => Scales is not null;

    /// <summary>The same entries under the normalised cut, with this multiple of the mean degree added to every degree.</summary>
    public abstract StoredOperator<T> Normalize(double degreeRegularization);

    /// <summary>The entries that are not zero, or for a sparse matrix stored. If cancelled, it means nothing.</summary>
    public abstract double CountNonzeros(Executor executor, CancellationToken cancellationToken);

    public void RequireNonnegative()
    {
        using var executor = new Executor(1);
        double* totals = stackalloc double[EntryTotals.Count];
        CheckEntries(executor, totals, refuseNegative: true);
    }

    // The degrees, which may come from a product with ones.
    internal sealed override double PrepareBytes(Sizing sizing) =>
        IsNormalized ? 2 * Sizing.Block<T>(Size, 1) + DegreeBytes(sizing) : 0;

    internal sealed override MatrixSummary Prepare(Backend<T> backend)
    {
        double* totals = stackalloc double[EntryTotals.Count];
        CheckEntries(backend.Executor, totals, refuseNegative: IsNormalized);
        if (!IsNormalized)
            return MatrixSummary.From(totals);
        Refresh(backend);
        ScanScaled(backend.Executor, totals);
        return MatrixSummary.From(totals) with { EigenvalueBound = 1 };
    }

    protected abstract void CheckEntries(Executor executor, double* totals, bool refuseNegative);

    protected abstract void ScanScaled(Executor executor, double* totals);

    protected virtual double DegreeBytes(Sizing sizing) => 0;

    /// <summary>The row sums without the diagonal.</summary>
    protected abstract void ComputeDegrees(Executor executor, MatrixView<T> degrees);

    private protected sealed override void Refresh(Backend<T> backend)
    {
        if (Scales is null)
            return;
        using Arena.Scope scope = backend.Arena.Open();
        MatrixView<T> degrees = backend.Arena.Matrix<T>(Size, 1);
        ComputeDegrees(backend.Executor, degrees);
        fixed (T* scales = &Scales.First)
            DegreeScaling<T>.Compute(backend.Executor, degrees, regularization ?? 0, scales);
    }
}
