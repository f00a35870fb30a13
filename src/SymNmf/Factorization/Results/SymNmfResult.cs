namespace SymNmf;

/// <summary>A factorization X ≈ HHᵀ, and the clusters it gives.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class SymNmfResult<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    internal SymNmfResult(RowMajorMatrix<T> factor, SolveSummary summary, IterationRecord[] history) => (Factor, Summary, History) = (factor, summary, history);

    /// <summary>H, n × k and nonnegative.</summary>
    public RowMajorMatrix<T> Factor { get; }

    /// <summary>A copy of each row of H, made as it is read. Serializers write the factor in this form.</summary>
    public IEnumerable<T[]> FactorRows => Enumerable.Range(0, Factor.Rows).Select(row => Factor.Row(row).ToArray());

    /// <summary>How the solve went, and what the automatic choices were.</summary>
    public SolveSummary Summary { get; }

    /// <summary>One record for each iteration of each run.</summary>
    public IReadOnlyList<IterationRecord> History { get; }

    /// <summary>The cluster of each vertex, with sizes and strengths.</summary>
    public ClusterAssignment Clusters => field ??= ClusterAssignment.FromFactor(Factor.AsMatrixSpan());

    /// <summary>The cluster of each vertex, from 0 without gaps, or −1 where no cluster covers it.</summary>
    public int[] Labels => Clusters.Labels;

    /// <inheritdoc cref="SolveSummary.Residual"/>
    public double Residual => Summary.Residual;

    /// <inheritdoc cref="SolveSummary.StopReason"/>
    public StopReason StopReason => Summary.StopReason;
}
