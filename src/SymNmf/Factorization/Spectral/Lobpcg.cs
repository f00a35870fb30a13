using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>LOBPCG (Knyazev, 2001) without a preconditioner: Rayleigh-Ritz on the vectors, their residuals and the last step.</summary>
internal static unsafe class Lobpcg<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostIterations = 100;

    public static double Bytes(in Shape<T> shape, int width) =>
        5 * shape.Block(width) + 4 * Sizing.Square(width)
        + Math.Max(shape.Product(width), RayleighRitz<T>.Bytes(shape, width, 3));

    public static void Solve(Backend<T> backend, IOperator<T> x, int count, double tolerance, MatrixView<T> vectors, double* values)
    {
        Executor executor = backend.Executor;
        Arena arena = backend.Arena;
        int rows = vectors.Rows, width = vectors.Columns;

        // Vectors, residuals and steps, and their images under X.
        MatrixView<T>* basis = stackalloc MatrixView<T>[] { vectors, arena.Matrix<T>(rows, width), arena.Matrix<T>(rows, width) };
        MatrixView<T>* images = stackalloc MatrixView<T>[] { arena.Matrix<T>(rows, width), arena.Matrix<T>(rows, width), arena.Matrix<T>(rows, width) };
        x.Apply(backend, vectors, images[0]);
        RayleighRitz<T>.Rotate(backend, vectors, images[0], values);
        for (int iteration = 0; iteration < MostIterations && !executor.ShouldStop(); iteration++)
        {
            using Arena.Scope scope = arena.Open();
            if (iteration > 1 && executor.ShouldHurry())
                return;
            if (!FindResiduals(backend, vectors, images[0], values, basis[1]))
                return;
            x.Apply(backend, basis[1], images[1]);
            int parts = iteration == 0 ? 2 : 3;
            MatrixView<double> gram = BlockGram(executor, basis, basis, parts), projected = BlockGram(executor, basis, images, parts);
            if (executor.IsInterrupted)
                return;
            double previous = BlockEigensolver.Energy(values, count);
            MatrixView<double> coefficients = RayleighRitz<T>.Solve(backend, gram, projected, width, values);
            Recombine(executor, basis, coefficients, parts);
            double energy = BlockEigensolver.Energy(values, count);
            if (iteration > 0 && energy - previous <= tolerance * BlockEigensolver.Spread(values, count, width))
                return;
            Recombine(executor, images, coefficients, parts);
        }
    }

    /// <summary>R = XV − VΛ with unit columns, leaving out those at rounding level. Returns whether any remain.</summary>
    private static bool FindResiduals(Backend<T> backend, MatrixView<T> vectors, MatrixView<T> image, double* values, MatrixView<T> residuals)
    {
        int width = vectors.Columns;
        MatrixView<double> diagonal = backend.Arena.ZeroMatrix<double>(width, width), gram = backend.Arena.Matrix<double>(width, width);
        for (int index = 0; index < width; index++)
            diagonal[index, index] = -values[index];
        Tall<T>.Copy(backend.Executor, image, residuals);
        Tall<T>.Transform(backend.Executor, vectors, diagonal, residuals, accumulate: true);
        Tall<T>.Gram(backend.Executor, residuals, residuals, gram);
        double noise = 100 * Precision<T>.Epsilon * Math.Max(Math.Abs(values[0]), Math.Abs(values[width - 1]));
        for (int index = 0; index < width; index++)
            diagonal[index, index] = Math.Sqrt(gram[index, index]) > noise ? 1 / Math.Sqrt(gram[index, index]) : 0;
        Tall<T>.Transform(backend.Executor, residuals, diagonal, residuals);
        return SmallMatrix.Trace(diagonal) > 0;
    }

    /// <summary>The symmetric matrix of all leftᵢᵀ · rightⱼ.</summary>
    private static MatrixView<double> BlockGram(Executor executor, MatrixView<T>* left, MatrixView<T>* right, int parts)
    {
        int width = left[0].Columns;
        MatrixView<double> whole = executor.Arena.Matrix<double>(parts * width, parts * width), part = executor.Arena.Matrix<double>(width, width);
        for (int first = 0; first < parts; first++)
        {
            for (int second = first; second < parts; second++)
            {
                Tall<T>.Gram(executor, left[first], right[second], part);
                for (int row = 0; row < width && !executor.IsInterrupted; row++)
                {
                    for (int column = 0; column < width; column++)
                        whole[first * width + row, second * width + column] = whole[second * width + column, first * width + row] = part[row, column];
                }
            }
        }

        return whole;
    }

    /// <summary>P ← R·C_R + P·C_P, then V ← V·C_V + P.</summary>
    private static void Recombine(Executor executor, MatrixView<T>* blocks, MatrixView<double> coefficients, int parts)
    {
        int width = coefficients.Columns;
        if (parts == 3)
            Tall<T>.Transform(executor, blocks[2], coefficients.Slice(2 * width, width), blocks[2]);
        Tall<T>.Transform(executor, blocks[1], coefficients.Slice(width, width), blocks[2], accumulate: parts == 3);
        Tall<T>.Transform(executor, blocks[0], coefficients.Slice(0, width), blocks[0]);
        Tall<T>.Combine(executor, blocks[0], 1, blocks[0], 1, blocks[2]);
    }
}
