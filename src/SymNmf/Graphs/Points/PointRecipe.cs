using SymNmf.Neighbors;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Graphs;

/// <summary>From points to a graph: the scales of columns, the metric, and then the neighbours.</summary>
internal sealed record PointRecipe(Similarity Similarity, Tuning Tuning) : Recipe(Similarity, Tuning)
{
    /// <summary>Null to scale the columns only if a few would decide all distances.</summary>
    public bool? Standardize { get; init; }

    public override string Noun => "point";

    public override string NoEdges => "No two different points are neighbours";

    public override bool NeedsCount => Similarity == Similarity.Ranks;

    public override double CopyRatio =>
        Metric == PointMetric.Cosine ? Tuning.Jump : Tuning.Tightness * Tuning.Tightness;

    public PointMetric Metric => Similarity == Similarity.Cosine ? PointMetric.Cosine : PointMetric.Euclidean;

    public static bool Takes(Similarity similarity) =>
        similarity is Similarity.Ranks or Similarity.SelfTuning or Similarity.Cosine or Similarity.FullKernel;

    public override BuiltGraph<T> Build<T>(Job<T> job, StoredMatrix<T> table)
    {
        job.Arena.Hold(table.StoredBytes, "The table of points");
        NearestNeighbors.Start(job.Executor, table, 0, null, job.Token);
        if (table is ComputedRows<T>)
            table = TableRows<T>.Copy(job.Compute(), table, null);

        // The paper's graphs take the points as they are, and so does a kernel of all pairs, which has no lists.
        return Similarity == Similarity.Ranks || !(IsPlain || Similarity == Similarity.FullKernel)
            ? Mender<T>.Build(job, this, table, rows => Draft(job, rows))
            : Draft(job, table).Finish() with { Recipe = this };
    }

    public RankedGraph<T> Rank<T>(Job<T> job, StoredMatrix<T> points) where T : unmanaged, IFloatingPointIeee754<T> =>
        new(job, this, points, Metric, NeighborsAmong(points.Rows, points.Columns));

    /// <summary>The neighbours that each of these points chooses.</summary>
    private int NeighborsAmong(int points, int columns)
    {
        // More than the usual number must not fill the lists with other groups.
        int usual = int.Log2(points) + 1;
        int counting = Clusters is null ? Math.Max(usual, Math.Min(Tuning.CountingNeighbors, points / 6)) : usual;
        int onLine = Math.Clamp(points / (2 * Clusters ?? 1), counting, counting * Tuning.LineNeighbors);
        return Neighbors ?? (columns == 1 ? onLine : counting);
    }

    private Draft<T> Draft<T>(Job<T> job, StoredMatrix<T> points) where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] dominant = points is RowMajorMatrix<T> dense ? ColumnSpread<T>.Dominant(job, dense, Tuning) : [];
        bool standardizes = Standardize ?? (Similarity == Similarity.Ranks && dominant.Length > 0);
        bool tames = standardizes && Similarity == Similarity.Ranks;
        StoredMatrix<T> measured = tames ? ColumnSpread<T>.Tame(job, points) : points;
        double[] spreads = standardizes ? ColumnSpread<T>.Deviations(job, measured) : [];
        var map = new PointMap(Array.ConvertAll(spreads, static spread => spread > 0 ? 1 / spread : 0));
        RankedGraph<T>? ranked = null;
        if (Similarity == Similarity.Ranks)
            (map, ranked) = LearntMetric<T>.Learn(job, this, points, map);
        StoredMatrix<T> placed = ranked?.Points ?? map.Apply(job, points);
        return new(placed, Metric, ranked?.Clumps, () =>
        {
            BuiltGraph<T> built = ranked?.Describe() ?? ByKind(job, placed);
            string metric = map.Projection is { } learnt ? $", in a learnt metric of {learnt.Columns} dimensions" : "";
            return built with
            {
                Description = built.Description + metric + (standardizes ? ", of standardised columns" : ""),
                Placement = map,
                Geometry = points.Columns <= 3 ? Geometry.Map : Geometry.Table,
                IsStandardized = standardizes,
                DominantColumns = dominant,
            };
        });
    }

    private BuiltGraph<T> ByKind<T>(Job<T> job, StoredMatrix<T> points) where T : unmanaged, IFloatingPointIeee754<T>
    {
        (PointGraphKind kind, string description) = Similarity switch
        {
            Similarity.Cosine => (PointGraphKind.Cosine, "cosine neighbours"),
            Similarity.FullKernel => (PointGraphKind.FullKernel, "self-tuning kernel of all pairs"),
            _ => (PointGraphKind.SelfTuning, "self-tuning neighbours"),
        };
        var options = new PointGraphOptions { Kind = kind, Neighbors = Neighbors, Search = Search };
        SearchRun run = NearestNeighbors.Start(job.Executor, points, job.Solver.Seed, job.SearchProgress, job.Token);
        SymmetricOperator<T> weights = PointGraph<T>.Build(run, points, options);
        return new(weights, description) { IsApproximate = run.WasApproximate };
    }
}
