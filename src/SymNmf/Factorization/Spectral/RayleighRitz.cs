using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>The best approximations to eigenpairs within a basis S that need not be orthonormal or of full rank.</summary>
internal static unsafe class RayleighRitz<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>For a basis of several blocks: its two Gram matrices, the whitening and its factorization.</summary>
    public static double Bytes(in Shape<T> shape, int width, int blocks)
    {
        double order = (double)blocks * width;
        return 3 * Sizing.Square(order) + Orthonormalization<T>.InverseFactorBytes(order) + shape.Pass(width);
    }

    /// <summary>Turns a block and its image under X into Ritz vectors and their image.</summary>
    public static void Rotate(Backend<T> backend, MatrixView<T> vectors, MatrixView<T> image, double* values)
    {
        using Arena.Scope scope = backend.Arena.Open();
        int width = vectors.Columns;
        MatrixView<double> gram = backend.Arena.Matrix<double>(width, width), projected = backend.Arena.Matrix<double>(width, width);
        Tall<T>.Gram(backend.Executor, vectors, vectors, gram);
        Tall<T>.Gram(backend.Executor, vectors, image, projected);
        if (backend.Executor.IsInterrupted)
            return;
        MatrixView<double> rotation = Solve(backend, gram, projected, width, values);
        Tall<T>.Transform(backend.Executor, vectors, rotation, vectors);
        Tall<T>.Transform(backend.Executor, image, rotation, image);
    }

    /// <summary>
    /// The coefficients of the leading <paramref name="count"/> Ritz vectors, from SᵀS and SᵀXS. A slight shift of SᵀS
    /// absorbs a rank deficiency: directions lost to rounding come out short, with values near zero.
    /// </summary>
    public static MatrixView<double> Solve(Backend<T> backend, MatrixView<double> gram, MatrixView<double> projected, int count, double* values)
    {
        Arena arena = backend.Arena;
        int size = gram.Rows;
        MatrixView<double> whitening = arena.Matrix<double>(size, size);
        Orthonormalization<T>.InverseFactor(backend, gram, whitening, out _);
        Executor executor = backend.Executor;
        MatrixView<double> halfReduced = SmallMatrix.Multiply(executor, projected, whitening);
        MatrixView<double> reduced = SmallMatrix.MultiplyTransposed(executor, whitening, halfReduced);
        SmallMatrix.Symmetrize(executor, reduced);
        double* all = arena.Allocate<double>(size);
        backend.Eigen(reduced, all);
        new Span<double>(all, count).CopyTo(new(values, count));
        MatrixView<double> leading = arena.Matrix<double>(size, count);
        SmallMatrix.Copy(executor, reduced, leading);
        return SmallMatrix.Multiply(executor, whitening, leading);
    }
}
