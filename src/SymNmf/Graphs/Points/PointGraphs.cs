using SymNmf.Clustering;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>From points to a graph: copies, the scales of columns, the metric, and then the neighbours.</summary>
internal static class PointGraphs<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // The fewest neighbours when k is to be chosen, if there are enough points.
    private const int CountingNeighbors = 12;

    // A search that gives so many bytes of choices takes far longer than a collection.
    private const long CollectedBytes = 64 << 20;

    public static BuiltGraph<T> Build(Job<T> job, StoredMatrix<T> points)
    {
        Similarity similarity = job.Options.Similarity switch
        {
            Similarity.Auto => job.KeepsPlainGraph ? Similarity.SelfTuning : Similarity.Ranks,
            Similarity.Ranks or Similarity.SelfTuning or Similarity.Cosine or Similarity.FullKernel =>
                job.Options.Similarity,
            _ => throw new ArgumentException($"{job.Options.Similarity} is a graph of documents, not of points."),
        };
        job.Arena.Hold(points.StoredBytes, "The table of points");
        NearestNeighbors.Start(job.Executor, points, 0, null, job.Token);

        bool mergesCopies = similarity == Similarity.Ranks
            || (!job.KeepsPlainGraph && similarity != Similarity.FullKernel);
        Copies<T>? copies = mergesCopies ? Copies<T>.Find(job, points) : null;
        if (copies is not null)
            points = TableRows<T>.Copy(job, points, copies.Firsts);

        int[] dominant = points is RowMajorMatrix<T> dense ? ColumnSpread<T>.Dominant(job, dense) : [];
        bool standardizes = job.Options.Standardize ?? (similarity == Similarity.Ranks && dominant.Length > 0);
        double[]? scales = standardizes
            ? Array.ConvertAll(ColumnSpread<T>.Deviations(job, points), static spread => spread > 0 ? 1 / spread : 0)
            : null;
        BuiltGraph<T> built = similarity == Similarity.Ranks
            ? ByRank(job, points, scales)
            : ByKind(job, points, scales, similarity);
        return built with
        {
            Description = built.Description + (standardizes ? ", of standardised columns" : ""),
            Similarity = similarity,
            IsOfPoints = true,
            Copies = copies,
            IsStandardized = standardizes,
            DominantColumns = dominant,
            Notes = copies is null ? [] : [copies.Note("point")],
        };
    }

    public static Ranked Rank(Job<T> job, StoredMatrix<T> points)
    {
        (CsrMatrix<T> chosen, int neighbors, bool isExact) = Choose(job, points);

        // The table was twice this size. Left to itself, the collector would keep it through the solve.
        if (chosen.StoredBytes >= CollectedBytes)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        var weights = (SparseOperator<T>)Symmetrizer<T>.Sparse(job.Compute(), chosen, Symmetrization.Sum);
        return new(weights, neighbors, isExact);
    }

    /// <summary>Apart from its caller, so that the table of neighbours is garbage before the graph is made.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (CsrMatrix<T> Chosen, int Neighbors, bool IsExact) Choose(Job<T> job, StoredMatrix<T> points)
    {
        // A chance gap would be counted as a border between groups, and on a line nothing leads around one.
        int usual = int.Log2(points.Rows) + 1;
        int bridging = job.Clusters is null ? Math.Max(usual, Math.Min(CountingNeighbors, points.Rows / 6)) : usual;
        int count = job.Options.Neighbors ?? bridging * (points.Columns == 1 ? 4 : 1);
        NeighborTable table = job.FindNeighbors(points, PointMetric.Euclidean, count);
        return (NeighborGraphs<T>.ByRank(job, table), table.Length, table.IsExact);
    }

    private static BuiltGraph<T> ByRank(Job<T> job, StoredMatrix<T> points, double[]? scales)
    {
        PointMap<T>? map = scales is null ? null : new(scales, null);
        Ranked? graph = null;
        if (LearntMetric<T>.SampleSize(points, job.Clusters) is > 0 and int size)
        {
            RandomKey key = RandomKey.For(job.Options.Solver.Seed, RandomPurpose.Sampling);
            int[]? rows = size < points.Rows ? TableRows<T>.Sample(points.Rows, size, key) : null;
            bool isUnchanged = rows is null && scales is null;
            StoredMatrix<T> sample = isUnchanged ? points : TableRows<T>.Copy(job, points, rows, scales);
            (double[]? projection, Ranked sampled) = LearntMetric<T>.Learn(job, (RowMajorMatrix<T>)sample);
            graph = rows is null ? sampled : null;
            if (projection is not null)
                map = Compose(scales, projection, points.Columns);
        }

        graph ??= Rank(job, map?.Apply(job, points) ?? points);
        string metric = map?.Projection is { } learnt ? $", in a learnt metric of {learnt.Columns} dimensions" : "";
        return new(graph.Weights, $"{graph.Neighbors} neighbours weighted by rank{metric}")
        {
            IsApproximate = !graph.IsExact,
            Map = map,
        };
    }

    private static PointMap<T> Compose(double[]? scales, double[] projection, int columns)
    {
        int width = projection.Length / columns;
        for (int entry = 0; scales is not null && entry < projection.Length; entry++)
            projection[entry] *= scales[entry / width];
        return new(null, new(projection, columns, width));
    }

    private static BuiltGraph<T> ByKind(Job<T> job, StoredMatrix<T> points, double[]? scales, Similarity similarity)
    {
        (PointGraphKind kind, string description) = similarity switch
        {
            Similarity.Cosine => (PointGraphKind.Cosine, "cosine neighbours"),
            Similarity.FullKernel => (PointGraphKind.FullKernel, "self-tuning kernel of all pairs"),
            _ => (PointGraphKind.SelfTuning, "self-tuning neighbours"),
        };
        PointMap<T>? map = scales is null ? null : new(scales, null);
        points = map?.Apply(job, points) ?? points;
        var options = new PointGraphOptions { Kind = kind, Neighbors = job.Options.Neighbors, Search = job.Search };
        SearchRun run = NearestNeighbors.Start(
            job.Executor, points, job.Options.Solver.Seed, job.Options.SearchProgress, job.Token);
        SymmetricOperator<T> weights = PointGraph<T>.Build(run, points, options);
        return new(weights, description) { Map = map, IsApproximate = run.WasApproximate };
    }

    /// <summary>A graph by rank, and the search behind it.</summary>
    public sealed record Ranked(SparseOperator<T> Weights, int Neighbors, bool IsExact);
}
