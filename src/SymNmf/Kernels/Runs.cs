namespace SymNmf.Kernels;

/// <summary>Element-wise operations on contiguous runs. A target may be one of the sources.</summary>
internal static unsafe class Runs<TVector, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Single-precision sums move to double this often, which bounds their rounding error.
    private const int SumRun = 4096;

    /// <summary>target = leftScale · left + rightScale · right, clamped below at zero with <typeparamref name="TClamp"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Combine<TClamp>(T* target, T leftScale, T* left, T rightScale, T* right, nint count) where TClamp : ISwitch
    {
        Check.That(count >= 0 && IsSameOrApart(target, left, count) && IsSameOrApart(target, right, count));
        TVector leftFactor = TVector.Create(leftScale), rightFactor = TVector.Create(rightScale);
        nint index = 0;
        for (; index <= count - TVector.Count; index += TVector.Count)
        {
            TVector sum = TVector.MultiplyAdd(leftFactor, TVector.Load(left + index), rightFactor * TVector.Load(right + index));
            TVector.Store(target + index, TClamp.IsOn ? TVector.Max(default, sum) : sum);
        }

        if (index < count)
        {
            TVector mask = TVector.FirstLanes((int)(count - index));
            TVector sum = TVector.MultiplyAdd(leftFactor, TVector.LoadMasked(left + index, mask), rightFactor * TVector.LoadMasked(right + index, mask));
            TVector.StoreMasked(target + index, mask, TClamp.IsOn ? TVector.Max(default, sum) : sum);
        }
    }

    /// <summary>target = scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(T* target, T scale, T* source, nint count)
    {
        Check.That(count >= 0 && IsSameOrApart(target, source, count));
        TVector factor = TVector.Create(scale);
        nint index = 0;
        for (; index <= count - TVector.Count; index += TVector.Count)
            TVector.Store(target + index, factor * TVector.Load(source + index));
        if (index < count)
        {
            TVector mask = TVector.FirstLanes((int)(count - index));
            TVector.StoreMasked(target + index, mask, factor * TVector.LoadMasked(source + index, mask));
        }
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(T* target, T scale, T* source, nint count)
    {
        Check.That(count >= 0 && IsSameOrApart(target, source, count));
        TVector factor = TVector.Create(scale);
        nint index = 0;
        for (; index <= count - TVector.Count; index += TVector.Count)
            TVector.Store(target + index, TVector.MultiplyAdd(factor, TVector.Load(source + index), TVector.Load(target + index)));
        if (index < count)
        {
            TVector mask = TVector.FirstLanes((int)(count - index));
            TVector.StoreMasked(target + index, mask, TVector.MultiplyAdd(factor, TVector.LoadMasked(source + index, mask), TVector.LoadMasked(target + index, mask)));
        }
    }

    [MethodImpl(Jit.Hot)]
    public static double Dot(T* left, T* right, nint count)
    {
        double total = 0;
        for (nint index = 0; index < count;)
        {
            nint end = Math.Min(index + SumRun, count);
            Quad<TVector, T> sums = default;
            for (; index <= end - Quad<TVector, T>.Count; index += Quad<TVector, T>.Count)
                sums = Quad<TVector, T>.MultiplyAdd(Quad<TVector, T>.Load(left + index), Quad<TVector, T>.Load(right + index), sums);
            TVector rest = sums.First + sums.Second + (sums.Third + sums.Fourth);
            for (; index < end; index += TVector.Count)
            {
                TVector mask = TVector.FirstLanes((int)(end - index));
                rest = TVector.MultiplyAdd(TVector.LoadMasked(left + index, mask), TVector.LoadMasked(right + index, mask), rest);
            }

            total += Precision<T>.ToDouble(TVector.Sum(rest));
        }

        return total;
    }

    /// <summary>sums += Aᵀ·B for one block of rows. In single precision it passes through <paramref name="scratch"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddGram(Executor executor, MatrixView<T> a, MatrixView<T> b, double* sums, T* scratch)
    {
        bool isDouble = typeof(T) == typeof(double);
        T* target = isDouble ? (T*)sums : scratch;
        PacedProduct<TVector, T>.Multiply(executor, isInJob: true, a, transposed: true, b, target, isDouble);
        if (isDouble)
            return;
        int count = a.Columns * b.Columns, index = 0;
        for (; index <= count - Vector<float>.Count; index += Vector<float>.Count)
        {
            Vector.Widen(Vector.Load((float*)scratch + index), out Vector<double> low, out Vector<double> high);
            (low + Vector.Load(sums + index)).Store(sums + index);
            (high + Vector.Load(sums + index + Vector<double>.Count)).Store(sums + index + Vector<double>.Count);
        }

        for (; index < count; index++)
            sums[index] += Precision<T>.ToDouble(scratch[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LargestLane(TVector value)
    {
        TVector stored = value;
        T largest = *(T*)&stored;
        for (int lane = 1; lane < TVector.Count; lane++)
            largest = ((T*)&stored)[lane] > largest ? ((T*)&stored)[lane] : largest;
        return largest;
    }

    private static bool IsSameOrApart(T* one, T* other, nint count) => one == other || Math.Abs(one - other) >= count;
}
