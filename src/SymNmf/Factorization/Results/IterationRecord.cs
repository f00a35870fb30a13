namespace SymNmf;

/// <summary>The state of a solve after one iteration. The three work times cover the span since the previous record.</summary>
public readonly record struct IterationRecord
{
    /// <summary>Which of the <see cref="SymNmfOptions.Restarts"/> this is, from 0.</summary>
    public int Run { get; init; }

    /// <summary>The iterations done in this run. The start is 0, and refinement begins by repeating the sketch's last number.</summary>
    public int Iteration { get; init; }

    /// <summary>Whether the iteration used a sketch, in which case <see cref="Residual"/> is the sketch's estimate.</summary>
    public bool IsSketched { get; init; }

    /// <summary>‖X − HHᵀ‖ / ‖X‖.</summary>
    public double Residual { get; init; }

    /// <summary>The time since the solve began.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>The time in products with X or its sketch.</summary>
    public TimeSpan ProductTime { get; init; }

    /// <summary>The time in the update rule, Gram matrices and the stopping test.</summary>
    public TimeSpan UpdateTime { get; init; }

    /// <summary>The time in leverage scores and drawing samples.</summary>
    public TimeSpan SamplingTime { get; init; }

    /// <summary>Under leverage-score sampling, the share of the latest sample that was taken outright; otherwise 0.</summary>
    public double DeterministicSampleShare { get; init; }

    /// <summary>Under leverage-score sampling, the share of the leverage that those rows hold; otherwise 0.</summary>
    public double DeterministicMassShare { get; init; }
}
