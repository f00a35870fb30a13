using SymNmf.Clustering;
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
    private const int MostClusters = 200;

    // Points are first reduced to this many principal directions, or to twice k, with enough points for each.
    private const int Dimensions = 50;
    private const int PointsPerDimension = 10;

    // This share of the mean variance is added to each, so that a direction of almost none is not blown up.
    private const double Shrinkage = 0.05;

    // A clustering that cuts less than this has nothing to learn.
    private const double CleanCut = 0.001;

    // A metric under which the cut grows by an order of magnitude has only enlarged noise.
    private const double WorstCutGrowth = 8;

    /// <summary>How many points to learn from, or 0 if no metric is to be learnt.</summary>
    public static int SampleSize(StoredMatrix<T> points, int? clusters)
    {
        // Two coordinates are a map, whose shape is the data.
        if (points is not RowMajorMatrix<T> || points.Columns < 3 || clusters is not (> 1 and <= MostClusters))
            return 0;
        bool hasEnough = Width(points, clusters.Value) >= Math.Min(points.Columns, clusters.Value);
        return !hasEnough ? 0 : points.Rows <= 20_000 ? points.Rows : 10_000;
    }

    /// <summary>
    /// The d × m projection, or null if the plain metric is to stay; and the sample's graph under that choice.
    /// </summary>
    public static (double[]? Projection, PointGraphs<T>.Ranked Graph) Learn(Job<T> job, RowMajorMatrix<T> sample)
    {
        PointGraphs<T>.Ranked plain = PointGraphs<T>.Rank(job, sample);
        int[] labels = new int[sample.Rows];
        double cut = Cluster(job, plain.Weights, labels);
        if (cut < CleanCut || Whitening(job, sample, labels) is not { } projection)
            return (null, plain);
        var map = new PointMap<T>(null, new(projection, sample.Columns, projection.Length / sample.Columns));
        PointGraphs<T>.Ranked learnt = PointGraphs<T>.Rank(job, map.Apply(job, sample));
        return Cluster(job, learnt.Weights, labels) > WorstCutGrowth * cut ? (null, plain) : (projection, learnt);
    }

    private static int Width(StoredMatrix<T> points, int clusters) =>
        Math.Min(Math.Min(points.Columns, Math.Max(Dimensions, 2 * clusters)), points.Rows / PointsPerDimension);

    /// <summary>
    /// Labels the points by the multilevel start alone, and returns the share of the weight that is cut.
    /// </summary>
    private static double Cluster(Job<T> job, SparseOperator<T> graph, int[] labels)
    {
        Computation computation = job.Compute();
        RandomKey key = RandomKey.For(job.Options.Solver.Seed, RandomPurpose.Communities);
        int clusters = job.Clusters!.Value;
        double cut = 0;
        PinnedGraph<T>.Use(job.Executor, graph, (_, links) =>
        {
            fixed (int* found = labels)
            {
                if (!Partitioning.TryFind(job.Executor, links, clusters, BuiltGraph<T>.PointCutPreference, key, found))
                    return;
                LinkGraph result = Coarsening.Run(job.Executor, links, found, clusters);
                cut = job.Executor.IsInterrupted ? 0 : PartitionFit.Of(result).Cut;
            }
        });
        computation.ThrowIfCancelled();
        return cut;
    }

    /// <summary>
    /// Q·V·(Λ + shrinkage)^−½, where VΛVᵀ is the covariance within clusters in the principal basis Q.
    /// </summary>
    private static double[]? Whitening(Job<T> job, RowMajorMatrix<T> sample, int[] labels)
    {
        Computation computation = job.Compute();
        int columns = sample.Columns, width = Width(sample, job.Clusters!.Value);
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
            SubtractMeans(job.Arena, coordinates, groups, job.Clusters.Value);
        MatrixView<double> vectors = job.Arena.Matrix<double>(width, width);
        double* variances = job.Arena.Allocate<double>(width);
        Tall<T>.Gram(job.Executor, coordinates, coordinates, vectors);
        GC.KeepAlive(centred);
        computation.ThrowIfCancelled();
        double floor = Shrinkage * SmallMatrix.Trace(vectors) / width;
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
        SubtractMeans(arena, target, arena.AllocateZeroed<int>(points.Rows), 1);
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
    private static void SubtractMeans(Arena arena, MatrixView<T> rows, int* labels, int count)
    {
        using Arena.Scope scope = arena.Open();
        var groups = new Groups(arena, labels, rows.Rows, count);
        MatrixView<T> mean = arena.Matrix<T>(1, rows.Columns);
        for (int group = 0; group < count; group++)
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
