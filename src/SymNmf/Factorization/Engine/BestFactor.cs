namespace SymNmf.Factorization;

/// <summary>Owns the best whole factor so far. Results, progress and checkpoints all read it here.</summary>
/// <remarks>
/// A run publishes a block once it is whole, and until it has published another, writes only to other blocks. Nothing
/// is published after an interruption, and nothing is written either, since jobs then skip their pieces. So all work
/// may be torn at any point, except the few passes here that turn the published block into the result.
/// </remarks>
internal sealed unsafe class BestFactor<T>(Executor executor) where T : unmanaged, IFloatingPointIeee754<T>
{
    private MatrixView<T> outputH;
    private MatrixView<T> outputW;
    private FactorFit kept;
    private bool isKeptImproved;

    // The running run's block, and its half-step for as long as that holds the true product with it.
    private MatrixView<T>? published;
    private HalfStep<T>? product;

    /// <summary>c for the published factor, or for an earlier one; −∞ if nothing has been measured.</summary>
    public double Explained { get; private set; }

    /// <summary>Whether c was measured for this very factor against X itself.</summary>
    public bool IsExact { get; private set; }

    /// <summary>Begins a solve. A warm start is checked whole, since it is a result from this moment on.</summary>
    public void Begin(in SolveRequest<T> request)
    {
        (outputH, outputW, kept, isKeptImproved) = (request.H, request.W, default, false);
        Discard();
        if (request.Start is not { } start)
            return;
        using Interruption.Suspension whole = executor.Interruption.Suspend();
        GivenStart<T>.RequireValid(executor, start);
        Publish(start);
    }

    /// <summary>Forgets the running run's factor.</summary>
    public void Discard() => (published, product, Explained, IsExact) = (null, null, double.NegativeInfinity, false);

    /// <summary>
    /// Publishes a factor whose fit is not known. Publishing the same block again allows an edit that leaves each of
    /// its rows usable, done or not.
    /// </summary>
    public void Publish(MatrixView<T> factor)
    {
        product = null;
        if (!executor.IsInterrupted)
            (published, IsExact) = (factor, false);
    }

    /// <summary>Publishes a step's fixed factor. A true product gives its fit even after an interruption.</summary>
    public void Publish(in HalfStep<T> step, bool isExact)
    {
        Publish(step.Fixed);
        if (isExact && !executor.IsInterrupted)
            product = step;
    }

    /// <summary>Notes the fit of the published factor.</summary>
    public void Record(double explained, bool isExact)
    {
        if (!executor.IsInterrupted)
            (Explained, IsExact) = (explained, isExact);
    }

    /// <summary>To be called before the product block, or the published factor's Gram matrix, is overwritten.</summary>
    public void ForgetProduct() => product = null;

    /// <summary>Whether a block may be overwritten without loss.</summary>
    public bool IsFree(MatrixView<T> block) =>
        executor.IsInterrupted || block.Length == 0 || published.GetValueOrDefault().Data != block.Data;

    /// <summary>The best factor of this run and the earlier ones. It has no fit while it is a mere start.</summary>
    public (MatrixView<T> Factor, FactorFit Fit) Leader(in Problem<T> problem, int iterations)
    {
        FactorFit fit = Fit(problem);
        if (iterations > 0 && fit.Beats(kept) && published is { } factor)
            return (factor, fit);
        return isKeptImproved ? (outputH, kept) : (published ?? outputH, default);
    }

    /// <summary>Measures the published factor and clears its uncovered rows, if its product is at hand.</summary>
    public void UseProduct(in Problem<T> problem, in Factors<T> factors, bool clearsRows = true)
    {
        if (product is not { } step)
            return;
        using Interruption.Suspension whole = executor.Interruption.Suspend();
        if (!IsExact)
            Record(factors.Measure(executor, step), isExact: true);
        if (clearsRows && problem.IsSymmetric)
            Explained = UncoveredRows<T>.Clear(executor, step, Explained);
        product = null;
    }

    /// <summary>
    /// Ends a run. Unless interrupted, or if it <paramref name="mustMeasure"/>, it takes any product that the true fit
    /// needs. Returns whether the run's factor is the best, and so is now in the caller's memory.
    /// </summary>
    public bool Settle(in Problem<T> problem, in Factors<T> factors, bool mustMeasure, int iterations)
    {
        if (published is not { } factor)
            return false;
        using (executor.Interruption.Suspend(when: mustMeasure))
        {
            if (product is null && !executor.IsInterrupted)
                TakeProduct(problem, factors, factor);
        }

        // Clearing rows costs a Gram matrix, which at a large k is no small overshoot.
        UseProduct(problem, factors, clearsRows: mustMeasure || !executor.IsInterrupted);
        if (!Fit(problem).Beats(kept))
            return false;
        (kept, isKeptImproved) = (Fit(problem), iterations > 0);
        Keep(problem.IsSymmetric ? null : factors.W);
        return true;
    }

    /// <summary>Copies the published factor to the caller's memory, or zeros if there is none. Returns which.</summary>
    public bool Keep(MatrixView<T>? w = null)
    {
        using Interruption.Suspension whole = executor.Interruption.Suspend();
        Tall<T>.Copy(executor, published ?? default, outputH);
        if (w is { } left)
            Tall<T>.Copy(executor, left, outputW);
        return published is not null;
    }

    private FactorFit Fit(in Problem<T> problem) => new(problem.Residual(Explained), isEstimated: !IsExact);

    private void TakeProduct(in Problem<T> problem, in Factors<T> factors, MatrixView<T> factor)
    {
        Tall<T>.Copy(executor, factor, factors.H);
        Tall<T>.Gram(executor, factors.H, factors.H, factors.GramH);
        if (!problem.IsSymmetric)
            Tall<T>.Gram(executor, factors.W, factors.W, factors.GramW);
        HalfStep<T> step = factors.HalfStep(isTransposed: false);
        problem.X.Apply(problem.Backend, step.Fixed, step.Product);
        Publish(step, isExact: true);
    }
}
