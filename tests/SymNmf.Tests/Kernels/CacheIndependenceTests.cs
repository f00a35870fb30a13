using CsCheck;
using SymNmf.Backends;

namespace SymNmf.Tests.Kernels;

public sealed class DoubleCacheIndependenceTests : CacheIndependenceTests<double>;

public sealed class SingleCacheIndependenceTests : CacheIndependenceTests<float>;

/// <summary>Whatever caches are detected, results keep their bits and memory estimates hold.</summary>
[Trait("Category", Machines.Simd)]
[Collection(nameof(RunsAlone))]
public abstract class CacheIndependenceTests<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // The first cuts no strip and pads no block here. The last cuts even the strips of a small matrix.
    private static readonly CacheProfile[] Profiles =
    [
        new(1L << 40, 1L << 40), new(32 << 10, 512 << 10), new(1, 1), new(null, null) { DenseRunLength = 16 },
    ];

    [Fact]
    public void Dense_products_match_the_reference_with_the_same_bits() =>
        Gen.Select(Gen.Int[17, 560], Gen.OneOfConst(9, 13, 24, 33, 41, 50, 66, 130), Gen.Enum<SymmetricStorage>()).Each(
            12,
            (size, rank, storage) =>
            {
                Dense x = Matrices.Symmetric(size, size, low: -1), block = Matrices.Uniform(size, rank, rank, low: -1);
                Dense expected = x * block;
                SymmetricOperator<T> matrix = x.ToOperator<T>(storage);
                foreach (Backend<T> backend in Machines.EachWidth<T>())
                {
                    matrix.Prepare(backend);
                    AssertSame(() =>
                    {
                        MatrixView<T> result = backend.Arena.Poisoned<T>(size, rank);
                        matrix.Apply(backend, backend.Arena.Place<T>(block), result);
                        Expect.Computed(expected, result, $"runs of {CacheProfile.Current.DenseRunLength}");
                        return result.ToDense().ToRowMajorArray();
                    });
                }
            });

    [Theory]
    [InlineData(SketchMethod.None)]
    [InlineData(SketchMethod.Lai)]
    [InlineData(SketchMethod.Lvs)]
    public void Dense_solves_keep_their_bits(SketchMethod sketch)
    {
        SymmetricOperator<T> x = Matrices.Symmetric(470, 1).ToOperator<T>(sparse: false).Normalize();
        SymNmfOptions options = Methods.Of(UpdateRule.Hals, sketch) with { MaxIterations = 4, Samples = 200 };
        AssertSame(() => Entries(SymmetricNmf.Factorize(x, 70, options).Factor));
    }

    [Fact]
    public void Rectangular_solves_keep_their_bits()
    {
        RowMajorMatrix<T> x = Matrices.Uniform(300, 410, 1).ToRowMajor<T>();
        SymNmfOptions options = Methods.Of(UpdateRule.Hals, SketchMethod.None) with { MaxIterations = 2 };
        AssertSame(() => Entries(Nmf.Factorize(x, 70, options).H));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sparse_solves_keep_their_bits_within_one_estimate(bool isNormalized)
    {
        // A block of 700 KB, in rows that straddle lines: prefetched and padded under some of the profiles only.
        const int Rank = 11;
        int size = 704_000 / Rank / System.Runtime.CompilerServices.Unsafe.SizeOf<T>();
        SymmetricOperator<T> x = Matrices.LargePlanted<T>(size, Rank, 12, 1);
        x = isNormalized ? x : x.ToMatrix().AsSymmetric();
        var options = new SymNmfOptions { MaxIterations = 2, Threads = 1, Backend = BackendKind.Managed };
        AssertSame(() =>
        {
            long estimate = SymmetricNmf.EstimateMemory(x, Rank, options);
            SymNmfOptions limited = options with { MemoryLimit = estimate + x.Traits.StoredBytes };
            return [estimate, .. Entries(SymmetricNmf.Factorize(x, Rank, limited).Factor)];
        });
    }

    private static double[] Entries(RowMajorMatrix<T> factor) => factor.ToDense().ToRowMajorArray();

    private static void AssertSame(Func<double[]> compute)
    {
        CacheProfile detected = CacheProfile.Current;
        try
        {
            long[][] results = Array.ConvertAll(Profiles, profile =>
            {
                CacheProfile.Current = profile;
                return Array.ConvertAll(compute(), BitConverter.DoubleToInt64Bits);
            });
            Assert.Contains(results[0], bits => bits != 0);
            Assert.All(results, result => Assert.True(result.SequenceEqual(results[0])));
        }
        finally
        {
            CacheProfile.Current = detected;
        }
    }
}
