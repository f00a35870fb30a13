using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SymNmf.Runtime;

/// <summary>
/// Transposes a square of 512-bit vectors: first within their 128-bit blocks, and then the blocks themselves. These
/// shuffles run at twice the rate of the general two-vector permutation on AMD processors. Rows are stored in
/// order, since a short row spills into the next.
/// </summary>
internal static unsafe class WideSquare
{
    private const byte EvenBlocks = 0b10_00_10_00;
    private const byte OddBlocks = 0b11_01_11_01;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(double* source, nint sourceStride, double* target, nint targetStride)
    {
        (Vector512<double> even0, Vector512<double> odd0) = LoadPair(source, sourceStride);
        (Vector512<double> even1, Vector512<double> odd1) = LoadPair(source + 2 * sourceStride, sourceStride);
        (Vector512<double> even2, Vector512<double> odd2) = LoadPair(source + 4 * sourceStride, sourceStride);
        (Vector512<double> even3, Vector512<double> odd3) = LoadPair(source + 6 * sourceStride, sourceStride);
        Four even = Four.TransposeBlocks(even0, even1, even2, even3), odd = Four.TransposeBlocks(odd0, odd1, odd2, odd3);
        Store(even.First, odd.First, even.Second, odd.Second, target, targetStride);
        Store(even.Third, odd.Third, even.Fourth, odd.Fourth, target + 4 * targetStride, targetStride);
    }

    [MethodImpl(Jit.Hot)]
    public static void Transpose(float* source, nint sourceStride, float* target, nint targetStride)
    {
        Four top = LoadFour(source, sourceStride), upper = LoadFour(source + 4 * sourceStride, sourceStride);
        Four lower = LoadFour(source + 8 * sourceStride, sourceStride), bottom = LoadFour(source + 12 * sourceStride, sourceStride);
        Four first = Four.TransposeBlocks(top.First, upper.First, lower.First, bottom.First), second = Four.TransposeBlocks(top.Second, upper.Second, lower.Second, bottom.Second);
        Four third = Four.TransposeBlocks(top.Third, upper.Third, lower.Third, bottom.Third), fourth = Four.TransposeBlocks(top.Fourth, upper.Fourth, lower.Fourth, bottom.Fourth);
        Store(first.First, second.First, third.First, fourth.First, target, targetStride);
        Store(first.Second, second.Second, third.Second, fourth.Second, target + 4 * targetStride, targetStride);
        Store(first.Third, second.Third, third.Third, fourth.Third, target + 8 * targetStride, targetStride);
        Store(first.Fourth, second.Fourth, third.Fourth, fourth.Fourth, target + 12 * targetStride, targetStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<double> Even, Vector512<double> Odd) LoadPair(double* source, nint stride)
    {
        Vector512<double> upper = Vector512.Load(source), lower = Vector512.Load(source + stride);
        return (Avx512F.UnpackLow(upper, lower), Avx512F.UnpackHigh(upper, lower));
    }

    /// <summary>Four rows of floats, with each 4 × 4 block transposed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Four LoadFour(float* source, nint stride)
    {
        Vector512<float> row0 = Vector512.Load(source), row1 = Vector512.Load(source + stride), row2 = Vector512.Load(source + 2 * stride), row3 = Vector512.Load(source + 3 * stride);
        Vector512<double> lowUpper = Avx512F.UnpackLow(row0, row1).AsDouble(), lowLower = Avx512F.UnpackLow(row2, row3).AsDouble();
        Vector512<double> highUpper = Avx512F.UnpackHigh(row0, row1).AsDouble(), highLower = Avx512F.UnpackHigh(row2, row3).AsDouble();
        return new(Avx512F.UnpackLow(lowUpper, lowLower), Avx512F.UnpackHigh(lowUpper, lowLower), Avx512F.UnpackLow(highUpper, highLower), Avx512F.UnpackHigh(highUpper, highLower));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(Vector512<double> first, Vector512<double> second, Vector512<double> third, Vector512<double> fourth, T* target, nint stride) where T : unmanaged
    {
        first.Store((double*)target);
        second.Store((double*)(target + stride));
        third.Store((double*)(target + 2 * stride));
        fourth.Store((double*)(target + 3 * stride));
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Four(Vector512<double> first, Vector512<double> second, Vector512<double> third, Vector512<double> fourth)
    {
        public readonly Vector512<double> First = first;
        public readonly Vector512<double> Second = second;
        public readonly Vector512<double> Third = third;
        public readonly Vector512<double> Fourth = fourth;

        /// <summary>Vector b of the result holds block b of each of the four.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Four TransposeBlocks(Vector512<double> first, Vector512<double> second, Vector512<double> third, Vector512<double> fourth)
        {
            Vector512<double> evenLeft = Avx512F.Shuffle4x128(first, second, EvenBlocks), evenRight = Avx512F.Shuffle4x128(third, fourth, EvenBlocks);
            Vector512<double> oddLeft = Avx512F.Shuffle4x128(first, second, OddBlocks), oddRight = Avx512F.Shuffle4x128(third, fourth, OddBlocks);
            return new(
                Avx512F.Shuffle4x128(evenLeft, evenRight, EvenBlocks),
                Avx512F.Shuffle4x128(oddLeft, oddRight, EvenBlocks),
                Avx512F.Shuffle4x128(evenLeft, evenRight, OddBlocks),
                Avx512F.Shuffle4x128(oddLeft, oddRight, OddBlocks));
        }
    }
}
