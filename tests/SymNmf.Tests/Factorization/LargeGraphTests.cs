using SymNmf.Backends;
using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf.Tests.Factorization;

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
        Assert.InRange(Allocations.EstimateOverUse(Graph.Value, Rank, options), 0.99, 1.15);
    }

    [Fact]
    public void A_product_by_windows_reserves_no_batch_for_a_thread_that_would_idle()
    {
        static double Bytes(int threads) => PinnedCsr<double>.Bytes(
            new(threads, IsNative: false), 2_500_000, 2_500_000, 5_000_000, isScaled: true, Rank, ProductKind.Exact);
        Assert.InRange(Bytes(threads: 64) - Bytes(threads: 5), 0, 5e6);
        Assert.InRange(Bytes(threads: 5) - Bytes(threads: 1), 4 * 20e6, 4 * 21e6);
    }

    [Fact]
    public void The_estimate_counts_the_copy_of_a_short_side_when_the_long_one_goes_by_windows()
    {
        SparseSide x = new(5_000_000, 3_000_000), transposed = new(3_000_000, 5_000_000);
        var shape = new Shape<double>(x, transposed, 3_000_000, 10, new(Threads: 2, IsNative: false));
        var plan = new Plan { Rank = 10, Sketch = SketchMethod.None, Start = StartMethod.Random };
        const double Factors = (3e6 + 2 * 5e6) * 10 * sizeof(double), PaddedCopy = 3e6 * 128;
        Assert.InRange(Engine<double>.Bytes(new(new(), 10), shape, plan) / (Factors + PaddedCopy), 1, 1.01);
    }

    /// <summary>One side of a rectangular matrix of 50 million entries, of which only the sizes are known.</summary>
    private sealed class SparseSide(int rows, int columns) : SymmetricOperator<double>(rows)
    {
        public override void Multiply(ReadOnlyMatrixSpan<double> block, MatrixSpan<double> result) =>
            throw new NotSupportedException();

        internal override double ProductBytes(Sizing sizing, int width, ProductKind kind) =>
            PinnedCsr<double>.Bytes(sizing, Size, columns, 50_000_000, isScaled: false, width, kind);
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
