using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>What a start is handed beside the problem.</summary>
/// <param name="Seed">The seed of the solve.</param>
/// <param name="Run">Which of the restarts this is, from 0.</param>
/// <param name="Given">The caller's factor, if any.</param>
/// <param name="Eigenpairs">Leading eigenpairs of X, if a sketch has found them.</param>
internal readonly record struct StartInputs<T>(long Seed, int Run, MatrixView<T>? Given, Eigenpairs<T>? Eigenpairs)
    where T : unmanaged, IFloatingPointIeee754<T>;

/// <summary>A way to fill H before the first iteration. It keeps no state, and may be interrupted anywhere.</summary>
internal abstract class Start<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether the factor says anything about X, so that it is a result even before any iteration.</summary>
    public virtual bool IsInformed => true;

    /// <summary>Whether it clips entries or whole columns to zero, which the iterations must then free.</summary>
    public virtual bool LeavesZeros => false;

    /// <summary>The workspace of <see cref="TryFill"/>, beside H.</summary>
    public virtual double Bytes(in Shape<T> shape, in Plan plan, bool hasEigenpairs) => 0;

    /// <summary>Throws if the start cannot serve this problem.</summary>
    public virtual void RequireSuited(in Shape<T> shape)
    {
    }

    /// <summary>Sets every entry of H. Returns false if it finds nothing, and the run then starts at random.</summary>
    public abstract bool TryFill(in Problem<T> problem, in StartInputs<T> inputs, MatrixView<T> h);
}
