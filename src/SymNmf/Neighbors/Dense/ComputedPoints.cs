namespace SymNmf.Neighbors;

/// <summary>Dense points that are worked out on the stack each time that they are read.</summary>
internal sealed unsafe class ComputedPoints<T>(ComputedRows<T> points, bool isCosine, double* scales)
    : DensePoints(points.Rows, points.Columns, isCosine, scales)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Hot)]
    public override double Key(int first, int second)
    {
        T* left = stackalloc T[2 * Depth];
        points.Read(first, new(left, Depth));
        points.Read(second, new(left + Depth, Depth));
        return DensePoints<T>.Key(this, left, Scale(first), left + Depth, Scale(second));
    }

    public override double Coordinate(int point, int axis)
    {
        Span<T> row = stackalloc T[Depth];
        points.Read(point, row);
        return Precision<T>.ToDouble(row[axis]) * Scale(point);
    }

    public override double Centred(int point, double* centre, float* target)
    {
        T* row = stackalloc T[Depth];
        points.Read(point, new(row, Depth));
        return DensePoints<T>.Centred(row, Depth, Scale(point), centre, target);
    }
}
