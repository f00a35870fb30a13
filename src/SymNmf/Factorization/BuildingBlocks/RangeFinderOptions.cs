namespace SymNmf;

/// <summary>The settings of the randomized range finder.</summary>
public sealed record RangeFinderOptions : ComputeOptions
{
    /// <inheritdoc cref="SymNmfOptions.Oversampling"/>
    public int? Oversampling { get; init; }

    /// <inheritdoc cref="SymNmfOptions.PowerIterations"/>
    public int? PowerIterations { get; init; }

    /// <inheritdoc cref="SymNmfOptions.PowerRule"/>
    public PowerRule PowerRule { get; init; }
}
