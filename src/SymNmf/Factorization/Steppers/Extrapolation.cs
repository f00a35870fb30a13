namespace SymNmf.Factorization;

/// <summary>
/// The weight β in F ← max(0, F + β(F − F_old)). It grows while the fit improves and is cut when the fit worsens,
/// so that it hovers just under the largest stable value.
/// </summary>
internal struct Extrapolation(bool isEnabled)
{
    private const double Largest = 0.8;
    private const double Step = 0.25;

    private double previous = double.NegativeInfinity;

    public double Weight { get; private set; }

    public void Observe(double explained)
    {
        if (isEnabled && double.IsFinite(previous))
            Weight = explained >= previous ? Math.Min(Largest, Weight + Step) : Weight / 2;
        previous = explained;
    }
}
