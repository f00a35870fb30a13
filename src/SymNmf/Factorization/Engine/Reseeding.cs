using SymNmf.Operators;

namespace SymNmf.Factorization;

/// <summary>
/// Revives a dead column of H. With R = X − HHᵀ and a unit v ≥ 0, the column √(vᵀRv)·v lowers ‖R‖² by (vᵀRv)², so
/// projected power steps on R, from k random vectors at once, look for a v that is worth it.
/// </summary>
internal static unsafe class Reseeding<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int PowerSteps = 16;

    // A column this much weaker than the strongest contributes nothing that the residual could show.
    private const double DeadShare = 1e-8;

    public static double Bytes(in Shape<T> shape) =>
        Sizing.Square(shape.Rank) + Math.Max(shape.Product(shape.Rank), shape.Pass(shape.Rank));

    /// <summary>H must be the published factor. Returns whether it changed; the run then goes on from it.</summary>
    public static bool TryRevive(
        in Problem<T> problem, in Factors<T> factors, BestFactor<T> best, double leastGain, RandomKey key)
    {
        MatrixView<T> h = factors.H, candidates = factors.W, image = factors.Product;
        int dead = FindDead(factors.GramH), rank = h.Columns;
        if (dead < 0)
            return false;

        // The search overwrites the product block.
        best.UseProduct(problem, factors);
        Check.That(best.IsFree(candidates));
        Executor executor = problem.Executor;
        using Arena.Scope scope = executor.Arena.Open();
        MatrixView<double> small = executor.Arena.Matrix<double>(rank, rank);
        RandomFill<T>.Uniform(executor, candidates, key, -1, 1);
        Tall<T>.Combine(executor, candidates, 1, candidates, 0, candidates, clamp: true);
        for (int step = 0; ; step++)
        {
            Normalize(executor, candidates, small);
            problem.X.Apply(problem.Backend, candidates, image);
            Tall<T>.Gram(executor, h, candidates, small);
            SmallVectors.Scale(small.Data, -1, rank * rank);
            Tall<T>.Transform(executor, h, small, image, accumulate: true);
            if (executor.ShouldStop())
                return false;
            if (step == PowerSteps)
                break;

            // Adding the old vector damps the oscillation that negative eigenvalues cause.
            Normalize(executor, image, small);
            Tall<T>.Combine(executor, candidates, 0.5, candidates, 1, image, clamp: true);
        }

        Tall<T>.Gram(executor, candidates, image, small);
        int chosen = 0;
        for (int column = 1; column < rank; column++)
            chosen = small[column, column] > small[chosen, chosen] ? column : chosen;
        double quotient = small[chosen, chosen], gain = quotient * quotient;
        double rounding = 16 * Precision<T>.Epsilon * best.Explained;
        if (executor.IsInterrupted || !(quotient > 0 && gain > Math.Max(leastGain, rounding)))
            return false;
        small.Clear();
        small[chosen, dead] = Math.Sqrt(quotient);
        best.Publish(h);
        Tall<T>.Transform(executor, candidates, small, h, accumulate: true);
        best.Record(best.Explained + gain, isExact: false);
        factors.Restart(executor);
        return true;
    }

    private static int FindDead(MatrixView<double> gram)
    {
        int weakest = 0;
        for (int column = 1; column < gram.Rows; column++)
            weakest = gram[column, column] < gram[weakest, weakest] ? column : weakest;
        return gram[weakest, weakest] <= DeadShare * SmallMatrix.Trace(gram) / gram.Rows ? weakest : -1;
    }

    private static void Normalize(Executor executor, MatrixView<T> block, MatrixView<double> scales)
    {
        Tall<T>.Gram(executor, block, block, scales);
        for (int row = 0; row < scales.Rows; row++)
        {
            double inverse = 1 / Math.Sqrt(scales[row, row]);
            scales.Slice(row, 1).Clear();
            scales[row, row] = T.IsFinite(Precision<T>.From(inverse)) ? inverse : 0;
        }

        Tall<T>.Transform(executor, block, scales, block);
    }
}
