namespace SymNmf.Runtime;

/// <summary>Level-1 operations on the short double rows of k × k matrices.</summary>
internal static unsafe class SmallVectors
{
    [MethodImpl(Jit.Hot)]
    public static double Dot(double* left, double* right, nint count)
    {
        Vector<double> sums = default;
        nint index = 0;
        for (; index <= count - Vector<double>.Count; index += Vector<double>.Count)
            sums = Vector.MultiplyAddEstimate(Vector.Load(left + index), Vector.Load(right + index), sums);
        double sum = Vector.Sum(sums);
        for (; index < count; index++)
            sum += left[index] * right[index];
        return sum;
    }

    /// <summary>NaN if any value is.</summary>
    [MethodImpl(Jit.Hot)]
    public static double LargestMagnitude(double* values, nint count)
    {
        // Without their signs, doubles order as their bits do, with NaN above all.
        Vector<long> lanes = default;
        nint index = 0;
        for (; index <= count - Vector<long>.Count; index += Vector<long>.Count)
            lanes = Vector.Max(lanes, Vector.Load((long*)values + index) & Vector.Create(long.MaxValue));
        long largest = 0;
        for (int lane = 0; lane < Vector<long>.Count; lane++)
            largest = Math.Max(largest, lanes[lane]);
        for (; index < count; index++)
            largest = Math.Max(largest, ((long*)values)[index] & long.MaxValue);
        return BitConverter.Int64BitsToDouble(largest);
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddScaled(double* target, double scale, double* source, nint count)
    {
        nint index = 0;
        for (; index <= count - Vector<double>.Count; index += Vector<double>.Count)
            Vector.MultiplyAddEstimate(Vector.Create(scale), Vector.Load(source + index), Vector.Load(target + index)).Store(target + index);
        for (; index < count; index++)
            target[index] += scale * source[index];
    }

    [MethodImpl(Jit.Hot)]
    public static void Scale(double* target, double scale, nint count)
    {
        nint index = 0;
        for (; index <= count - Vector<double>.Count; index += Vector<double>.Count)
            (Vector.Load(target + index) * scale).Store(target + index);
        for (; index < count; index++)
            target[index] *= scale;
    }

    /// <summary>(first, second) ← (c·first − s·second, s·first + c·second).</summary>
    [MethodImpl(Jit.Hot)]
    public static void Rotate(double* first, double* second, double cosine, double sine, nint count)
    {
        nint index = 0;
        for (; index <= count - Vector<double>.Count; index += Vector<double>.Count)
        {
            Vector<double> left = Vector.Load(first + index), right = Vector.Load(second + index);
            (left * cosine - right * sine).Store(first + index);
            (left * sine + right * cosine).Store(second + index);
        }

        for (; index < count; index++)
            (first[index], second[index]) = (first[index] * cosine - second[index] * sine, first[index] * sine + second[index] * cosine);
    }
}
