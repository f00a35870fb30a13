namespace SymNmf.Factorization;

/// <summary>Uniform on [0, 2√(mean(X)/k)], so that the product's entries have the mean of X's.</summary>
internal sealed class RandomStart<T> : Start<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public override bool IsInformed => false;

    public static void Fill(in Problem<T> problem, MatrixView<T> factor, long seed, int stream)
    {
        Executor executor = problem.Executor;
        double entries = (double)executor.TotalRows(problem.X.Rows) * executor.TotalRows(problem.Transposed.Rows);

        // Entries of both signs can cancel the sum, and then the norm sets the size.
        double mean = Math.Max(problem.Summary.Sum, 0.1 * Math.Sqrt(problem.Summary.SquaredNorm)) / entries;
        RandomKey key = RandomKey.For(seed, RandomPurpose.Start).Derive(stream);
        RandomFill<T>.Uniform(executor, factor, key, 0, 2 * Math.Sqrt(mean / factor.Columns));
    }

    public override bool TryFill(in Problem<T> problem, in StartInputs<T> inputs, MatrixView<T> h)
    {
        Fill(problem, h, inputs.Seed, inputs.Run);
        return true;
    }
}
