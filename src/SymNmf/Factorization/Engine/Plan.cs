namespace SymNmf.Factorization;

/// <summary>The options with every automatic choice made.</summary>
internal readonly record struct Plan
{
    public int Rank { get; init; }

    public UpdateRule Update { get; init; }

    public SketchMethod Sketch { get; init; }

    public StartMethod Start { get; init; }

    public bool Refines { get; init; }

    /// <summary>Whether iterates are extrapolated and half-steps count towards convergence.</summary>
    public bool IsAccelerated { get; init; }

    /// <summary>Whether α may be raised when it fails to hold two factors together.</summary>
    public bool AdaptsAlpha { get; init; }

    public int Sweeps { get; init; }

    /// <summary>l = k + ρ.</summary>
    public int SketchWidth { get; init; }

    /// <summary>Whether the low-rank sketch is the block eigensolver's, which the spectral start needs anyway, rather than the range finder's.</summary>
    public bool SketchesByEigensolver { get; init; }

    public EigenMethod EigenMethod { get; init; }
}
