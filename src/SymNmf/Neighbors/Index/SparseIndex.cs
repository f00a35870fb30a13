namespace SymNmf.Neighbors;

/// <summary>
/// An inverted index, which gives a query's dot products with all the points. It is exact for the stored values.
/// </summary>
internal sealed unsafe class SparseIndex : PointIndex
{
    // ‖x‖²/2, or 0 under cosines. The nearest points have the largest x·q − bias.
    private readonly double[] biases;

    public SparseIndex(PointIndexState state, CancellationToken cancellationToken)
        : base(state)
    {
        biases = new double[state.Count];
        for (long entry = 0; !IsCosine && entry < state.Links.Length; entry++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            biases[state.Links[entry]] += (double)state.Values[entry] * state.Values[entry] / 2;
        }
    }

    public static PointIndexState Build(SearchRun run, SparsePoints points)
    {
        run.Arena.Hold(8.0 * (points.Depth + 1L + points.Entries), "The neighbour index");
        var starts = new LargeArray<long>(points.Depth + 1L);
        var links = new LargeArray<int>(points.Entries);
        var values = new LargeArray<float>(points.Entries);
        fixed (long* firstStart = &starts.First)
        fixed (int* firstLink = &links.First)
        fixed (float* firstValue = &values.First)
            points.Invert(run, firstStart, firstLink, firstValue);
        return new()
        {
            Metric = points.Metric,
            IsSparse = true,
            Count = points.Count,
            Depth = points.Depth,
            Scale = points.IsCosine ? 1 : points.Scale(0),
            Starts = starts,
            Links = links,
            Values = values,
            Centre = default,
            Parents = default,
        };
    }

    [MethodImpl(Jit.Hot)]
    protected override int Search<T>(
        ReadOnlySpan<int> columns, ReadOnlySpan<T> values, double scale, int count, QueryScratch scratch)
    {
        double squares = 0;
        for (int entry = 0; entry < values.Length; entry++)
        {
            // Rounded as the stored values were, so that a stored point is at distance 0 from itself.
            double weight = (float)(Precision<T>.ToDouble(values[entry]) * scale);
            squares += weight * weight;
            if (weight != 0)
                Add(columns.IsEmpty ? entry : columns[entry], weight, scratch.Sums);
        }

        Span<Neighbor> nearest = scratch.Nearest.AsSpan(0, count);
        int found = double.IsFinite(squares) ? Select(scratch.Sums, nearest) : 0;
        Array.Clear(scratch.Sums);

        // Cosines carry the rounding of the values, and distances only that of the sums.
        double sumNoise = 4 * (values.Length + 1.0) * Precision<double>.Epsilon * squares;
        double noise = IsCosine ? 4 * Precision<float>.Epsilon : sumNoise;
        foreach (ref Neighbor neighbor in nearest[..found])
        {
            double squared = (IsCosine ? 2 : squares) + 2 * neighbor.Key;
            neighbor = new(squared <= noise ? 0 : squared, neighbor.Index);
        }

        return found;
    }

    [MethodImpl(Jit.Hot)]
    private void Add(int column, double weight, double[] dots)
    {
        long start = State.Starts[column];
        int length = (int)(State.Starts[column + 1L] - start);
        ReadOnlySpan<int> points = State.Links.AsSpan(start, length);
        ReadOnlySpan<float> values = State.Values.AsSpan(start, length);
        for (int index = 0; index < points.Length; index++)
            dots[points[index]] += weight * values[index];
    }

    /// <summary>
    /// Keeps the least of bias − dot as keys. Points come in ascending order, so ties go to the lower index.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int Select(double[] dots, Span<Neighbor> nearest)
    {
        nearest.Fill(new(IsCosine ? 0 : double.PositiveInfinity, -1));
        int offered = 0;
        for (int start = 0; start < dots.Length; start += Vector<double>.Count)
        {
            int end = Math.Min(start + Vector<double>.Count, dots.Length);
            var worst = new Vector<double>(nearest[^1].Key);
            bool mayPass = end - start < Vector<double>.Count
                || Vector.LessThanAny(new Vector<double>(biases, start) - new Vector<double>(dots, start), worst);
            if (!mayPass)
                continue;
            for (int point = start; point < end; point++)
                offered += NeighborLists.Offer(nearest, new(biases[point] - dots[point], point)) ? 1 : 0;
        }

        return Math.Min(offered, nearest.Length);
    }
}
