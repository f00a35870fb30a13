using SymNmf.Neighbors;
using SymNmf.Partitions;

namespace SymNmf.Graphs;

/// <summary>
/// For embeddings and profiles, whose meaning is in their direction: neighbours by cosine, weighted by
/// rank. No metric is learnt, since it would only repeat a first clustering's mistakes.
/// </summary>
internal sealed record DirectionRecipe(Similarity Similarity, Tuning Tuning) : Recipe(Similarity, Tuning)
{
    public override string Noun => Similarity == Similarity.Embedding ? "point" : "row";

    public override string NoEdges => "No two different rows are alike";

    /// <summary>Unlike word counts, the embeddings of one class can be far nearer than any other.</summary>
    public override double CopyRatio => Tuning.Tightness * Tuning.Tightness;

    public override BuiltGraph<T> Build<T>(Job<T> job, StoredMatrix<T> table)
    {
        job.Arena.Hold(table.StoredBytes, Similarity == Similarity.Embedding ? "The table of points" : "The counts");
        if (Similarity == Similarity.Embedding)
            NearestNeighbors.Start(job.Executor, table, 0, null, job.Token);
        else
            table = TermWeighting.Compress(job, table);
        return Mender<T>.Build(job, this, table, rows => Draft(job, rows));
    }

    private Draft<T> Draft<T>(Job<T> job, StoredMatrix<T> rows) where T : unmanaged, IFloatingPointIeee754<T>
    {
        VectorMap map = Similarity == Similarity.Embedding
            ? Centring.Learn(job, rows)
            : Profiling.Learn(job, (CsrMatrix<T>)rows, Tuning);
        int neighbors = Neighbors ?? CosineNeighbors(rows.Rows);
        var ranked = new RankedGraph<T>(job, this, map.Apply(job, rows), PointMetric.Cosine, neighbors);
        string space = map is Profiling
            ? $"by cosine in {map.Width} principal directions of the log counts at equal depth"
            : "by the cosines of centred embeddings";
        return new(ranked.Points, PointMetric.Cosine, ranked.Clumps, () =>
        {
            BuiltGraph<T> built = ranked.Describe();
            string description = $"{built.Description}, {space}";
            return built with { Description = description, Placement = map, Geometry = Geometry.Table };
        });
    }
}
