using SymNmf.Factorization;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Graphs;

/// <summary>
/// Learns a metric from a first clustering, as linear discriminant analysis does from classes. Directions in which
/// points vary within their clusters, such as brightness or size, are shrunk until they count like the others.
/// </summary>
internal static unsafe class LearntMetric<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // These bound the work: the largest k, and the points learnt from when there are over twice as many.
    private const int MostClusters = 200;
    private const int Sampled = 10_000;

    /// <summary>The map that follows the given scales, and the graph of all the points under it.</summary>
    public static (PointMap Map, RankedGraph<T> Graph) Learn(
        Job<T> job, PointRecipe recipe, StoredMatrix<T> points, PointMap scaling)
    {
        // Two coordinates are a map, whose shape is the data.
        int clusters = recipe.Clusters ?? 0;
        bool applies = points is RowMajorMatrix<T> { Columns: > 2 } && clusters is > 1 and <= MostClusters
            && Width(points, recipe) >= Math.Min(points.Columns, clusters);
        bool isWhole = !applies || points.Rows <= 2 * Sampled;
        int[]? rows = isWhole ? null : TableRows<T>.Sample(points.Rows, Sampled, job.Key(RandomPurpose.Sampling));
        StoredMatrix<T> sample = scaling.Apply(job, isWhole ? points : TableRows<T>.Copy(job.Compute(), points, rows));
        (PointMap map, RankedGraph<T> graph) = (scaling, recipe.Rank(job, sample));
        if (!applies)
            return (map, graph);

        int[] labels = new int[sample.Rows];
        double cut = Cluster(job, recipe, graph.Weights, labels);
        foreach (int row in ColumnSpread<T>.Wild(job, sample).Concat(Strays(recipe, graph)))
            labels[row] = -1;
        if (cut > recipe.Tuning.LeastCut && Whitening(job, recipe, (RowMajorMatrix<T>)sample, labels) is { } projection)
        {
            PointMap whitening = new PointMap([]).Then(projection, points.Columns);
            RankedGraph<T> learnt = recipe.Rank(job, whitening.Apply(job, sample));
            if (Cluster(job, recipe, learnt.Weights, labels) <= recipe.Tuning.WorstCutGrowth * cut)
                (map, graph) = (scaling.Then(projection, points.Columns), learnt);
        }

        return (map, isWhole ? graph : recipe.Rank(job, map.Apply(job, points)));
    }

    /// <summary>
    /// The points of small clumps, unless most are. Counted in a cluster, a far group would pass for its spread, and
    /// the metric would pull the group in.
    /// </summary>
    private static int[] Strays(PointRecipe recipe, RankedGraph<T> graph)
    {
        int rows = graph.Points.Rows;
        double large = recipe.Tuning.SmallShare * rows / recipe.LikelyClusters;
        int[] strays = [.. Enumerable.Range(0, rows).Where(row => graph.Clumps?.Rows(graph.Clumps.Root(row)) < large)];
        return 2 * strays.Length < rows ? strays : [];
    }

    /// <summary>The directions must be few beside the points, or their variances are chance.</summary>
    private static int Width(StoredMatrix<T> points, PointRecipe recipe) => Math.Min(
        Math.Min(points.Columns, Math.Max(recipe.Tuning.PrincipalDimensions, 2 * recipe.LikelyClusters)),
        (int)(recipe.Tuning.SmallShare * points.Rows));

    /// <summary>Partitions the points in one run, and returns the share of the weight that is cut.</summary>
    private static double Cluster(Job<T> job, PointRecipe recipe, SparseOperator<T> graph, int[] labels)
    {
        Computation computation = job.Compute();
        var goal = new Goal(recipe.LikelyClusters, recipe.Tuning with { MostRuns = 1 }) { Geometry = Geometry.Table };
        double cut = 0;
        PinnedGraph<T>.Use(job.Executor, graph, (_, links) =>
        {
            fixed (int* first = labels)
            {
                var found = new Partition(new(first, labels.Length), goal.Clusters);
                if (!new Partitioner(job.Executor, goal).TryFind(links, job.Key(RandomPurpose.Communities), found))
                    return;
                LinkGraph clusters = found.Coarsen(job.Executor, links);
                cut = job.Executor.IsInterrupted ? 0 : PartitionFit.Of(clusters).Cut;
            }
        });
        computation.ThrowIfCancelled();
        return cut;
    }

    /// <summary>
    /// Q·V·(Λ + shrinkage)^−½, where VΛVᵀ is the covariance within clusters in the principal basis Q.
    /// </summary>
    private static double[]? Whitening(Job<T> job, PointRecipe recipe, RowMajorMatrix<T> sample, int[] labels)
    {
        Computation computation = job.Compute();
        int columns = sample.Columns, width = Width(sample, recipe);
        job.Arena.Hold(sample.StoredBytes + 8.0 * columns * width, "Learning a metric");
        using Arena.Scope scope = job.Arena.Open();
        RowMajorMatrix<T> centred = RowMajorMatrix<T>.Allocate(sample.Rows, columns, out MatrixSpan<T> entries);
        var coordinates = new MatrixView<T>((T*)Unsafe.AsPointer(ref entries.First), sample.Rows, columns);
        MatrixView<T> basis = default;
        double unit = Centre(job.Arena, sample, coordinates);
        if (width < columns)
        {
            RangeBasis<T> range = LeadingDirections<T>.Find(job, centred, width);
            (basis, coordinates) = (range.Basis, range.Product);
        }

        fixed (int* groups = labels)
            SubtractMeans(job.Arena, coordinates, new(new(groups, labels.Length), recipe.LikelyClusters));
        MatrixView<double> vectors = job.Arena.Matrix<double>(width, width);
        double* variances = job.Arena.Allocate<double>(width);
        Tall<T>.Gram(job.Executor, coordinates, coordinates, vectors);
        GC.KeepAlive(centred);
        computation.ThrowIfCancelled();
        double floor = recipe.Tuning.Shrinkage * SmallMatrix.Trace(vectors) / width;
        if (!(floor > 0 && double.IsFinite(floor)))
            return null;
        job.Backend.Eigen(vectors, variances);
        computation.ThrowIfCancelled();

        double[] projection = new double[columns * width];
        fixed (double* result = projection)
        {
            for (int inner = 0; inner < width; inner++)
            {
                for (int direction = 0; direction < width; direction++)
                    vectors[inner, direction] *= unit / Math.Sqrt((variances[direction] + floor) / sample.Rows);
                for (int column = 0; column < columns; column++)
                {
                    double weight = width < columns ? Precision<T>.ToDouble(basis[column, inner])
                        : column == inner ? 1
                        : 0;
                    SmallVectors.AddScaled(result + column * width, weight, vectors.Row(inner), width);
                }
            }
        }

        return projection;
    }

    /// <summary>Copies the points about their mean, scaled into range, and returns that scale.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Centre(Arena arena, RowMajorMatrix<T> points, MatrixView<T> target)
    {
        for (int row = 0; row < points.Rows; row++)
            points.Row(row).CopyTo(new(target.Row(row), target.Columns));
        SubtractMeans(arena, target, new(arena.TakeZeroed<int>(points.Rows), 1));
        T largest = T.Zero;
        for (long entry = 0; entry < target.Length; entry++)
            largest = T.MaxNative(largest, T.Abs(target.Data[entry]));
        T unit = T.IsNormal(largest) ? T.One / largest : T.One;
        for (long entry = 0; entry < target.Length; entry++)
            target.Data[entry] *= unit;
        return Precision<T>.ToDouble(unit);
    }

    /// <summary>Takes from each row the mean of its group. Rows labelled −1 become zero.</summary>
    [MethodImpl(Jit.Hot)]
    private static void SubtractMeans(Arena arena, MatrixView<T> rows, Partition labels)
    {
        using Arena.Scope scope = arena.Open();
        var groups = new Groups(arena, labels);
        MatrixView<T> mean = arena.Matrix<T>(1, rows.Columns);
        for (int group = 0; group < labels.Count; group++)
        {
            mean.Clear();
            foreach (int row in groups[group])
                TableRows<T>.AddScaled(mean.Data, 1.0 / groups[group].Length, rows.Row(row), rows.Columns);
            foreach (int row in groups[group])
                TableRows<T>.AddScaled(rows.Row(row), -1, mean.Data, rows.Columns);
        }

        for (int row = 0; row < rows.Rows; row++)
        {
            if (labels[row] < 0)
                rows.Slice(row, 1).Clear();
        }
    }
}
