using SymNmf.Neighbors;

namespace SymNmf.Graphs;

/// <summary>Turns neighbours into weighted edges.</summary>
internal static unsafe class PointGraph<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Subnormal weights would slow every later product, so anything near them becomes 0.
    private static double SmallestWeight => typeof(T) == typeof(float) ? 1e-30 : 1e-290;

    public static SymmetricOperator<T> Build(SearchRun run, StoredMatrix<T> points, PointGraphOptions options)
    {
        if (options.Kind == PointGraphKind.FullKernel)
        {
            double bytes = points.Rows * (points.Rows + 1.0) / 2 * sizeof(T);
            string subject = $"The full kernel of {points.Rows} points";
            const string Advice = "Use a neighbour graph, or single precision.";
            run.Arena.Require(bytes, subject, Advice, ErrorCause.FullKernelMemory);
        }

        return PointSet.Use(run, points, options.Kind == PointGraphKind.Cosine, set => Build(run, set, options));
    }

    private static SymmetricOperator<T> Build(SearchRun run, PointSet points, PointGraphOptions options)
    {
        bool isFull = options.Kind == PointGraphKind.FullKernel;
        int most = Math.Max(points.Count - 1, 1);
        int neighbors = isFull ? 0 : Math.Min(options.Neighbors ?? int.Log2(points.Count) + 1, most);
        int scaleNeighbor = points.IsCosine ? 0 : Math.Min(options.ScaleNeighbor, most);
        NeighborTable table = points.FindNeighbors(run, Math.Max(neighbors, scaleNeighbor), options.Search);
        run.WasApproximate = !table.IsExact;
        double* widths = points.IsCosine ? null : Widths(run, table.Lists, points.Count, scaleNeighbor);
        if (!isFull)
            return NeighborUnion<T>.Build(run, table, neighbors, new Weights(widths));
        return PackedTriangle<T>.Build(run.Computation, points.Count, points.KeyWork + 100, FillRow);

        [MethodImpl(Jit.Hot)]
        void FillRow(int row, int first, Span<T> entries)
        {
            for (int column = first; column < Math.Min(first + entries.Length, row); column++)
                entries[column - first] = new Weights(widths).Of(row, new(points.Key(row, column), column));
        }
    }

    /// <summary>
    /// σ. Where copies of a point make it 0, the smallest positive σ stands in, which keeps the graph free of scale.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double* Widths(SearchRun run, NeighborLists lists, int count, int scaleNeighbor)
    {
        double* widths = run.Arena.Allocate<double>(count);
        double smallest = double.PositiveInfinity;
        for (int point = 0; point < count; point++)
        {
            widths[point] = Math.Sqrt(lists[point][scaleNeighbor - 1].Key);
            smallest = widths[point] > 0 ? Math.Min(smallest, widths[point]) : smallest;
        }

        // If every point has that many copies, only copies are joined.
        new Span<double>(widths, count).Replace(0, double.IsFinite(smallest) ? smallest : 1e-150);
        return widths;
    }

    /// <summary>The self-tuning kernel, or without widths the cosine.</summary>
    private readonly struct Weights(double* widths) : IEdgeWeights<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of(int point, Neighbor neighbor)
        {
            double weight = widths is null ? Math.Min(-neighbor.Key, 1)
                : neighbor.Key == 0 ? 1
                : Math.Exp(-neighbor.Key / (widths[point] * widths[neighbor.Index]));
            return weight < SmallestWeight ? T.Zero : Precision<T>.From(weight);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Expect(int point) => Prefetch.ToFirstLevel(widths + point);
    }
}
