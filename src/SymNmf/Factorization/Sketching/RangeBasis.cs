using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>An orthonormal basis Q of the dominant range of X, with the product XᵀQ. The caller supplies both blocks, which may swap roles.</summary>
internal unsafe struct RangeBasis<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public const int MostAdaptiveSteps = 8;

    public MatrixView<T> Basis;
    public MatrixView<T> Product;
    public int PowerSteps;

    /// <summary>‖XᵀQ‖² = ‖X‖² − ‖X − QQᵀX‖².</summary>
    public double Captured;

    /// <summary>l = k + ρ, with ρ = 2k by default and l at most the matrix's smaller side.</summary>
    public static int Width(int rank, int? oversampling, int size) => (int)Math.Min(rank + (oversampling ?? 2L * rank), size);

    /// <summary>The workspace of <see cref="Find"/> and <see cref="Diagonalize"/>, beside the two blocks.</summary>
    public static double Bytes(in Shape<T> shape, int width)
    {
        double left = Orthonormalization<T>.Bytes(shape.Sizing, shape.X.Rows, width);
        double right = Orthonormalization<T>.Bytes(shape.Sizing, shape.Transposed.Rows, width);
        return Math.Max(Math.Max(left, right), shape.Product(width));
    }

    /// <summary>
    /// The randomized range finder (the paper's RRF, and Ada-RRF when <paramref name="powerSteps"/> is null). A power
    /// step is one product for a symmetric X, which is its own <paramref name="transposed"/>, and two otherwise.
    /// </summary>
    public void Find(Backend<T> backend, IOperator<T> x, IOperator<T> transposed, int? powerSteps, PowerRule rule, double squaredNorm, RandomKey key)
    {
        Executor executor = backend.Executor;
        backend.FillGaussian(Product, key);
        x.Apply(backend, Product, Basis);
        for (; !executor.ShouldStop(); PowerSteps++)
        {
            Orthonormalization<T>.Run(backend, Basis, key.Derive(2 * PowerSteps));
            transposed.Apply(backend, Basis, Product);
            double previous = Captured;
            Captured = Tall<T>.Dot(executor, Product, Product);
            bool hasSettled = powerSteps is null && PowerSteps > 0 && HasSettled(rule, previous, Captured, squaredNorm);
            if (hasSettled || PowerSteps == (powerSteps ?? MostAdaptiveSteps))
                break;
            if (x == transposed)
            {
                (Basis, Product) = (Product, Basis);
                continue;
            }

            Orthonormalization<T>.Run(backend, Product, key.Derive(2 * PowerSteps + 1));
            x.Apply(backend, Product, Basis);
        }
    }

    /// <summary>
    /// The approximate eigenvalue decomposition of a symmetric X: QᵀXQ = VΛVᵀ, and the vectors, which may overwrite either block, are QV. The values
    /// descend and keep their signs.
    /// </summary>
    public readonly void Diagonalize(Backend<T> backend, double* values, MatrixView<T> vectors)
    {
        using Arena.Scope scope = backend.Arena.Open();
        MatrixView<double> projected = backend.Arena.Matrix<double>(Basis.Columns, Basis.Columns);
        Tall<T>.Gram(backend.Executor, Basis, Product, projected);
        if (backend.Executor.IsInterrupted)
            return;
        SmallMatrix.Symmetrize(backend.Executor, projected);
        backend.Eigen(projected, values);
        Tall<T>.Transform(backend.Executor, Basis, projected, vectors);
    }

    private static bool HasSettled(PowerRule rule, double previous, double captured, double squaredNorm) => rule == PowerRule.Gain
        ? captured - previous <= 0.01 * captured
        : Math.Sqrt(Math.Max(0, 1 - previous / squaredNorm)) - Math.Sqrt(Math.Max(0, 1 - captured / squaredNorm)) < 1e-3;
}
