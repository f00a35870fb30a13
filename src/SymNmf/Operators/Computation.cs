namespace SymNmf.Operators;

/// <summary>The work on one piece of a range.</summary>
internal delegate void PieceAction(in Piece piece);

/// <summary>
/// Threads and workspace for work done once, such as building a graph. Unlike a solve it has no use for a partial
/// result, so every pass ends by throwing if it was cancelled.
/// </summary>
internal readonly struct Computation
{
    private readonly CancellationToken token;

    public Computation(Executor executor, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        (Executor, token) = (executor, cancellationToken);
        executor.Interruption.Arm(null, cancellationToken);
    }

    public Executor Executor { get; }

    public Arena Arena => Executor.Arena;

    public void ThrowIfCancelled() => token.ThrowIfCancellationRequested();

    /// <summary>A copy that counts against the memory limit.</summary>
    public CsrMatrix<T> Transpose<T>(CsrMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Arena.Hold(matrix.TransposeBytes, "The transpose of a sparse matrix");
        return matrix.Transpose(Executor) ?? throw new OperationCanceledException(token);
    }

    /// <inheritdoc cref="Executor.ForRows"/>
    public void ForRows(int rows, double rowWork, PieceAction action, long scratchBytes = 0, Reduction reduction = default)
    {
        Executor.ForRows<double, ActionJob>(new(action), rows, rowWork, scratchBytes, reduction);
        ThrowIfCancelled();
    }

    /// <inheritdoc cref="Executor.ForTasks"/>
    public void ForTasks(int tasks, double work, PieceAction action)
    {
        Executor.ForTasks<double, ActionJob>(new(action), tasks, work);
        ThrowIfCancelled();
    }

    private readonly struct ActionJob(PieceAction action) : IJob<double>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double> => action(in piece);
    }
}
