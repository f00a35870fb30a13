namespace SymNmf.Tests.Factorization;

public sealed class RangeFinderTests
{
    private static Dense WithSpectrum(int size, Func<int, double> value)
    {
        Dense q = Matrices.Uniform(size, size, 1, low: -1).QR().Q, x = q * Dense.Build.DenseDiagonal(size, size, value) * q.Transpose();
        return (x + x.Transpose()) / 2;
    }

    [Fact]
    public void The_decomposition_finds_the_dominant_eigenvalues_with_their_signs()
    {
        Dense x = WithSpectrum(150, index => (index % 2 == 0 ? 1 : -1) * Math.Pow(0.5, index));
        EigenApproximation<double> sketch = RangeFinder.ApproximateEigenpairs(x.ToOperator(), 6);
        Assert.Equal([1, 0.25, -0.125, -0.5], [sketch.Values[0], sketch.Values[1], sketch.Values[^2], sketch.Values[^1]], (left, right) => Math.Abs(left - right) < 1e-9);
        Assert.InRange((x - sketch.AsOperator().ToMatrix().ToDense()).Norm(), 0, 2 * Math.Pow(0.5, 18));
    }

    [Fact]
    public void Many_power_steps_on_a_steep_spectrum_are_no_worse_than_few()
    {
        Dense x = WithSpectrum(120, index => Math.Pow(0.1, index));
        double Error(int steps)
        {
            RangeApproximation<double> range = RangeFinder.FindRange(x.ToOperator(), 4, new() { PowerIterations = steps });
            Assert.Equal(steps, range.PowerIterations);
            return (x - range.Basis.ToDense().TransposeAndMultiply(range.Projection.ToDense())).Norm();
        }

        Assert.InRange(Error(40), 0, Math.Min(1.01 * Error(1), 1.1e-12));
    }

    [Fact]
    public void The_scale_free_rule_goes_on_where_the_papers_stops_at_once()
    {
        SymmetricOperator<double> x = Matrices.LargePlanted<double>(30_000, 3, 12, 1);
        RangeApproximation<double> paper = RangeFinder.FindRange(x, 3, new() { PowerRule = PowerRule.Residual }), gain = RangeFinder.FindRange(x, 3);
        Assert.Equal(1, paper.PowerIterations);
        Assert.InRange(gain.PowerIterations, 5, 8);
        Assert.True(gain.Residual < paper.Residual);
    }

    [Fact]
    public void A_rectangular_matrix_gets_a_QB_decomposition_with_its_true_residual()
    {
        Dense x = Matrices.Uniform(200, 5, 1).TransposeAndMultiply(Matrices.Uniform(90, 5, 2)) + 0.01 * Matrices.Uniform(200, 90, 3, low: -1);
        RangeApproximation<double> range = RangeFinder.FindRange(x.ToCsr<double>(), 5, new() { Oversampling = 2 });
        double best = Math.Sqrt(x.Svd(false).S.Skip(7).Sum(value => value * value)) / x.Norm();
        Assert.Equal(Expect.Residual(x, range.Basis.ToDense(), range.Projection.ToDense()), range.Residual, 1e-9);
        Assert.InRange(range.Residual, best, 1.02 * best);
    }
}
