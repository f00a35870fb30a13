namespace SymNmf;

/// <summary>The QB decomposition X ≈ Q·(XᵀQ)ᵀ.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class RangeApproximation<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    internal RangeApproximation(RowMajorMatrix<T> basis, RowMajorMatrix<T> projection, int powerIterations, double residual) =>
        (Basis, Projection, PowerIterations, Residual) = (basis, projection, powerIterations, residual);

    /// <summary>Q, with as many orthonormal columns as the rank and the oversampling together.</summary>
    public RowMajorMatrix<T> Basis { get; }

    /// <summary>XᵀQ, the transpose of B.</summary>
    public RowMajorMatrix<T> Projection { get; }

    /// <summary>The power steps taken.</summary>
    public int PowerIterations { get; }

    /// <summary>‖X − QQᵀX‖ / ‖X‖.</summary>
    public double Residual { get; }
}
