using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>The blocks that one run works in.</summary>
internal readonly struct Factors<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly MatrixView<T> H;

    /// <summary>The other factor. A rule that has only one uses it as a spare.</summary>
    public readonly MatrixView<T> W;

    /// <summary>Room for a product with either side of X.</summary>
    public readonly MatrixView<T> Product;

    public readonly MatrixView<double> GramH;
    public readonly MatrixView<double> GramW;

    private readonly MatrixView<double> sourceGram;
    private readonly bool isSymmetric;

    /// <summary>Takes all but H from the caller's arena scope.</summary>
    public Factors(in Problem<T> problem, MatrixView<T> h)
    {
        Arena arena = problem.Arena;
        int rank = h.Columns;
        (H, isSymmetric) = (h, problem.IsSymmetric);

        // The small matrices go between H and the other blocks, whose rows then differ in their low address bits.
        GramH = arena.Matrix<double>(rank, rank);
        GramW = arena.Matrix<double>(rank, rank);
        sourceGram = arena.Matrix<double>(rank, rank);
        W = arena.Matrix<T>(problem.X.Rows, rank);
        Product = arena.Matrix<T>(Math.Max(W.Rows, H.Rows), rank);
    }

    /// <summary>The factor that XH is paired with in the objective: H itself, or W for a rectangular matrix.</summary>
    public MatrixView<T> Partner => isSymmetric ? H : W;

    public static double Bytes(in Shape<T> shape) =>
        Sizing.Block<T>(shape.X.Rows, shape.Rank) + shape.Block(shape.Rank) + 3 * Sizing.Square(shape.Rank);

    public HalfStep<T> HalfStep(bool isTransposed) => new()
    {
        IsTransposed = isTransposed,
        Fixed = isTransposed ? W : H,
        FixedGram = isTransposed ? GramW : GramH,
        Product = Product.Reshape(isTransposed ? H.Rows : W.Rows, H.Columns),
        Gram = sourceGram,
    };

    /// <summary>c = 2⟨XO, O⟩ − ‖OᵀO‖² for the step's fixed factor O, given that inner product.</summary>
    public double Explained(in HalfStep<T> step, double cross)
    {
        double explained = 2 * cross - SmallMatrix.Dot(isSymmetric ? step.FixedGram : GramW, step.FixedGram);
        return double.IsFinite(explained) ? explained : throw NumericFaults.Overflow();
    }

    /// <summary>c from the step's product, or NaN if interrupted. For a rectangular matrix O must be H.</summary>
    public double Measure(Executor executor, in HalfStep<T> step)
    {
        double cross = Tall<T>.Dot(executor, step.Product, isSymmetric ? step.Fixed : W);
        return executor.IsInterrupted ? double.NaN : Explained(step, cross);
    }

    /// <summary>Takes H as a fresh start: W = H for a symmetric matrix, and both Gram matrices are computed.</summary>
    public void Restart(Executor executor)
    {
        Tall<T>.Gram(executor, H, H, GramH);
        if (!isSymmetric)
        {
            Tall<T>.Gram(executor, W, W, GramW);
            return;
        }

        Tall<T>.Copy(executor, H, W);
        SmallMatrix.Copy(executor, GramH, GramW);
    }
}
