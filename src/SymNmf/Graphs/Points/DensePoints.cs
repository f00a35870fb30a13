using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Dense points, read in place. The coordinates must stay pinned while this is in use.</summary>
internal sealed unsafe class DensePoints<T> : PointSet where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly MatrixView<T> points;
    private readonly double[] scales;

    public DensePoints(Computation computation, RowMajorMatrix<T> matrix, T* pinned, bool isCosine)
        : base(matrix.Rows, isCosine) => (points, scales) = (new(pinned, matrix.Rows, matrix.Columns), Scales(computation, matrix, matrix.Columns, isCosine));

    public override double Scale => scales[0];

    public override double KeyWork => 4.0 * points.Columns;

    public override double Key(int first, int second) => IsCosine ? -Sum<On>(first, second) : Sum<Off>(first, second);

    protected override void Search(Computation computation, NeighborLists lists)
    {
        using Arena.Scope scope = computation.Arena.Open();
        DenseSearch.Run(computation, this, PointPanels.Pack(computation, points, scales), lists);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(T* source, out Vector<double> low, out Vector<double> high)
    {
        if (typeof(T) == typeof(float))
            Vector.Widen(Vector.Load((float*)source), out low, out high);
        else
            (low, high) = (Vector.Load((double*)source), Vector.Load((double*)source + Vector<double>.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Add<TCosine>(Vector<double> sum, Vector<double> left, Vector<double> right) where TCosine : ISwitch =>
        TCosine.IsOn ? sum + left * right : sum + (left - right) * (left - right);

    [MethodImpl(Jit.Hot)]
    private double Sum<TCosine>(int first, int second) where TCosine : ISwitch
    {
        T* left = points.Row(first), right = points.Row(second);
        double leftScale = scales[first], rightScale = scales[second];
        Vector<double> low = default, high = default;
        int index = 0;
        for (; index <= points.Columns - Vector<float>.Count; index += Vector<float>.Count)
        {
            Load(left + index, out Vector<double> leftLow, out Vector<double> leftHigh);
            Load(right + index, out Vector<double> rightLow, out Vector<double> rightHigh);
            low = Add<TCosine>(low, leftLow * leftScale, rightLow * rightScale);
            high = Add<TCosine>(high, leftHigh * leftScale, rightHigh * rightScale);
        }

        double sum = Vector.Sum(low + high);
        for (; index < points.Columns; index++)
        {
            double x = Precision<T>.ToDouble(left[index]) * leftScale, y = Precision<T>.ToDouble(right[index]) * rightScale;
            sum += TCosine.IsOn ? x * y : (x - y) * (x - y);
        }

        return sum;
    }
}
