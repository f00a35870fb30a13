using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SymNmf.Neighbors;

/// <summary>
/// A register of 16-bit integers, or of the 32-bit sums of their products. All widths give the same sums.
/// </summary>
internal unsafe interface IShortVector<TSelf> where TSelf : unmanaged, IShortVector<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Load(short* source);

    static abstract TSelf AddProducts(TSelf sums, TSelf left, TSelf right);

    /// <summary>The total of each of four registers of sums.</summary>
    static abstract Vector128<int> Totals(TSelf first, TSelf second, TSelf third, TSelf fourth);
}

/// <summary>Needs AVX-512.</summary>
internal readonly unsafe struct Shorts512(Vector512<int> lanes) : IShortVector<Shorts512>
{
    private readonly Vector512<int> lanes = lanes;

    public static int Count => 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shorts512 Load(short* source) => new(Vector512.Load((int*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shorts512 AddProducts(Shorts512 sums, Shorts512 left, Shorts512 right) =>
        new(sums.lanes + Avx512BW.MultiplyAddAdjacent(left.lanes.AsInt16(), right.lanes.AsInt16()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Totals(Shorts512 first, Shorts512 second, Shorts512 third, Shorts512 fourth)
    {
        Vector512<long> low = Fold(first.lanes, second.lanes).AsInt64();
        Vector512<long> high = Fold(third.lanes, fourth.lanes).AsInt64();
        Vector512<int> quarters = Avx512F.UnpackLow(low, high).AsInt32() + Avx512F.UnpackHigh(low, high).AsInt32();
        Vector256<int> halves = quarters.GetLower() + quarters.GetUpper();
        return halves.GetLower() + halves.GetUpper();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Fold(Vector512<int> left, Vector512<int> right) =>
        Avx512F.UnpackLow(left, right) + Avx512F.UnpackHigh(left, right);
}

/// <summary>Needs AVX2.</summary>
internal readonly unsafe struct Shorts256(Vector256<int> lanes) : IShortVector<Shorts256>
{
    private readonly Vector256<int> lanes = lanes;

    public static int Count => 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shorts256 Load(short* source) => new(Vector256.Load((int*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shorts256 AddProducts(Shorts256 sums, Shorts256 left, Shorts256 right) =>
        new(sums.lanes + Avx2.MultiplyAddAdjacent(left.lanes.AsInt16(), right.lanes.AsInt16()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Totals(Shorts256 first, Shorts256 second, Shorts256 third, Shorts256 fourth)
    {
        Vector256<int> low = Avx2.HorizontalAdd(first.lanes, second.lanes);
        Vector256<int> halves = Avx2.HorizontalAdd(low, Avx2.HorizontalAdd(third.lanes, fourth.lanes));
        return halves.GetLower() + halves.GetUpper();
    }
}

/// <summary>Runs anywhere.</summary>
internal readonly unsafe struct Shorts128(Vector128<int> lanes) : IShortVector<Shorts128>
{
    private readonly Vector128<int> lanes = lanes;

    public static int Count => 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shorts128 Load(short* source) => new(Vector128.Load((int*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shorts128 AddProducts(Shorts128 sums, Shorts128 left, Shorts128 right)
    {
        Vector128<short> x = left.lanes.AsInt16(), y = right.lanes.AsInt16();
        if (Sse2.IsSupported)
            return new(sums.lanes + Sse2.MultiplyAddAdjacent(x, y));
        if (AdvSimd.IsSupported)
        {
            Vector128<int> lower = AdvSimd.MultiplyWideningLowerAndAdd(sums.lanes, x.GetLower(), y.GetLower());
            return new(AdvSimd.MultiplyWideningUpperAndAdd(lower, x, y));
        }

        Vector128<int> low = Vector128.WidenLower(x) * Vector128.WidenLower(y);
        return new(sums.lanes + low + Vector128.WidenUpper(x) * Vector128.WidenUpper(y));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Totals(Shorts128 first, Shorts128 second, Shorts128 third, Shorts128 fourth) =>
        Vector128.Create(
            Vector128.Sum(first.lanes),
            Vector128.Sum(second.lanes),
            Vector128.Sum(third.lanes),
            Vector128.Sum(fourth.lanes));
}
