using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>An interval that holds the eigenvalues of X.</summary>
internal static unsafe class SpectrumBounds<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = 10;

    public static double Bytes(in Shape<T> shape) => 3 * shape.Block(1) + shape.Product(1);

    /// <summary>The operator's own bound, or else the extreme Ritz values of a few Lanczos steps, widened by their residuals.</summary>
    public static (double Lowest, double Highest) Find(Backend<T> backend, IOperator<T> x, MatrixSummary summary, RandomKey key)
    {
        if (summary.EigenvalueBound is > 0 and double bound)
            return (-bound, bound);
        Executor executor = backend.Executor;
        using Arena.Scope scope = backend.Arena.Open();
        MatrixView<T> current = backend.Arena.Matrix<T>(x.Rows, 1), previous = backend.Arena.ZeroMatrix<T>(x.Rows, 1), next = backend.Arena.Matrix<T>(x.Rows, 1);
        MatrixView<double> tridiagonal = backend.Arena.ZeroMatrix<double>(Steps, Steps);
        RandomFill<T>.Uniform(executor, next, key, -1, 1);
        double length = Math.Sqrt(Tall<T>.Dot(executor, next, next)), norm = Math.Sqrt(summary.SquaredNorm);
        for (int step = 0; step < Steps && (step == 0 || length > 1e3 * Precision<T>.Epsilon * norm); step++)
        {
            if (step > 0)
            {
                tridiagonal[step, step - 1] = tridiagonal[step - 1, step] = length;
                (previous, current) = (current, previous);
            }

            Tall<T>.Combine(executor, current, 1 / length, next, 0, next);
            x.Apply(backend, current, next);
            Tall<T>.Combine(executor, next, 1, next, -length, previous);
            tridiagonal[step, step] = Tall<T>.Dot(executor, next, current);
            Tall<T>.Combine(executor, next, 1, next, -tridiagonal[step, step], current);
            length = Math.Sqrt(Tall<T>.Dot(executor, next, next));
        }

        double* values = stackalloc double[Steps];
        backend.Eigen(tridiagonal, values);
        if (executor.IsInterrupted)
            return (-norm, norm);
        double margin = 0.03 * (values[0] - values[Steps - 1]);
        return (values[Steps - 1] - margin - length * Math.Abs(tridiagonal[Steps - 1, Steps - 1]), values[0] + margin + length * Math.Abs(tridiagonal[Steps - 1, 0]));
    }
}
