namespace SymNmf;

/// <summary>What stands in for X in the first iterations.</summary>
public enum SketchMethod
{
    /// <summary>Whatever is fastest for this matrix.</summary>
    Auto,

    /// <summary>Nothing: every iteration uses X.</summary>
    None,

    /// <summary>Low-rank approximate input: an approximate eigenvalue decomposition of X, or for NMF a QB decomposition.</summary>
    Lai,

    /// <summary>As <see cref="Lai"/>, with the Gram matrix projected on the same basis.</summary>
    Compressed,

    /// <summary>Leverage-score sampling: each half-step reads a fresh sample of the rows of X.</summary>
    Lvs,
}

/// <summary>Where the factor starts.</summary>
public enum StartMethod
{
    /// <summary>Spectral, unless both the update rule and the sketch are named, or memory is short.</summary>
    Auto,

    /// <summary>The leading eigenvectors, rotated as near to nonnegative as they go.</summary>
    Spectral,

    /// <summary>Uniform on [0, 2√(mean(X)/k)], as in the paper.</summary>
    Random,

    /// <summary>The caller's factor. Results report this for a warm start; as an option it requires one.</summary>
    Given,

    /// <summary>
    /// Communities of a sparse graph, found by local moving and coarsening and merged to k. Plain iterations can drift
    /// from it to small dangling groups; those of <see cref="Clusterer"/> do not.
    /// </summary>
    Multilevel,
}

/// <summary>When to stop. Here c = ‖X‖² − ‖X − HHᵀ‖² is the part of X explained, and r = ‖X − HHᵀ‖.</summary>
public enum StopRule
{
    /// <summary>When |Δc| &lt; tolerance · min(|c|, r²) four times running, or r is at rounding level.</summary>
    Gain,

    /// <summary>The paper's: when r/‖X‖ falls by less than the tolerance four times running. It stops too early on sparse graphs.</summary>
    Residual,

    /// <summary>When the norm of the projected gradient is below the tolerance times its first value.</summary>
    Gradient,
}
