using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>
/// An update rule as the driver sees it: one iteration, cut in two where the driver tests for convergence. It publishes
/// each whole iterate before it overwrites the one before, and may be interrupted anywhere.
/// </summary>
internal interface IStepper<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The name of a rule that works on H alone, and so has no least-squares half-step; or null.</summary>
    string? SingleFactorName { get; }

    /// <summary>Whether the rule reads all of X at once, and so cannot run across processes.</summary>
    bool NeedsWholeMatrix => false;

    /// <summary>The weight that ties W to H. The driver sets it for each run.</summary>
    double Alpha { get; set; }

    /// <summary>The workspace of an iteration, with a source whose products take so many bytes.</summary>
    double Bytes(in Shape<T> shape, double sourceBytes);

    /// <summary>Throws if the rule cannot serve this problem.</summary>
    void RequireSuited(in Shape<T> shape)
    {
    }

    /// <summary>Says that a start or a sketch has put zeros in the factors, which X may not agree with.</summary>
    void FreeZeros(in Phase<T> phase)
    {
    }

    /// <summary>What it takes from the arena lasts until the phase ends.</summary>
    void Begin(in Phase<T> phase, int iteration);

    /// <summary>Measures H, and leaves XH in the product block. Unless it is the last, it may also get ahead.</summary>
    Reading Measure(in Phase<T> phase, bool isLast);

    /// <summary>Returns true if the rule found itself astray, and spent this iteration on starting afresh.</summary>
    bool TryRepair(in Phase<T> phase, int iteration, in Reading reading, bool hasSettled, double tolerance) => false;

    /// <summary>Completes the iteration.</summary>
    void Advance(in Phase<T> phase);

    /// <summary>Leaves the factor that the phase ends on in H, with its Gram matrix, and published.</summary>
    void End(in Phase<T> phase, StopReason reason)
    {
    }
}
