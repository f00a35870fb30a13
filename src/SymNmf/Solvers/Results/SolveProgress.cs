namespace SymNmf;

/// <summary>What <see cref="SymNmfOptions.Progress"/> is told. It is valid only during the call.</summary>
public readonly unsafe ref struct SolveProgress
{
    private readonly void* current;
    private readonly void* best;
    private readonly int rows;
    private readonly int rank;
    private readonly Type? elementType;

    internal SolveProgress(
        IterationRecord record, FactorFit bestFit, void* current, void* best, int rows, int rank, Type elementType)
    {
        (Record, BestFit) = (record, bestFit);
        this.current = current;
        this.best = best;
        (this.rows, this.rank, this.elementType) = (rows, rank, elementType);
    }

    /// <summary>The iteration that has just ended.</summary>
    public IterationRecord Record { get; }

    /// <summary>
    /// The fit of <see cref="GetBestFactor"/>, or the default before the first iteration. Save a
    /// checkpoint only if this beats the fit of the last one, since iterations and restarts can lose ground.
    /// </summary>
    public FactorFit BestFit { get; }

    /// <summary>The current H, in the solver's own memory. Copy it to keep it.</summary>
    /// <typeparam name="T">The precision of the solve.</typeparam>
    public ReadOnlyMatrixSpan<T> GetFactor<T>() where T : unmanaged => View<T>(current);

    /// <summary>The best H at hand, which may be that of an earlier restart. Copy it to keep it.</summary>
    /// <typeparam name="T">The precision of the solve.</typeparam>
    public ReadOnlyMatrixSpan<T> GetBestFactor<T>() where T : unmanaged => View<T>(best);

    private ReadOnlyMatrixSpan<T> View<T>(void* factor) where T : unmanaged => typeof(T) == elementType
        ? new(ref *(T*)factor, rows, rank)
        : throw new InvalidOperationException($"The factor holds {elementType?.Name}, not {typeof(T).Name}.");
}
