using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Tests.Solvers;

/// <summary>Solves just large enough to sort their samples and to filter with rough products.</summary>
public sealed class LargeGraphTests
{
    private const int Size = 66_000;
    private const int Rank = 16;

    private static readonly Lazy<SymmetricOperator<double>> Graph = new(() => Matrices.LargePlanted<double>(Size, Rank, 14, 1));

    [Theory]
    [InlineData(UpdateRule.Hals, null)]
    [InlineData(UpdateRule.Bpp, null)]
    [InlineData(UpdateRule.Hals, 55_000)]
    public void Sorting_the_sample_changes_no_iterate(UpdateRule update, int? samples)
    {
        var options = new SymNmfOptions { Update = update, Sketch = SketchMethod.Lvs, Samples = samples, MaxIterations = 4, Threads = 2 };
        SymNmfResult<double> sorted = SymmetricNmf.Factorize(Graph.Value, Rank, options), scattered = SymmetricNmf.Factorize(new PlainProducts<double>(Graph.Value), Rank, options);
        Expect.Close(scattered.Factor.ToDense(), sorted.Factor.ToDense(), 1e-9);
        Assert.Equal(sorted.Factor.ToDense(), SymmetricNmf.Factorize(Graph.Value, Rank, options with { Threads = 3 }).Factor.ToDense());
    }

    [Fact]
    public void Rough_products_find_as_good_a_start_in_single_precision()
    {
        SymmetricOperator<float> x = Matrices.LargePlanted<float>(Size, Rank, 14, 1);
        SymNmfResult<float> rough = SymmetricNmf.Factorize(x, Rank), plain = SymmetricNmf.Factorize(new PlainProducts<float>(x), Rank);
        Assert.NotEqual(plain.Factor.ToDense(), rough.Factor.ToDense());
        Assert.Equal(plain.History[0].Residual, rough.History[0].Residual, 1e-7);
        Assert.InRange(Expect.Recovery(rough.Labels, Rank), 0.99, 1);
    }

    [Theory]
    [InlineData(SketchMethod.Lvs)]
    [InlineData(SketchMethod.Auto)]
    public void The_memory_estimate_covers_their_workspace(SketchMethod sketch)
    {
        var options = new SymNmfOptions { Sketch = sketch, MaxIterations = 2, Threads = 2 };
        using var solver = new SymNmfSolver<double>(Size, Rank, options);
        double[] factor = new double[Size * Rank];
        solver.Solve(Graph.Value, factor);
        Assert.InRange(SymmetricNmf.EstimateMemory(Graph.Value, Rank, options) / (solver.Executor.Arena.PeakBytes + 8.0 * factor.Length), 0.99, 1.15);
    }

    /// <summary>The same matrix, offering neither rough products nor sorted samples.</summary>
    private sealed class PlainProducts<T>(SymmetricOperator<T> x) : BuiltInOperator<T>(x.Size) where T : unmanaged, IFloatingPointIeee754<T>
    {
        internal override OperatorTraits Traits => x.Traits;

        internal override MatrixSummary Prepare(Backend<T> backend) => x.Prepare(backend);

        internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result) => x.Apply(backend, block, result);

        internal override void ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result) => x.ApplySampled(backend, sample, result);
    }
}
