namespace SymNmf.Factorization;

/// <summary>What an update rule says of itself, for a host that refuses or advises before it has a matrix.</summary>
/// <param name="HasOneFactor">
/// It works on H alone, so it takes no α, no rectangular matrix and no sketch of a least-squares half-step.
/// </param>
/// <param name="NeedsWholeMatrix">It cannot run across processes.</param>
internal readonly record struct RuleTraits(bool HasOneFactor, bool NeedsWholeMatrix)
{
    public static RuleTraits Of(UpdateRule rule)
    {
        IStepper<double> stepper = Steppers<double>.Create(rule);
        return new(stepper.SingleFactorName is not null, stepper.NeedsWholeMatrix);
    }
}
