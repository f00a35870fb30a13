namespace SymNmf;

/// <summary>A factorization X ≈ WHᵀ of an m × n matrix.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class NmfResult<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    internal NmfResult(RowMajorMatrix<T> w, RowMajorMatrix<T> h, SolveSummary summary, IterationRecord[] history) => (W, H, Summary, History) = (w, h, summary, history);

    /// <summary>W, m × k and nonnegative.</summary>
    public RowMajorMatrix<T> W { get; }

    /// <summary>H, n × k and nonnegative.</summary>
    public RowMajorMatrix<T> H { get; }

    /// <summary>How the solve went, and what the automatic choices were.</summary>
    public SolveSummary Summary { get; }

    /// <summary>One record for each iteration of each run.</summary>
    public IReadOnlyList<IterationRecord> History { get; }

    /// <summary>‖X − WHᵀ‖ / ‖X‖.</summary>
    public double Residual => Summary.Residual;

    /// <inheritdoc cref="SolveSummary.StopReason"/>
    public StopReason StopReason => Summary.StopReason;
}
