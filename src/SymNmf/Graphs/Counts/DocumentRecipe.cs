using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>From term counts to a graph.</summary>
internal sealed record DocumentRecipe(Similarity Similarity, Tuning Tuning) : Recipe(Similarity, Tuning)
{
    private const string Relaxed = "The limits on terms were relaxed, because they would have emptied most documents.";

    public int? MinDocuments { get; init; }

    public double? MaxDocumentFraction { get; init; }

    public override string Noun => "document";

    public override string NoEdges => "No two different documents share a term that was kept";

    public static bool Takes(Similarity similarity) =>
        similarity is Similarity.Cosine or Similarity.Lsa or Similarity.CosineAndLsa or Similarity.Hypergraph;

    public override BuiltGraph<T> Build<T>(Job<T> job, StoredMatrix<T> table)
    {
        job.Arena.Hold(table.StoredBytes, "The table of counts");
        return Similarity == Similarity.Hypergraph ? ByHypergraph(job, table) : ByNeighbors(job, table);
    }

    /// <summary>The weights of the kept terms, with documents of unit length.</summary>
    public TermWeights<T> Weigh<T>(Job<T> job, StoredMatrix<T> counts) where T : unmanaged, IFloatingPointIeee754<T>
    {
        CsrMatrix<T> damped = TableRows<T>.Map(
            job.Compute(), TermWeighting.Compress(job, counts), null, static (_, count) => TermWeighting.Damp(count));
        return new(job.Compute(), damped, TermOptions(Tuning.MaxDocumentFraction));
    }

    private static string Terms(int kept, int least, int most) =>
        $"the {Job<double>.Count(kept, "term")} found in {least} to {Job<double>.Count(most, "document")}";

    private static List<string> TermNotes(bool isRelaxed, int empty)
    {
        List<string> notes = isRelaxed ? [Relaxed] : [];
        if (empty > 0)
            notes.Add($"No term was kept for {Job<double>.Count(empty, "document")}.");
        return notes;
    }

    private static RowMajorMatrix<T> Reduce<T>(Job<T> job, StoredMatrix<T> documents, int dimensions)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        job.Arena.Hold((double)documents.Rows * dimensions * Unsafe.SizeOf<T>(), "The LSA coordinates");
        using Arena.Scope scope = job.Arena.Open();
        return RowMajorMatrix<T>.CopyOf(LeadingDirections<T>.Find(job, documents, dimensions).Product);
    }

    private HypergraphOptions TermOptions(double? usualFraction)
    {
        var defaults = new HypergraphOptions();
        return defaults with
        {
            MinDocuments = MinDocuments ?? defaults.MinDocuments,
            MaxDocumentFraction = MaxDocumentFraction ?? usualFraction ?? defaults.MaxDocumentFraction,
        };
    }

    private BuiltGraph<T> ByHypergraph<T>(Job<T> job, StoredMatrix<T> counts)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        HypergraphOptions options = job.Share(TermOptions(null), counts.StoredBytes);
        Hypergraph<T> graph = Hypergraph.FromCounts(counts, options, job.Token);
        job.Arena.Hold(graph.Matrix.Traits.StoredBytes, "The hypergraph");
        string terms = Terms(graph.KeptTerms.Count, graph.MinDocuments, graph.MaxDocuments);
        return new(graph.Matrix, $"hypergraph of {terms}")
        {
            Recipe = this,
            Notes = TermNotes(graph.IsRelaxed, graph.EmptyDocuments.Count),
        };
    }

    private BuiltGraph<T> ByNeighbors<T>(Job<T> job, StoredMatrix<T> counts)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        TermWeights<T> weights = Weigh(job, counts);
        int empty = Enumerable.Range(0, counts.Rows).Count(document => weights.ByDocument.Length(document) == 0);
        if (empty == counts.Rows)
            throw new ArgumentException("Every document is empty, so there is nothing to cluster by.");
        BuiltGraph<T> built = Mender<T>.Build(job, this, weights.ByDocument.ToMatrix(), rows => Draft(job, rows));
        string terms = Terms(weights.Terms.Kept.Length, weights.Terms.Least, weights.Terms.Most);
        return built with
        {
            Description = $"{built.Description}, from {terms}",
            Placement = weights.Weighting,
            Notes = [.. TermNotes(weights.Terms.IsRelaxed, empty), .. built.Notes],
        };
    }

    private Draft<T> Draft<T>(Job<T> job, StoredMatrix<T> documents) where T : unmanaged, IFloatingPointIeee754<T>
    {
        // A small corpus has too few documents to tell many dimensions from noise.
        int neighbors = Neighbors ?? CosineNeighbors(documents.Rows);
        int room = Math.Min(Math.Min(documents.Rows, documents.Columns), Tuning.LsaDimensions);
        int dimensions = Math.Min(room, Math.Max(documents.Rows / 4, Clusters ?? 2));
        string lsa = $"LSA in {dimensions} dimensions";
        (StoredMatrix<T> space, string spaces) = Similarity switch
        {
            Similarity.Lsa => (Reduce(job, documents, dimensions), lsa),
            Similarity.Cosine => (documents, "tf-idf"),
            _ => (documents, $"tf-idf and by {lsa}"),
        };
        NeighborTable first = job.FindNeighbors(space, PointMetric.Cosine, neighbors, Search);
        return new(space, PointMetric.Cosine, IsPlain ? null : Clumps.Of(job, first, Tuning), () =>
        {
            NeighborTable? second = Similarity == Similarity.CosineAndLsa
                ? job.FindNeighbors(Reduce(job, documents, dimensions), PointMetric.Cosine, neighbors, Search)
                : null;
            return new(NeighborGraphs<T>.ByCosine(job, first, second), $"{neighbors} cosine neighbours by {spaces}")
            {
                IsApproximate = !first.IsExact || second is { IsExact: false },
            };
        });
    }
}
