using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SymNmf.Runtime;

/// <summary>The one shuffle that the kernels need and <see cref="Vector{T}"/> lacks.</summary>
internal static class Interleave<T> where T : unmanaged
{
    /// <summary>Interleaves the first halves of two vectors, or with <typeparamref name="THigh"/> the second halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Zip<THigh>(Vector<T> left, Vector<T> right) where THigh : ISwitch
    {
        if (Avx.IsSupported && Vector<byte>.Count == 32)
            return Zip256<THigh>(left.AsVector256(), right.AsVector256()).AsVector();
        if (Sse2.IsSupported && Vector<byte>.Count == 16)
            return ZipSse<THigh>(left.AsVector128(), right.AsVector128()).AsVector();
        if (AdvSimd.Arm64.IsSupported && Vector<byte>.Count == 16)
            return ZipArm<THigh>(left.AsVector128(), right.AsVector128()).AsVector();
        return ZipByLane(left, right, THigh.IsOn ? Vector<T>.Count / 2 : 0);
    }

    // AVX unpacks within each 128-bit half, so the halves are regrouped afterwards.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Zip256<THigh>(Vector256<T> left, Vector256<T> right) where THigh : ISwitch
    {
        Vector256<double> low = typeof(T) == typeof(double) ? Avx.UnpackLow(left.AsDouble(), right.AsDouble()) : Avx.UnpackLow(left.AsSingle(), right.AsSingle()).AsDouble();
        Vector256<double> high = typeof(T) == typeof(double) ? Avx.UnpackHigh(left.AsDouble(), right.AsDouble()) : Avx.UnpackHigh(left.AsSingle(), right.AsSingle()).AsDouble();
        return (THigh.IsOn ? Avx.Permute2x128(low, high, 0x31) : Avx.Permute2x128(low, high, 0x20)).As<double, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> ZipSse<THigh>(Vector128<T> left, Vector128<T> right) where THigh : ISwitch => typeof(T) == typeof(double)
        ? (THigh.IsOn ? Sse2.UnpackHigh(left.AsDouble(), right.AsDouble()) : Sse2.UnpackLow(left.AsDouble(), right.AsDouble())).As<double, T>()
        : (THigh.IsOn ? Sse.UnpackHigh(left.AsSingle(), right.AsSingle()) : Sse.UnpackLow(left.AsSingle(), right.AsSingle())).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> ZipArm<THigh>(Vector128<T> left, Vector128<T> right) where THigh : ISwitch => typeof(T) == typeof(double)
        ? (THigh.IsOn ? AdvSimd.Arm64.ZipHigh(left.AsDouble(), right.AsDouble()) : AdvSimd.Arm64.ZipLow(left.AsDouble(), right.AsDouble())).As<double, T>()
        : (THigh.IsOn ? AdvSimd.Arm64.ZipHigh(left.AsSingle(), right.AsSingle()) : AdvSimd.Arm64.ZipLow(left.AsSingle(), right.AsSingle())).As<float, T>();

    private static Vector<T> ZipByLane(Vector<T> left, Vector<T> right, int first)
    {
        Vector<T> result = default;
        for (int lane = 0; lane < Vector<T>.Count; lane++)
            result = result.WithElement(lane, (lane % 2 == 0 ? left : right)[first + lane / 2]);
        return result;
    }
}
