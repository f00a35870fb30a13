using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Sparse points. An inverted index gives one point's dot products with all the others.</summary>
internal sealed unsafe class SparsePoints : PointSet
{
    private readonly CsrMatrix<double> byPoint;
    private readonly CsrMatrix<double> byCoordinate;

    private SparsePoints(CsrMatrix<double> scaled, double scale, bool isCosine)
        : base(scaled.Rows, isCosine)
    {
        Scale = scale;
        byCoordinate = scaled.Transpose();
        byPoint = scaled.IsSorted ? scaled : byCoordinate.Transpose();
    }

    public override double Scale { get; }

    public override double KeyWork => 32.0 * byPoint.Values.Length / Count;

    public static SparsePoints From<T>(Computation computation, CsrMatrix<T> points, bool isCosine) where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] scales = Scales(computation, points, (double)points.ColumnIndices.Length / points.Rows, isCosine);
        var scaled = new LargeArray<double>(points.ColumnIndices.Length);
        long position = 0;
        for (int row = 0; row < points.Rows; row++)
        {
            ReadOnlySpan<T> values = points.RowValues(row);
            for (int entry = 0, count = points.RowColumns(row).Length; entry < count; entry++)
                scaled[position++] = scales[row] * (points.IsPattern ? 1 : Precision<T>.ToDouble(values[entry]));
        }

        return new(new(points.Rows, points.Columns, points.RowStarts, points.ColumnIndices, scaled), scales[0], isCosine);
    }

    [MethodImpl(Jit.Hot)]
    public override double Key(int first, int second)
    {
        ReadOnlySpan<int> firstColumns = byPoint.RowColumns(first), secondColumns = byPoint.RowColumns(second);
        ReadOnlySpan<double> firstValues = byPoint.RowValues(first), secondValues = byPoint.RowValues(second);
        double sum = 0;
        for (int left = 0, right = 0; left < firstColumns.Length || right < secondColumns.Length;)
        {
            int order = left == firstColumns.Length ? 1 : right == secondColumns.Length ? -1 : firstColumns[left] - secondColumns[right];
            double x = order <= 0 ? firstValues[left++] : 0, y = order >= 0 ? secondValues[right++] : 0;
            sum += IsCosine ? -(x * y) : (x - y) * (x - y);
        }

        return sum;
    }

    protected override void Search(Computation computation, NeighborLists lists)
    {
        // As for dense points, βᵢ + βⱼ − xᵢ·xⱼ is at most half the squared distance. Cosines need no bias.
        double[] biases = new double[Count];
        double shrink = 1 - 4 * (byPoint.Columns + 16.0) * Precision<double>.Epsilon;
        for (int point = 0; !IsCosine && point < Count; point++)
        {
            foreach (double value in byPoint.RowValues(point))
                biases[point] += shrink * value * value / 2;
        }

        computation.ForRows(Count, Count + 16 * KeyWork, (in piece) =>
        {
            var dots = new Span<double>(piece.Scratch, Count);
            for (int point = piece.Start; point < piece.End && !computation.Executor.Interruption.Poll(); point++)
            {
                Multiply(point, dots);
                Select(point, dots, biases, lists);
            }
        }, (long)Count * sizeof(double));
    }

    [MethodImpl(Jit.Hot)]
    private void Multiply(int point, Span<double> dots)
    {
        dots.Clear();
        ReadOnlySpan<int> coordinates = byPoint.RowColumns(point);
        ReadOnlySpan<double> weights = byPoint.RowValues(point);
        for (int entry = 0; entry < coordinates.Length; entry++)
        {
            ReadOnlySpan<int> others = byCoordinate.RowColumns(coordinates[entry]);
            ReadOnlySpan<double> values = byCoordinate.RowValues(coordinates[entry])[..others.Length];
            double weight = weights[entry];
            for (int index = 0; index < others.Length; index++)
                dots[others[index]] += weight * values[index];
        }
    }

    /// <summary>Candidates come in ascending order, so a tie never displaces a neighbour.</summary>
    [MethodImpl(Jit.Hot)]
    private void Select(int point, ReadOnlySpan<double> dots, ReadOnlySpan<double> biases, NeighborLists lists)
    {
        double threshold = IsCosine ? 0 : double.NegativeInfinity;
        for (int start = 0; start < dots.Length; start += Vector<double>.Count)
        {
            int end = Math.Min(start + Vector<double>.Count, dots.Length);
            if (end - start == Vector<double>.Count && !Vector.GreaterThanAny(new Vector<double>(dots[start..]) - new Vector<double>(biases[start..]), new(threshold)))
                continue;
            for (int other = start; other < end; other++)
            {
                if (other == point || dots[other] - biases[other] <= threshold)
                    continue;
                lists.Offer(point, new(IsCosine ? -dots[other] : Key(point, other), other));
                double worst = lists.Worst(point).Key;
                threshold = IsCosine ? -worst : worst == 0 ? double.PositiveInfinity : Math.BitDecrement(biases[point] - worst / 2);
            }
        }
    }
}
