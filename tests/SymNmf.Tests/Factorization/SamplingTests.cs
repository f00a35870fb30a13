using SymNmf.Backends;
using SymNmf.Factorization;

namespace SymNmf.Tests.Factorization;

public sealed class SamplingTests
{
    private static Dense WithHeavyRows(int rows, int rank, double weight) => Matrices.Uniform(rows, rank, 1).MapIndexed((row, column, value) => row == 7 * column && column > 0 ? weight : value);

    [Theory]
    [InlineData(null, true)]
    [InlineData(null, false)]
    [InlineData(1.0, true)]
    public unsafe void The_sampled_Gram_matrix_and_product_are_unbiased(double? tau, bool sparse)
    {
        const int Trials = 4000, Samples = 12;
        Dense x = Matrices.Symmetric(80, 1, density: 0.5), o = WithHeavyRows(80, 4, 8), expected = o.TransposeThisAndMultiply(o).Stack(x * o);
        SymmetricOperator<double> candidate = x.ToOperator(sparse);
        using var backend = Backend<double>.Create(null);
        MatrixView<double> factor = backend.Arena.Place<double>(o), exactGram = backend.Arena.Place<double>(o.TransposeThisAndMultiply(o));
        Dense sum = 0 * expected, squares = 0 * expected;
        for (int trial = 0; trial < Trials; trial++)
        {
            using Arena.Scope scope = backend.Arena.Open();
            MatrixView<double> gram = backend.Arena.Matrix<double>(4, 4), product = backend.Arena.ZeroMatrix<double>(80, 4);
            var draw = HybridDraw<double>.ByLeverage(backend, factor, exactGram, Samples, tau, new RandomKey(1).Derive(trial));
            Assert.Equal(tau is null ? 3.0 / Samples : 0, draw.DeterministicSampleShare);
            candidate.ApplySampled(backend, draw.Gather(backend.Executor, factor, gram), product);
            Dense error = gram.ToDense().Stack(product.ToDense()) - expected;
            sum += error;
            squares += error.PointwisePower(2);
        }

        // Each entry's mean error in standard errors. Dividing by s rather than s_R would put these near 40.
        Assert.InRange(sum.PointwiseDivide(squares.PointwiseSqrt()).Enumerate().Max(Math.Abs), 0, 4.5);
    }

    [Fact]
    public void Heavy_rows_are_always_taken_and_the_rest_in_proportion_across_blocks()
    {
        double[] scores = [.. Enumerable.Range(0, 9000).Select(row => row is 5 or 8999 ? 3000 : row % 3 * (row < 4500 ? 1.0 : 2))];
        WeightedRows sample = LeverageSampling.Sample<double>(scores, new() { Samples = 3002 });
        double rest = scores.Sum() - 6000;
        Assert.Equal(2.0 / 3002, sample.DeterministicSampleShare);
        Assert.Equal(6000 / scores.Sum(), sample.DeterministicMassShare, 1e-12);
        Assert.Equal(sample.Rows.Distinct().Order(), sample.Rows);
        Assert.Equal([1, 1], sample.Weights.Where((_, index) => sample.Rows[index] is 5 or 8999));

        // A weight is count / (s_R · p), so the counts come back as whole numbers that add up to s_R.
        (int Row, double Count)[] drawn = [.. sample.Rows.Zip(sample.Weights, (row, weight) => (row, weight * 3000 * scores[row] / rest)).Where(entry => scores[entry.row] < 3000)];
        Assert.All(drawn, entry => Assert.Equal(Math.Max(1, Math.Round(entry.Count)), entry.Count, 1e-9));
        Assert.Equal(3000, drawn.Sum(entry => entry.Count), 1e-6);
        Assert.InRange(drawn.Where(entry => entry.Row < 4500).Sum(entry => entry.Count), 900, 1100);
    }

    [Fact]
    public void Scores_of_a_rank_deficient_matrix_are_those_of_its_range()
    {
        Dense a = Matrices.Uniform(200, 3, 1), padded = a.Append(a.SubMatrix(0, 200, 0, 1)).Append(Dense.Build.Dense(200, 1));
        Dense expected = a.QR().Q.PointwisePower(2).RowSums().ToColumnMatrix();
        Expect.Close(expected, Dense.Build.DenseOfColumnArrays(LeverageSampling.Scores(padded.ToRowMajor<double>())), 1e-9);
        Expect.Close(expected, Dense.Build.DenseOfColumnArrays(Array.ConvertAll(LeverageSampling.Scores(padded.ToRowMajor<float>()), score => (double)score)), 1e-3);
    }

    [Fact]
    public void Matrices_too_small_or_too_wide_to_square_are_refused()
    {
        RowMajorMatrix<float> tiny = (Matrices.Uniform(20, 2, 1) * 1e-25).ToRowMajor<float>(), wide = new(new float[70_000], 1, 70_000);
        foreach ((RowMajorMatrix<float> matrix, string cause) in new[] { (tiny, "too small"), (wide, "number of columns") })
        {
            Assert.Contains(cause, Assert.Throws<ArgumentException>(() => LeverageSampling.Scores(matrix)).Message);
            Assert.Contains(cause, Assert.Throws<ArgumentException>(() => NonnegativeLeastSquares.Solve(matrix, matrix)).Message);
        }
    }

    [Fact]
    public void The_sampled_solution_obeys_the_papers_error_bound()
    {
        // With s ≥ k·max(C·ln(k/δ), 1/(δε)), the error is at most √ε·‖r‖/σ_min with probability 1 − δ.
        const int Rank = 3, Trials = 40;
        const double Delta = 0.2;
        int samples = (int)Math.Ceiling(Rank * 144 / Math.Pow(1 - Math.Sqrt(2), 2) * Math.Log(Rank / Delta));
        double epsilon = Rank / (Delta * samples);
        Dense a = Matrices.Uniform(40_000, Rank, 1), b = a * Dense.Build.DenseOfColumnArrays([1, -0.3, 2]) + Matrices.Uniform(40_000, 1, 2, low: -1);
        (RowMajorMatrix<double> left, RowMajorMatrix<double> right) = (a.ToRowMajor<double>(), b.ToRowMajor<double>());
        Dense exact = NonnegativeLeastSquares.Solve(left, right).ToDense(), gram = a.TransposeThisAndMultiply(a);
        Assert.InRange(NaiveNmf.OptimalityGap(exact, gram, b.TransposeThisAndMultiply(a)), 0, 1e-12);
        double bound = Math.Sqrt(epsilon) * (a.TransposeAndMultiply(exact) - b).Norm() / Math.Sqrt(gram.Svd(false).S.Minimum());
        double[] errors = [.. Enumerable.Range(0, Trials).Select(seed => (NonnegativeLeastSquares.SolveSampled(left, right, new() { Samples = samples, Tau = 1, Seed = seed }).ToDense() - exact).Norm())];
        Assert.InRange(errors.Count(error => error > bound), 0, Delta * Trials);
        Assert.True(errors.Min() > 0);
    }

    [Fact]
    public void Hybrid_sampling_beats_plain_sampling_when_a_few_rows_are_heavy()
    {
        Dense a = WithHeavyRows(3000, 8, 500), b = a * Matrices.Uniform(8, 10, 2) + Matrices.Uniform(3000, 10, 3, low: -1), exact = NonnegativeLeastSquares.Solve(a.ToRowMajor<double>(), b.ToCsr<double>()).ToDense();
        double Error(double? tau) => Enumerable.Range(0, 40).Average(seed =>
            a.TransposeAndMultiply(NonnegativeLeastSquares.SolveSampled(a.ToRowMajor<double>(), b.ToRowMajor<double>(), new() { Samples = 80, Tau = tau, Seed = seed }).ToDense() - exact).Norm());
        Assert.InRange(Error(null), 1e-6, 0.6 * Error(1));
    }
}
