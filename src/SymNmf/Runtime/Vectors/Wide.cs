using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SymNmf.Runtime;

/// <summary>A 512-bit register. Use it only where <see cref="Vector512.IsHardwareAccelerated"/>.</summary>
internal readonly unsafe struct Wide<T> : IVector<Wide<T>, T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Vector512<T> lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide(Vector512<T> lanes) => this.lanes = lanes;

    public static int Count => Vector512<T>.Count;

    public static bool HasManyRegisters => true;

    public static bool MasksAreFree => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator +(Wide<T> left, Wide<T> right) => new(left.lanes + right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator -(Wide<T> left, Wide<T> right) => new(left.lanes - right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator *(Wide<T> left, Wide<T> right) => new(left.lanes * right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator /(Wide<T> left, Wide<T> right) => new(left.lanes / right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator &(Wide<T> left, Wide<T> right) => new(left.lanes & right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator |(Wide<T> left, Wide<T> right) => new(left.lanes | right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> operator ^(Wide<T> left, Wide<T> right) => new(left.lanes ^ right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> Create(T value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(T* destination, Wide<T> value) => value.lanes.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> MultiplyAdd(Wide<T> left, Wide<T> right, Wide<T> addend) => new(typeof(T) == typeof(double)
        ? Vector512.MultiplyAddEstimate(left.lanes.As<T, double>(), right.lanes.As<T, double>(), addend.lanes.As<T, double>()).As<double, T>()
        : Vector512.MultiplyAddEstimate(left.lanes.As<T, float>(), right.lanes.As<T, float>(), addend.lanes.As<T, float>()).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> Max(Wide<T> left, Wide<T> right) => new(Vector512.MaxNative(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> GreaterThan(Wide<T> left, Wide<T> right) => new(Vector512.GreaterThan(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> AndNot(Wide<T> left, Wide<T> right) => new(Vector512.AndNot(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> Select(Wide<T> mask, Wide<T> whereSet, Wide<T> whereClear) =>
        new(Vector512.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBitSet(Wide<T> value) => value.lanes.As<T, int>() != Vector512<int>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> FirstLanes(int count) =>
        new(Vector512.LessThan(Vector512<int>.Indices, Vector512.Create(count * (sizeof(T) / sizeof(int)))).As<int, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sum(Wide<T> value) => Vector512.Sum(value.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> LoadMasked(T* source, Wide<T> mask) => new(typeof(T) == typeof(double)
        ? Avx512F.MaskLoad((double*)source, mask.lanes.AsDouble(), Vector512<double>.Zero).As<double, T>()
        : Avx512F.MaskLoad((float*)source, mask.lanes.AsSingle(), Vector512<float>.Zero).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreMasked(T* destination, Wide<T> mask, Wide<T> value)
    {
        if (typeof(T) == typeof(double))
            Avx512F.MaskStore((double*)destination, mask.lanes.AsDouble(), value.lanes.AsDouble());
        else
            Avx512F.MaskStore((float*)destination, mask.lanes.AsSingle(), value.lanes.AsSingle());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> PackHalves(Wide<T> first, Wide<T> second) => FirstOfHalves(new(RoundToHalf(first.lanes))) | new Wide<T>(typeof(T) == typeof(double)
        ? (RoundToHalf(second.lanes).As<T, ulong>() >>> 32).As<ulong, T>()
        : (RoundToHalf(second.lanes).As<T, uint>() >>> 16).As<uint, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> FirstOfHalves(Wide<T> packed) =>
        new(packed.lanes & (typeof(T) == typeof(double) ? Vector512.Create(-1L << 32).As<long, T>() : Vector512.Create(-1 << 16).As<int, T>()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> SecondOfHalves(Wide<T> packed) =>
        new(typeof(T) == typeof(double) ? (packed.lanes.As<T, long>() << 32).As<long, T>() : (packed.lanes.As<T, int>() << 16).As<int, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> ZipLow(Wide<T> left, Wide<T> right) => new(typeof(T) == typeof(double)
        ? Avx512F.PermuteVar8x64x2(left.lanes.AsDouble(), Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), right.lanes.AsDouble()).As<double, T>()
        : Avx512F.PermuteVar16x32x2(left.lanes.AsSingle(), Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), right.lanes.AsSingle()).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide<T> ZipHigh(Wide<T> left, Wide<T> right) => new(typeof(T) == typeof(double)
        ? Avx512F.PermuteVar8x64x2(left.lanes.AsDouble(), Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15), right.lanes.AsDouble()).As<double, T>()
        : Avx512F.PermuteVar16x32x2(left.lanes.AsSingle(), Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), right.lanes.AsSingle()).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> RoundToHalf(Vector512<T> lanes) =>
        typeof(T) == typeof(double) ? (lanes.As<T, long>() + Vector512.Create(1L << 31)).As<long, T>() : (lanes.As<T, int>() + Vector512.Create(1 << 15)).As<int, T>();
}
