namespace SymNmf.Factorization;

/// <summary>Leading eigenvectors of X, as columns, and their eigenvalues, descending.</summary>
internal readonly unsafe struct Eigenpairs<T>(MatrixView<T> vectors, double* values)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double Tolerance = 1e-3;

    public readonly MatrixView<T> Vectors = vectors;
    public readonly double* Values = values;

    /// <summary>Fills both, as closely as a start needs.</summary>
    public void Find(in Problem<T> problem, long seed)
    {
        (EigenMethod method, int rank) = (problem.Plan.EigenMethod, problem.Plan.Rank);
        RandomKey key = RandomKey.For(seed, RandomPurpose.Eigensolver);
        BlockEigensolver.Solve(
            problem.Backend, problem.X, problem.Summary, method, rank, Tolerance, key, Vectors, Values);
    }
}
