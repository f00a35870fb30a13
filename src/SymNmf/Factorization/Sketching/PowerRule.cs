namespace SymNmf;

/// <summary>When the adaptive range finder stops taking power steps. It takes at most eight.</summary>
public enum PowerRule
{
    /// <summary>When a step adds under 1% to the captured part ‖XQ‖². The test is the same at any size and sparsity.</summary>
    Gain,

    /// <summary>The paper's: when ‖X − QQᵀX‖/‖X‖ falls by under 0.001. On a large sparse graph it fires at once.</summary>
    Residual,
}
