namespace SymNmf;

/// <summary>How a factor is improved in each iteration.</summary>
public enum UpdateRule
{
    /// <summary>Whatever is fastest; at present HALS with extrapolation, repeated sweeps and re-seeding of dead columns.</summary>
    Auto,

    /// <summary>Hierarchical alternating least squares: one cheap sweep over the columns.</summary>
    Hals,

    /// <summary>Block principal pivoting: each half-step is solved exactly.</summary>
    Bpp,

    /// <summary>Multiplicative updates. They converge slowly, and serve as a baseline.</summary>
    Mu,

    /// <summary>Projected Gauss-Newton with five conjugate-gradient steps: one product an iteration, but not monotone.</summary>
    Pgncg,

    /// <summary>Projected gradient with Barzilai-Borwein steps, as in SNMPBB. It serves for comparisons.</summary>
    Pbb,

    /// <summary>The Newton-like method of Kuang, Ding and Park, for comparisons. It holds two n × n matrices.</summary>
    Newton,
}
