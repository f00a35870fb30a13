using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>One solve: what to factor, where to start and where the factors go.</summary>
internal struct SolveRequest<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public IOperator<T> X;

    /// <summary>The same object as <see cref="X"/> for SymNMF.</summary>
    public IOperator<T> Transposed;

    /// <summary>A warm start, which may be the output itself.</summary>
    public MatrixView<T>? Start;
    public MatrixView<T> H;

    /// <summary>For a rectangular matrix only.</summary>
    public MatrixView<T> W;

    /// <summary>
    /// Whether the outputs are a new result. They are then zero to begin with, and an interrupted solve still takes
    /// the one product that gives its true residual.
    /// </summary>
    public bool MakesResult;
}
