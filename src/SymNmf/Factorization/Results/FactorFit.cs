namespace SymNmf;

/// <summary>How well a factor fits, and so whether it is worth saving. The default stands for no factor.</summary>
public readonly record struct FactorFit
{
    private readonly double? residual;

    internal FactorFit(double residual, bool isEstimated) => (this.residual, IsEstimated) = (residual, isEstimated);

    /// <summary>‖X − HHᵀ‖ / ‖X‖, or +∞ for no factor.</summary>
    public double Residual => residual ?? double.PositiveInfinity;

    /// <summary>Whether the residual was measured on a sketch rather than on X.</summary>
    public bool IsEstimated { get; }

    /// <summary>Any factor beats none, a true residual beats an estimate, and otherwise the lower one wins.</summary>
    public bool Beats(FactorFit other) => residual is not null
        && (other.residual is null || (IsEstimated == other.IsEstimated ? residual < other.residual : !IsEstimated));
}
