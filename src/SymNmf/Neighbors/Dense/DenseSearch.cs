namespace SymNmf.Neighbors;

/// <summary>
/// Exact neighbours at the speed of a single-precision matrix product. The product gives a lower bound on every
/// distance, and only the few pairs that the bound cannot rule out are measured, from the original coordinates.
/// </summary>
internal readonly unsafe struct DenseSearch(
    SearchRun run, PointSet points, PointPanels panels, NeighborLists lists, int group) : IJob<float>
{
    private const int Width = PointPanels.Width;
    private const int TileLength = Width * Width;

    public static void Run(SearchRun run, PointSet points, PointPanels panels, NeighborLists lists)
    {
        // A task's own panels stay in the second-level cache while all the others pass by.
        int group = (int)Math.Clamp(Math.Min(1024 / panels.Depth, panels.Count / (8L * run.Executor.Threads)), 1, 8);
        run.Executor.ForTasks<float, DenseSearch>(
            new(run, points, panels, lists, group),
            (panels.Count + group - 1) / group,
            (double)points.Count * points.Count * (panels.Depth + 4),
            (TileLength + group * Width) * sizeof(float));
        run.Computation.ThrowIfCancelled();
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, float>
    {
        float* tile = (float*)piece.Scratch, thresholds = tile + TileLength;
        int first = piece.Start * group, end = Math.Min(first + group, panels.Count);
        if (piece.Worker == 0)
            run.Report((double)first / panels.Count);
        new Span<float>(thresholds, group * Width).Fill(float.NegativeInfinity);
        var product = new OuterProduct<float>
        {
            ARowStride = 1,
            ADepthStride = Width,
            BStride = Width,
            C = tile,
            CStride = Width,
            Depth = panels.Depth,
        };

        // Starting among the task's own points gives good lists at once when the points come in order.
        for (int step = 0; step < panels.Count && (step % 64 != 0 || !run.Executor.ShouldAbandon()); step++)
        {
            int other = (first + step) % panels.Count;
            product.B = panels.Panel(other);
            for (int own = first; own < end; own++)
            {
                product.A = panels.Panel(own);
                int rows = Math.Min(Width, points.Count - own * Width);
                OuterKernel<TVector, float>.Multiply(in product, rows, Width);
                Scan<TVector>(tile, thresholds + (own - first) * Width, own, rows, other);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Scan<TVector>(float* tile, float* thresholds, int own, int rows, int other)
        where TVector : unmanaged, IVector<TVector, float>
    {
        float* biases = panels.Biases(other);
        for (int row = 0; row < rows; row++, tile += Width)
        {
            TVector best = TVector.Create(float.NegativeInfinity);
            for (int lane = 0; lane < Width; lane += 3 * TVector.Count)
            {
                float* dots = tile + lane, bias = biases + lane;
                TVector first = TVector.Load(dots) - TVector.Load(bias);
                TVector second = TVector.Load(dots + TVector.Count) - TVector.Load(bias + TVector.Count);
                TVector third = TVector.Load(dots + 2 * TVector.Count) - TVector.Load(bias + 2 * TVector.Count);
                best = TVector.Max(TVector.Max(best, first), TVector.Max(second, third));
            }

            if (!TVector.AnyBitSet(TVector.GreaterThan(best, TVector.Create(thresholds[row]))))
                continue;
            float ownBias = panels.Biases(own)[row];
            thresholds[row] = Measure(own * Width + row, other * Width, tile, biases, ownBias, thresholds[row]);
        }
    }

    /// <summary>Offers the points of one panel that pass the threshold, and returns the new threshold.</summary>
    [MethodImpl(Jit.Hot)]
    private float Measure(int point, int firstOther, float* dots, float* biases, float ownBias, float threshold)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            int other = firstOther + lane;
            if (!(dots[lane] - biases[lane] > threshold) || other == point)
                continue;

            // Among copies of one point only the index can decide.
            if (!points.IsCosine && !new Neighbor(0, other).Precedes(lists.Worst(point)))
                continue;
            lists.Offer(point, new(points.Key(point, other), other));

            // Between unit vectors, half the squared distance is 1 − cosine.
            double worst = lists.Worst(point).Key, rounding = 4 * (panels.Depth + 16.0) * Precision<double>.Epsilon;
            double half = points.IsCosine ? 1 + worst + rounding : worst / 2;
            threshold = float.BitDecrement((float)(ownBias - half));
        }

        return threshold;
    }
}
