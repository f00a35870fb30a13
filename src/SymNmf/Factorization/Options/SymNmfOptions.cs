namespace SymNmf;

/// <summary>
/// How to factor. The defaults are the fastest way we know to a good answer. Naming both <see cref="Update"/> and
/// <see cref="Sketch"/> gives the textbook method, iterate for iterate.
/// </summary>
public sealed record SymNmfOptions : ComputeOptions
{
    /// <summary>How a factor is improved in each iteration.</summary>
    public UpdateRule Update { get; init; }

    /// <summary>What stands in for X in the first iterations.</summary>
    public SketchMethod Sketch { get; init; }

    /// <summary>Whether iterations on X itself follow a sketch. The sketch then gets at most half of <see cref="MaxIterations"/>.</summary>
    public bool Refine { get; init; } = true;

    /// <summary>Where the factor starts.</summary>
    public StartMethod Start { get; init; }

    /// <summary>When to stop.</summary>
    public StopRule Stop { get; init; }

    /// <summary>The stopping rule's threshold. Zero runs to <see cref="MaxIterations"/>.</summary>
    public double Tolerance { get; init; } = 1e-4;

    /// <summary>The most iterations in one run, on the sketch and on X together.</summary>
    public int MaxIterations { get; init; } = 500;

    /// <summary>The time after which a solve returns what it has.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The number of runs, of which the best is kept. They share one sketch, and those after the first start at random.</summary>
    public int Restarts { get; init; } = 1;

    /// <summary>The weight α that pulls the two alternating factors together. The default is the largest entry of X, raised outside the textbook methods if they stay apart.</summary>
    public double? Alpha { get; init; }

    /// <summary>ρ, the columns of a low-rank sketch beyond the rank. The default is twice the rank.</summary>
    public int? Oversampling { get; init; }

    /// <summary>The power steps of a low-rank sketch. By default <see cref="PowerRule"/> decides.</summary>
    public int? PowerIterations { get; init; }

    /// <summary>When to stop taking power steps, if their number is not given.</summary>
    public PowerRule PowerRule { get; init; }

    /// <summary>s, the rows sampled in each half-step. The default is 5% of them, and at least 20 times the rank.</summary>
    public int? Samples { get; init; }

    /// <summary>τ: rows with at least this share of the leverage are always taken. The default is 1/s, and 1 is plain sampling.</summary>
    public double? Tau { get; init; }

    /// <summary>The most bytes that the matrix and the solve may take together. The default is what the process may use.</summary>
    public new long? MemoryLimit { get => base.MemoryLimit; init => base.MemoryLimit = value; }

    /// <summary>Called after each iteration, on the thread that called the solver. An exception ends the solve and reaches that caller.</summary>
    public Action<SolveProgress>? Progress { get; init; }
}
