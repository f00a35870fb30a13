using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>Leverage scores, and hybrid sampling by them.</summary>
public static unsafe class LeverageSampling
{
    /// <summary>The leverage score of each row of a tall matrix, by Cholesky QR. They sum to its rank.</summary>
    /// <exception cref="MatrixEntryException">An entry is not finite.</exception>
    public static T[] Scores<T>(RowMajorMatrix<T> matrix, ComputeOptions? options = null) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        OptionChecks.RequireThin(matrix.Rows, matrix.Columns);
        using var backend = Backend<T>.Create(options);
        backend.Arena.Hold(matrix.StoredBytes + Sizing.Block<T>(matrix.Rows, 1), "The matrix with its scores");
        OptionChecks.RequireScale<T>(EntryChecks<T>.Check(backend.Executor, matrix));
        MatrixView<double> gram = backend.Arena.Matrix<double>(matrix.Columns, matrix.Columns);
        T* scores = RowLeverage<T>.Allocate(backend.Arena, matrix.Rows);
        fixed (T* data = &matrix.Values.First)
        {
            var view = new MatrixView<T>(data, matrix.Rows, matrix.Columns);
            Tall<T>.Gram(backend.Executor, view, view, gram);
            RowLeverage<T>.Compute(backend, view, gram, scores);
        }

        return new Span<T>(scores, matrix.Rows).ToArray();
    }

    /// <summary>
    /// Takes every row with at least the share τ of the scores, and draws the rest of the samples with replacement
    /// from the other rows, in proportion to their scores.
    /// </summary>
    /// <exception cref="MatrixEntryException">A score is negative or not finite.</exception>
    public static WeightedRows Sample<T>(ReadOnlySpan<T> scores, SamplingOptions? options = null) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Precision<T>.RequireSupported();
        options ??= new();
        OptionChecks.ValidateSampling(options.Samples, options.Tau, 1);
        using var executor = Executor.Create(options);
        executor.Arena.Hold(Sizing.Block<T>(scores.Length, 1), "The list of scores");
        double* totals = stackalloc double[EntryTotals.Count];
        fixed (T* data = scores)
        {
            double total = EntryChecks<T>.Check(executor, new DenseView<T>(new(data, scores.Length, 1)), symmetric: false, totals, refuseNegative: true, "the scores").Sum;
            if (!(total > 0 && double.IsFinite(total)))
                throw new ArgumentException("The scores must have a positive, finite sum.", nameof(scores));

            // Leverage scores sum to the rank, so the sum stands in for it.
            int samples = options.Samples ?? HybridDraw<T>.DefaultSamples(scores.Length, (int)Math.Clamp(Math.Round(total), 1, scores.Length));
            HybridDraw<T> draw = HybridDraw<T>.Draw(executor, data, scores.Length, total, samples, options.Tau, RandomKey.For(options.Seed, RandomPurpose.Sampling));
            double[] weights = Array.ConvertAll(new Span<T>(draw.Weights, draw.Count).ToArray(), Precision<T>.ToDouble);
            return new(new Span<int>(draw.Rows, draw.Count).ToArray(), weights, draw.DeterministicSampleShare, draw.DeterministicMassShare);
        }
    }
}
