using CsCheck;
using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Tests.Kernels;

public sealed class DoubleLargeSparseProductTests : LargeSparseProductTests<double>;

public sealed class SingleLargeSparseProductTests : LargeSparseProductTests<float>;

/// <summary>The sparse products that only blocks beyond the caches get, on small matrices where they can be forced.</summary>
[Trait("Category", Machines.Simd)]
public abstract unsafe class LargeSparseProductTests<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    [Fact]
    public void Products_by_windows_match_the_reference_however_the_entries_are_batched() =>
        Gen.Select(Gen.Int[1, 150], Gen.OneOfConst(1, 3, 4, 8, 16, 20, 32, 50), Gen.Int[1, 900], Gen.Int[1, 600], Gen.Bool, Gen.Bool, Gen.Bool).Each(
            80,
            (size, rank, batchEntries, windowBytes, pattern, normalized, reversed) =>
            {
                (Dense x, CsrMatrix<T> stored, LargeArray<T>? scales) = Graph(size, 0.3, pattern, normalized, reversed);
                Dense block = Matrices.Uniform(size, rank, rank, low: -1);
                foreach (Backend<T> backend in Machines.EachWidth<T>())
                {
                    MatrixView<T> result = backend.Arena.Poisoned<T>(size, rank);
                    PinnedCsr<T>.With(stored, scales, new Windowed(backend.Executor, backend.Arena.Place<T>(block), result, batchEntries, windowBytes));
                    Expect.Computed(x * block, result, "windows");
                }
            });

    [Fact]
    public void A_product_by_windows_leaves_out_a_loop_even_against_infinity()
    {
        (_, CsrMatrix<T> stored, LargeArray<T>? scales) = Graph(100, 0.3, pattern: true, normalized: true, reversed: false);
        using var backend = new Backend<T>(new Executor(1));
        MatrixView<T> block = backend.Arena.ZeroMatrix<T>(100, 1), result = backend.Arena.Poisoned<T>(100, 1);
        block[40, 0] = T.PositiveInfinity;
        PinnedCsr<T>.With(stored, scales, new Windowed(backend.Executor, block, result, batchEntries: 5000, windowBytes: 1));
        Assert.Equal(T.Zero, result[40, 0]);
    }

    [Fact]
    public void A_sorted_sample_sums_to_the_reference_and_to_the_bits_of_the_scatter() =>
        Gen.Select(Gen.Int[200, 520], Gen.OneOfConst(8, 13, 16, 32), Gen.Bool, Gen.Bool, Gen.Bool).Each(16, (size, rank, pattern, normalized, reversed) =>
        {
            (Dense x, CsrMatrix<T> stored, LargeArray<T>? scales) = Graph(size, 0.02 * rank / 32, pattern, normalized, reversed);
            Dense block = Matrices.Uniform(size, rank, rank, low: -1).MapIndexed((row, _, value) => row % 7 == 2 ? value : 0);
            int[] rows = [.. Enumerable.Range(0, size).Where(row => row % 7 == 2)];
            foreach (Backend<T> backend in Machines.EachWidth<T>())
            {
                MatrixView<T> scattered = backend.Arena.ZeroMatrix<T>(size, rank), summed = backend.Arena.Poisoned<T>(size, rank);
                fixed (int* sampled = rows)
                {
                    var sample = new RowSample<T>(sampled, backend.Arena.Place<T>(Dense.Build.DenseOfRowVectors(rows.Select(row => block.Row(row)))));
                    PinnedCsr<T>.AccumulateSampled(backend.Executor, stored, scales, sample, scattered);
                    SortedSample<T> sorted = PinnedCsr<T>.SortSampled(backend.Executor, stored, scales, sample, backend.Arena.Poisoned<T>(size, rank));
                    Assert.False(sorted.IsEmpty);
                    backend.Executor.ForTasks<T, SumTiles>(new(sorted, summed), 1, 0);
                }

                Expect.Computed(x * block, summed, "sorted");
                Assert.Equal(scattered.ToDense(), summed.ToDense());
                GC.KeepAlive(scales);
            }
        });

    [Fact]
    public void A_sample_with_more_terms_than_the_product_can_hold_is_not_sorted()
    {
        using var backend = new Backend<T>(new Executor(2));
        MatrixView<T> room = backend.Arena.ZeroMatrix<T>(300, 4);
        int[] rows = [1, 2, 3, 5, 8];
        fixed (int* sampled = rows)
        {
            var sample = new RowSample<T>(sampled, backend.Arena.Place<T>(Matrices.Uniform(5, 4, 1)));
            Assert.True(PinnedCsr<T>.SortSampled(backend.Executor, Matrices.Symmetric(300, 1).ToCsr<T>(), null, sample, room).IsEmpty);
        }

        Assert.Equal(0, room.ToDense().Norm());
    }

    [Theory]
    [InlineData(20, 1)]
    [InlineData(33, 1e-15)]
    [InlineData(107, 1e15)]
    public void A_rough_product_is_the_true_product_of_the_rounded_block(int rank, double magnitude)
    {
        int size = (4 << 20) / (rank * sizeof(T)) / 4 * 4 + 4, bits = typeof(T) == typeof(float) ? 8 : 21;
        var graph = (CsrMatrix<T>)Matrices.LargePlanted<T>(size, 4, 8, 1).ToMatrix();
        Dense block = Matrices.Uniform(size, rank, 2, low: -1).Map(value => (double)(float)(value * magnitude)), expected = Dense.Build.Dense(size, rank);
        Dense rounded = block.Map(value => Math.ScaleB(Math.Round(Math.ScaleB(value, bits - 1 - Math.ILogB(value)), MidpointRounding.AwayFromZero), Math.ILogB(value) + 1 - bits));
        for (int row = 0; row < size; row++)
        {
            for (int entry = 0; entry < graph.RowColumns(row).Length; entry++)
                expected.SetRow(row, expected.Row(row) + double.CreateChecked(graph.RowValues(row)[entry]) * rounded.Row(graph.RowColumns(row)[entry]));
        }

        foreach (Backend<T> backend in Machines.EachWidth<T>())
        {
            MatrixView<T> result = backend.Arena.Poisoned<T>(size, rank);
            graph.AsSymmetric().ApplyRoughly(backend, backend.Arena.Place<T>(block), result);
            Expect.Computed(expected, result, "rough");
        }
    }

    /// <summary>A matrix with loops and with empty rows at both ends, the way it is stored, and its scales.</summary>
    private static (Dense X, CsrMatrix<T> Stored, LargeArray<T>? Scales) Graph(int size, double density, bool pattern, bool normalized, bool reversed)
    {
        Dense a = Matrices.Symmetric(size, size, density).MapIndexed((row, column, value) =>
            Math.Min(row, column) == 0 || Math.Max(row, column) == size - 1 ? 0 : row == column || (pattern && value != 0) ? 1 : value);
        CsrMatrix<T> stored = a.ToCsr<T>(wide: size % 2 == 0, pattern, reversed);
        if (!normalized)
            return (a, stored, null);
        Dense factors = Matrices.Uniform(size, 1, 3);
        var scales = new LargeArray<T>(size);
        factors.ToValues<T>().CopyTo(scales.AsSpan(0, size));
        return (a.MapIndexed((row, column, value) => row == column ? 0 : value * factors[row, 0] * factors[column, 0]), stored, scales);
    }

    private readonly struct Windowed(Executor executor, MatrixView<T> block, MatrixView<T> result, int batchEntries, int windowBytes) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view) => WindowedProduct<T>.Multiply(executor, view, block, result, batchEntries, windowBytes);
    }

    private readonly struct SumTiles(SortedSample<T> sorted, MatrixView<T> result) : IJob<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = 0; row < result.Rows; row += sorted.TileRows)
                sorted.Sum<TVector>(row, result.Slice(row, Math.Min(sorted.TileRows, result.Rows - row)));
        }
    }
}
