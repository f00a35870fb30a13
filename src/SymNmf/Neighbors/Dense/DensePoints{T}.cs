namespace SymNmf.Neighbors;

/// <summary>Dense points, read in place. The coordinates must stay pinned while this is in use.</summary>
internal sealed unsafe class DensePoints<T>(MatrixView<T> points, bool isCosine, double* scales)
    : DensePoints(points.Rows, points.Columns, isCosine, scales)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Writes x · scale − centre, and returns the squared length of that.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Centred(T* point, int depth, double scale, double* centre, float* target)
    {
        Vector<double> squares = default;
        int index = 0;
        for (; index <= depth - Vector<float>.Count; index += Vector<float>.Count)
        {
            Load(point + index, out Vector<double> low, out Vector<double> high);
            low = low * scale - Vector.Load(centre + index);
            high = high * scale - Vector.Load(centre + index + Vector<double>.Count);
            Vector.Narrow(low, high).Store(target + index);
            squares += low * low + high * high;
        }

        double sum = Vector.Sum(squares);
        for (; index < depth; index++)
        {
            double value = Precision<T>.ToDouble(point[index]) * scale - centre[index];
            target[index] = (float)value;
            sum += value * value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Key(int first, int second)
    {
        Check.That((uint)first < Count && (uint)second < Count);
        return Key(this, points.Row(first), Scale(first), points.Row(second), Scale(second));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Key(DensePoints set, T* left, double leftScale, T* right, double rightScale) => set.IsCosine
        ? -Sum<On>(left, leftScale, right, rightScale, set.Depth)
        : Sum<Off>(left, leftScale, right, rightScale, set.Depth);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Expect(int point) =>
        Prefetch.ToSecondLevel(points.Data + (long)point * Depth, Math.Min((nint)Depth * sizeof(T), 2048));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Coordinate(int point, int axis) => Precision<T>.ToDouble(points[point, axis]) * Scale(point);

    public override double Centred(int point, double* centre, float* target) =>
        Centred(points.Row(point), Depth, Scale(point), centre, target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(T* source, out Vector<double> low, out Vector<double> high)
    {
        if (typeof(T) == typeof(float))
            Vector.Widen(Vector.Load((float*)source), out low, out high);
        else
            (low, high) = (Vector.Load((double*)source), Vector.Load((double*)source + Vector<double>.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Add<TCosine>(Vector<double> sum, Vector<double> left, Vector<double> right)
        where TCosine : ISwitch =>
        TCosine.IsOn ? sum + left * right : sum + (left - right) * (left - right);

    [MethodImpl(Jit.Hot)]
    private static double Sum<TCosine>(T* left, double leftScale, T* right, double rightScale, int depth)
        where TCosine : ISwitch
    {
        Vector<double> low = default, high = default;
        int index = 0;
        for (; index <= depth - Vector<float>.Count; index += Vector<float>.Count)
        {
            Load(left + index, out Vector<double> leftLow, out Vector<double> leftHigh);
            Load(right + index, out Vector<double> rightLow, out Vector<double> rightHigh);
            low = Add<TCosine>(low, leftLow * leftScale, rightLow * rightScale);
            high = Add<TCosine>(high, leftHigh * leftScale, rightHigh * rightScale);
        }

        double sum = Vector.Sum(low + high);
        for (; index < depth; index++)
        {
            double x = Precision<T>.ToDouble(left[index]) * leftScale;
            double y = Precision<T>.ToDouble(right[index]) * rightScale;
            sum += TCosine.IsOn ? x * y : (x - y) * (x - y);
        }

        return sum;
    }
}
