using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Factorization;

internal enum EigenMethod
{
    /// <summary>The fewest products, at the price of six blocks and much work on them.</summary>
    Lobpcg,

    /// <summary>Three blocks, and next to no work between products.</summary>
    Chebyshev,
}

/// <summary>
/// Finds the algebraically largest eigenpairs, loosely. Both methods work on a block, because a single Krylov vector
/// misses the repeated eigenvalues that clustered graphs have.
/// </summary>
internal static unsafe class BlockEigensolver
{
    private const int GuardVectors = 4;

    /// <summary>LOBPCG halves the products, but its work between them costs about as much as 24 more entries in each row per column.</summary>
    public static EigenMethod Prefer(OperatorTraits traits, int count) => traits.EntriesPerRow > 12 * count ? EigenMethod.Lobpcg : EigenMethod.Chebyshev;

    /// <summary>The workspace of <see cref="Solve"/>, beside the vectors.</summary>
    public static double Bytes<T>(in Shape<T> shape, EigenMethod method, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (width == shape.Size)
            return shape.Block(width) + Math.Max(shape.Product(width), RayleighRitz<T>.Bytes(shape, width, 1));
        return method == EigenMethod.Lobpcg ? Lobpcg<T>.Bytes(shape, width) : ChebyshevSubspace<T>.Bytes(shape, width);
    }

    /// <summary>The wanted pairs and a few guards, rounded up where the last cache line of a row has room for more.</summary>
    public static int Width(int count, int size, int elementBytes)
    {
        int perLine = 64 / elementBytes, width = count + GuardVectors, rounded = (width + perLine - 1) / perLine * perLine;
        width = rounded - width <= 4 ? rounded : width;
        return 3 * width >= size ? size : width;
    }

    /// <summary>
    /// Fills <paramref name="vectors"/>, of <see cref="Width"/> columns, and the descending <paramref name="values"/>.
    /// It stops once Σλ₊² over the first <paramref name="count"/> changes by less than the tolerance times its <see cref="Spread"/>.
    /// </summary>
    public static void Solve<T>(
        Backend<T> backend, IOperator<T> x, MatrixSummary summary, EigenMethod method, int count, double tolerance, RandomKey key, MatrixView<T> vectors, double* values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Check.That(vectors.Rows == x.Rows && count <= vectors.Columns);
        using Arena.Scope scope = backend.Arena.Open();
        if (vectors.Columns == backend.Executor.TotalRows(x.Rows))
        {
            // The block spans everything, so one Rayleigh-Ritz step is the whole decomposition.
            SummaryProbe<T>.UnitColumns(backend.Executor, vectors, 0, 1);
            MatrixView<T> image = backend.Arena.Matrix<T>(vectors.Rows, vectors.Columns);
            x.Apply(backend, vectors, image);
            RayleighRitz<T>.Rotate(backend, vectors, image, values);
            return;
        }

        RandomFill<T>.Uniform(backend.Executor, vectors, key, -1, 1);
        if (method == EigenMethod.Lobpcg)
            Lobpcg<T>.Solve(backend, x, count, tolerance, vectors, values);
        else
            ChebyshevSubspace<T>.Solve(backend, x, summary, count, tolerance, key, vectors, values);
    }

    /// <summary>
    /// How far that energy stands above the rest of the block. Progress is judged against this rather than the energy,
    /// since the eigenvalues of a graph of points can all lie within a thousandth of 1. The floor ends the search
    /// when they are all equal.
    /// </summary>
    public static double Spread(double* values, int count, int width)
    {
        double energy = Energy(values, count);
        return Math.Max(energy - count * Energy(values + width - 1, 1), 1e-4 * energy);
    }

    /// <summary>Σλ₊², the most of ‖X‖² that a factor in this span can explain.</summary>
    public static double Energy(double* values, int count)
    {
        double energy = 0;
        for (int index = 0; index < count && values[index] > 0; index++)
            energy += values[index] * values[index];
        return energy;
    }
}
