using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Points as the search sees them: rescaled by a power of two so that no square overflows, or to unit length for cosines.</summary>
internal abstract class PointSet(int count, bool isCosine)
{
    public int Count { get; } = count;

    public bool IsCosine { get; } = isCosine;

    /// <summary>Under Euclidean distance, the power of two that all coordinates are multiplied by.</summary>
    public abstract double Scale { get; }

    /// <summary>The multiply-adds of one <see cref="Key"/>.</summary>
    public abstract double KeyWork { get; }

    /// <summary>The squared distance, summed from differences, or minus the cosine. It is in double precision, and symmetric to the bit.</summary>
    public abstract double Key(int first, int second);

    public NeighborLists FindNeighbors(Computation computation, int length)
    {
        var lists = new NeighborLists(Count, length, IsCosine ? 0 : double.PositiveInfinity);
        Search(computation, lists);
        return lists;
    }

    /// <summary>What to multiply each point by. Under cosines a zero point gets 0.</summary>
    protected static double[] Scales<T>(Computation computation, StoredMatrix<T> points, double entriesPerRow, bool isCosine) where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] scales = new double[points.Rows];
        computation.ForRows(points.Rows, 16 * entriesPerRow, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                ReadOnlySpan<T> values = points is CsrMatrix<T> sparse ? sparse.RowValues(row) : ((RowMajorMatrix<T>)points).Row(row);
                int ones = points is CsrMatrix<T> { IsPattern: true } pattern ? pattern.RowColumns(row).Length : 0;
                double largest = Math.Min(ones, 1), squares = ones;
                foreach (T value in values)
                    largest = double.MaxNative(largest, Math.Abs(Precision<T>.ToDouble(value)));
                scales[row] = largest;
                if (!isCosine || largest == 0)
                    continue;
                double scale = UnitScale(largest);
                foreach (T value in values)
                    squares += Precision<T>.ToDouble(value) * scale * (Precision<T>.ToDouble(value) * scale);
                scales[row] = Math.Min(scale / Math.Sqrt(squares), double.MaxValue);
            }
        });
        if (!isCosine)
            Array.Fill(scales, UnitScale(scales.Max()));
        return scales;
    }

    /// <summary>Offers each point every other that might belong in its list.</summary>
    protected abstract void Search(Computation computation, NeighborLists lists);

    // A power of two, so that scaling is exact and keeps ties.
    private static double UnitScale(double largest) => Math.ScaleB(1, -Math.Clamp(Math.ILogB(largest), -1020, 1020));
}
