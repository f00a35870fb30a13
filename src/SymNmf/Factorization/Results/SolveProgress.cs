namespace SymNmf;

/// <summary>What <see cref="SymNmfOptions.Progress"/> is told. It is valid only during the call.</summary>
public readonly unsafe ref struct SolveProgress
{
    private readonly void* current;
    private readonly void* best;
    private readonly int rows;
    private readonly int rank;
    private readonly Type? elementType;
    private readonly ISparseProgress? sparse;

    internal SolveProgress(
        IterationRecord record, FactorFit bestFit, void* current, void* best, int rows, int rank, Type elementType)
    {
        (Record, BestFit) = (record, bestFit);
        this.current = current;
        this.best = best;
        (this.rows, this.rank, this.elementType) = (rows, rank, elementType);
    }

    internal SolveProgress(IterationRecord record, FactorFit bestFit, ISparseProgress sparse, Type elementType) =>
        (Record, BestFit, this.sparse, this.elementType) = (record, bestFit, sparse, elementType);

    /// <summary>The iteration that has just ended.</summary>
    public IterationRecord Record { get; }

    /// <summary>
    /// The fit of <see cref="GetBestFactor"/>, or the default before the first iteration. Save a
    /// checkpoint only if this beats the fit of the last one, since iterations and restarts can lose ground.
    /// </summary>
    public FactorFit BestFit { get; }

    /// <summary>
    /// The current H, in the solver's own memory, or written out if it is sparse. Copy it to keep it.
    /// </summary>
    /// <typeparam name="T">The precision of the solve.</typeparam>
    public ReadOnlyMatrixSpan<T> GetFactor<T>() where T : unmanaged => View<T>(isBest: false);

    /// <summary>The best H at hand, which may be that of an earlier restart. Copy it to keep it.</summary>
    /// <typeparam name="T">The precision of the solve.</typeparam>
    public ReadOnlyMatrixSpan<T> GetBestFactor<T>() where T : unmanaged => View<T>(isBest: true);

    /// <summary>A copy of the best H to keep, as for a checkpoint. It is sparse if the solver's factor is.</summary>
    /// <typeparam name="T">The precision of the solve.</typeparam>
    public StoredMatrix<T> CopyBestFactor<T>() where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireType<T>();
        return (StoredMatrix<T>?)sparse?.CopyBest() ?? RowMajorMatrix<T>.CopyOf(new((T*)best, rows, rank));
    }

    private ReadOnlyMatrixSpan<T> View<T>(bool isBest) where T : unmanaged
    {
        RequireType<T>();
        if (sparse is null)
            return new(ref *(T*)(isBest ? best : current), rows, rank);
        var values = (LargeArray<T>)sparse.WriteOut(isBest, out int height, out int width);
        return new(ref values.First, height, width);
    }

    private void RequireType<T>()
    {
        if (typeof(T) != elementType)
            throw new InvalidOperationException($"The factor holds {elementType?.Name}, not {typeof(T).Name}.");
    }
}

/// <summary>A solver whose factor is sparse, and is copied only if an observer asks.</summary>
internal interface ISparseProgress
{
    /// <summary>A <see cref="CsrMatrix{T}"/>.</summary>
    object CopyBest();

    /// <summary>A <see cref="LargeArray{T}"/> of all entries, row after row.</summary>
    object WriteOut(bool isBest, out int rows, out int columns);
}
