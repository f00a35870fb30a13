using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SymNmf.Runtime;

/// <summary>A <see cref="Vector{T}"/>: 256 bits with AVX2, and 128 bits on Arm and older x86.</summary>
internal readonly unsafe struct Portable<T> : IVector<Portable<T>, T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Vector<T> lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Portable(Vector<T> lanes) => this.lanes = lanes;

    public static int Count => Vector<T>.Count;

    public static bool HasManyRegisters => AdvSimd.Arm64.IsSupported;

    public static bool MasksAreFree => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> operator +(Portable<T> left, Portable<T> right) => new(left.lanes + right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> operator -(Portable<T> left, Portable<T> right) => new(left.lanes - right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> operator *(Portable<T> left, Portable<T> right) => new(left.lanes * right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> operator /(Portable<T> left, Portable<T> right) => new(left.lanes / right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> operator &(Portable<T> left, Portable<T> right) => new(left.lanes & right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> operator |(Portable<T> left, Portable<T> right) => new(left.lanes | right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> operator ^(Portable<T> left, Portable<T> right) => new(left.lanes ^ right.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> Create(T value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> Load(T* source) => new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(T* destination, Portable<T> value) => value.lanes.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> MultiplyAdd(Portable<T> left, Portable<T> right, Portable<T> addend) => new(typeof(T) == typeof(double)
        ? Vector.MultiplyAddEstimate(left.lanes.As<T, double>(), right.lanes.As<T, double>(), addend.lanes.As<T, double>()).As<double, T>()
        : Vector.MultiplyAddEstimate(left.lanes.As<T, float>(), right.lanes.As<T, float>(), addend.lanes.As<T, float>()).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> Max(Portable<T> left, Portable<T> right) => new(Vector.MaxNative(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> GreaterThan(Portable<T> left, Portable<T> right) => new(Vector.GreaterThan(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> AndNot(Portable<T> left, Portable<T> right) => new(Vector.AndNot(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> Select(Portable<T> mask, Portable<T> whereSet, Portable<T> whereClear) =>
        new(Vector.ConditionalSelect(mask.lanes, whereSet.lanes, whereClear.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AnyBitSet(Portable<T> value) => value.lanes.As<T, int>() != Vector<int>.Zero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> FirstLanes(int count) =>
        new(Vector.LessThan(Vector<int>.Indices, Vector.Create(count * (sizeof(T) / sizeof(int)))).As<int, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sum(Portable<T> value) => Vector.Sum(value.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> LoadMasked(T* source, Portable<T> mask)
    {
        if (Avx.IsSupported && Vector<byte>.Count == 32)
            return new(Avx.MaskLoad((float*)source, mask.lanes.AsVector256().AsSingle()).As<float, T>().AsVector());
        if (Vector<byte>.Count == 16)
            return new(ShortMasks<T>.Load(source, mask.lanes.AsVector128().AsInt32()).AsVector());
        Vector<T> loaded = default;
        CopyMasked(source, (T*)&loaded, mask);
        return new(loaded);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreMasked(T* destination, Portable<T> mask, Portable<T> value)
    {
        if (Avx.IsSupported && Vector<byte>.Count == 32)
        {
            Avx.MaskStore((float*)destination, mask.lanes.AsVector256().AsSingle(), value.lanes.AsVector256().AsSingle());
            return;
        }

        if (Vector<byte>.Count == 16)
        {
            ShortMasks<T>.Store(destination, mask.lanes.AsVector128().AsInt32(), value.lanes.AsVector128());
            return;
        }

        Vector<T> stored = value.lanes;
        CopyMasked((T*)&stored, destination, mask);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> PackHalves(Portable<T> first, Portable<T> second) => FirstOfHalves(new(RoundToHalf(first.lanes))) | new Portable<T>(typeof(T) == typeof(double)
        ? (RoundToHalf(second.lanes).As<T, ulong>() >>> 32).As<ulong, T>()
        : (RoundToHalf(second.lanes).As<T, uint>() >>> 16).As<uint, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> FirstOfHalves(Portable<T> packed) =>
        new(packed.lanes & (typeof(T) == typeof(double) ? Vector.Create(-1L << 32).As<long, T>() : Vector.Create(-1 << 16).As<int, T>()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> SecondOfHalves(Portable<T> packed) =>
        new(typeof(T) == typeof(double) ? (packed.lanes.As<T, long>() << 32).As<long, T>() : (packed.lanes.As<T, int>() << 16).As<int, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> ZipLow(Portable<T> left, Portable<T> right) => new(Interleave<T>.Zip<Off>(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Portable<T> ZipHigh(Portable<T> left, Portable<T> right) => new(Interleave<T>.Zip<On>(left.lanes, right.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyMasked(T* source, T* destination, Portable<T> mask)
    {
        // A set lane reads as NaN, and masks always cover a prefix.
        for (int lane = 0; lane < Count && T.IsNaN(mask.lanes[lane]); lane++)
            destination[lane] = source[lane];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<T> RoundToHalf(Vector<T> lanes) =>
        typeof(T) == typeof(double) ? (lanes.As<T, long>() + Vector.Create(1L << 31)).As<long, T>() : (lanes.As<T, int>() + Vector.Create(1 << 15)).As<int, T>();
}
