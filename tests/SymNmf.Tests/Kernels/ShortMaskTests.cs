using System.Runtime.Intrinsics;

namespace SymNmf.Tests.Kernels;

[Trait("Category", Machines.Simd)]
public sealed unsafe class ShortMaskTests
{
    [Fact]
    public void Only_the_first_lanes_are_moved()
    {
        Verify<double>();
        Verify<float>();
    }

    private static void Verify<T>() where T : unmanaged, IFloatingPointIeee754<T>
    {
        int lanes = Vector128<T>.Count;
        Vector128<T> source = Vector128<T>.Indices + Vector128<T>.One;
        for (int count = 0; count <= lanes; count++)
        {
            Vector128<int> mask = Vector128.LessThan(Vector128<int>.Indices, Vector128.Create(count * 4 / lanes));
            Vector128<T> loaded = ShortMasks<T>.Load((T*)&source, mask), stored = -Vector128<T>.One;
            ShortMasks<T>.Store((T*)&stored, mask, source);
            for (int lane = 0; lane < lanes; lane++)
            {
                Assert.Equal(lane < count ? source[lane] : T.Zero, loaded[lane]);
                Assert.Equal(lane < count ? source[lane] : -T.One, stored[lane]);
            }
        }
    }
}
