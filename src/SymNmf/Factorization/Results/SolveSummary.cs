namespace SymNmf;

/// <summary>How a solve went, and what the automatic choices were.</summary>
public readonly record struct SolveSummary
{
    // One more than the reason, so that a default summary does not read as converged.
    private readonly int reason;

    /// <summary>
    /// Whether there is a factor. There is none if the solve was stopped before its start had learnt anything about X;
    /// H is then zero, and every label is −1.
    /// </summary>
    public bool HasFactor { get; init; }

    /// <summary>‖X − HHᵀ‖ / ‖X‖ for the factor returned, against X itself and never a sketch.</summary>
    public double Residual { get; init; }

    /// <summary>
    /// Whether <see cref="Residual"/> is an estimate: either ‖X‖ is one, or a <see cref="SymNmfSolver{T}"/> was
    /// interrupted before it had a product with X. With nothing to estimate from, the residual is +∞.
    /// </summary>
    public bool IsResidualEstimated { get; init; }

    /// <summary>Why the solve ended. In a default summary it is −1, which is none of the reasons.</summary>
    public StopReason StopReason
    {
        get => (StopReason)(reason - 1);
        init => reason = (int)value + 1;
    }

    /// <summary>The iterations of the run that was kept, on the sketch and on X together.</summary>
    public int Iterations { get; init; }

    /// <summary>Which of the <see cref="SymNmfOptions.Restarts"/> was kept, from 0.</summary>
    public int BestRun { get; init; }

    /// <summary>The update rule that ran.</summary>
    public UpdateRule Update { get; init; }

    /// <summary>The sketch that ran.</summary>
    public SketchMethod Sketch { get; init; }

    /// <summary>The start of the run that was kept.</summary>
    public StartMethod Start { get; init; }

    /// <summary>Whether iterates were extrapolated, as <see cref="UpdateRule.Auto"/> does.</summary>
    public bool IsAccelerated { get; init; }

    /// <summary>The regularisation that the run ended with.</summary>
    public double Alpha { get; init; }

    /// <summary>The native library that served anything: "MKL", "OpenBLAS" or, for another, "BLAS"; or null.</summary>
    public string? NativeLibrary { get; init; }

    /// <summary>
    /// The option that would ask for what ran: <see cref="BackendKind.Mkl"/> if any native library served anything, and
    /// otherwise <see cref="BackendKind.Managed"/>. <see cref="NativeLibrary"/> names the library.
    /// </summary>
    public BackendKind Backend => NativeOperations == NativeOperations.None ? BackendKind.Managed : BackendKind.Mkl;

    /// <summary>What a native library served.</summary>
    public NativeOperations NativeOperations { get; init; }

    /// <summary>Under <see cref="BackendKind.Mkl"/>, what the library lacks and so was left to our kernels.</summary>
    public NativeOperations MissingNativeOperations { get; init; }

    /// <summary>The time of the whole solve.</summary>
    public TimeSpan Elapsed { get; init; }
}
