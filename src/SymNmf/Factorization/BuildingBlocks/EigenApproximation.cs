namespace SymNmf;

/// <summary>An approximate eigenvalue decomposition X ≈ UΛUᵀ, which holds the eigenvalues of largest magnitude.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class EigenApproximation<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double[] values;

    internal EigenApproximation(RowMajorMatrix<T> vectors, double[] values, int powerIterations) => (Vectors, this.values, PowerIterations) = (vectors, values, powerIterations);

    /// <summary>U, with as many orthonormal columns as the rank and the oversampling together.</summary>
    public RowMajorMatrix<T> Vectors { get; }

    /// <summary>Λ, descending, with negative eigenvalues kept negative.</summary>
    public IReadOnlyList<double> Values => values;

    /// <summary>The power steps taken.</summary>
    public int PowerIterations { get; }

    /// <summary>UΛUᵀ as an operator, to factor at several ranks with one sketch.</summary>
    public SymmetricOperator<T> AsOperator() => LowRankSymmetric.FromFactors(Vectors, values);
}
