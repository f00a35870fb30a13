namespace SymNmf;

/// <summary>A sample of rows with weights such that Σ wᵢ·f(i) is an unbiased estimate of the sum of f over all rows of positive score.</summary>
public sealed class WeightedRows
{
    internal WeightedRows(int[] rows, double[] weights, double deterministicSampleShare, double deterministicMassShare) =>
        (Rows, Weights, DeterministicSampleShare, DeterministicMassShare) = (rows, weights, deterministicSampleShare, deterministicMassShare);

    /// <summary>The distinct rows, ascending.</summary>
    public IReadOnlyList<int> Rows { get; }

    /// <summary>The weight of each. A sketching matrix would hold their square roots.</summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The share of the samples that was taken outright.</summary>
    public double DeterministicSampleShare { get; }

    /// <summary>The share of the scores' sum that those rows hold.</summary>
    public double DeterministicMassShare { get; }
}
