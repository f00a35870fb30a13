using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>One half-step's question: with O fixed, what are XO and OᵀO?</summary>
internal struct HalfStep<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether O is W, so that the product is with Xᵀ.</summary>
    public bool IsTransposed;
    public MatrixView<T> Fixed;

    /// <summary>The exact OᵀO, which the update that made O has left behind.</summary>
    public MatrixView<double> FixedGram;

    public MatrixView<T> Product;
    public MatrixView<double> Gram;

    /// <summary>Set by a source whose product an update must use up, leaving zeros for the next.</summary>
    public bool IsConsumed;

    /// <summary>Set by a source that leaves terms in the product block, for the update to sum.</summary>
    public SortedSample<T> Unsummed;
}

/// <summary>The workspace of a source.</summary>
/// <param name="Step">What one half-step takes.</param>
/// <param name="Kept">What it holds throughout the solve.</param>
/// <param name="Building">What making that takes besides.</param>
internal readonly record struct SourceBytes(double Step, double Kept = 0, double Building = 0);

/// <summary>Where (G, Y) come from. It is all that the exact and the randomized methods differ in.</summary>
internal interface ISource<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether the products are with X itself, so that a fit measured on them is the true one.</summary>
    bool IsExact => false;

    /// <summary>Whether a question always gets the same answer, as gradients and extrapolation need.</summary>
    bool IsRepeatable => true;

    /// <summary>Whether G and Y make sense only together, as the normal equations of a least-squares problem.</summary>
    bool ServesHalfStepsOnly => false;

    /// <summary>Leading eigenpairs of X, if <see cref="Build"/> has found any.</summary>
    Eigenpairs<T>? Eigenpairs => null;

    SourceBytes Bytes(in Shape<T> shape, in Plan plan);

    /// <summary>Throws if the source cannot serve this problem.</summary>
    void RequireSuited(in Shape<T> shape)
    {
    }

    /// <summary>Makes what all the runs of a solve share, in the caller's arena scope.</summary>
    void Build(in Problem<T> problem)
    {
    }

    void Begin(int run)
    {
    }

    /// <summary>Fills the step's product and Gram matrix, without the α terms.</summary>
    void Produce(in Problem<T> problem, ref HalfStep<T> step, SolveLog log);

    /// <summary>The stopping rule for iterations on this source.</summary>
    bool HasSettled(ref Convergence convergence, in Reading reading) => convergence.IsMet(reading);
}
