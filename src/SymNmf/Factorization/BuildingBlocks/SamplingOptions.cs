namespace SymNmf;

/// <summary>The settings of hybrid leverage-score sampling.</summary>
public sealed record SamplingOptions : ComputeOptions
{
    /// <summary>s, the number of samples. The default is 5% of the rows, and at least 20 times the columns.</summary>
    public int? Samples { get; init; }

    /// <inheritdoc cref="SymNmfOptions.Tau"/>
    public double? Tau { get; init; }
}
