namespace SymNmf.Factorization;

/// <summary>The list of update rules.</summary>
internal static class Steppers<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static IStepper<T> Create(UpdateRule rule) => rule switch
    {
        UpdateRule.Auto or UpdateRule.Hals => new AlternatingStepper<HalsRule<T>, T>(),
        UpdateRule.Bpp => new AlternatingStepper<PivotingRule<T>, T>(),
        UpdateRule.Mu => new AlternatingStepper<MultiplicativeRule<T>, T>(),
        UpdateRule.Pgncg => new GaussNewtonStepper<T>(),
        UpdateRule.Pbb => new AlternatingStepper<BarzilaiBorweinRule<T>, T>(),
        UpdateRule.Newton => new NewtonStepper<T>(),
        _ => throw OptionChecks.Undefined("update rule", (int)rule),
    };
}
