using SymNmf.Clustering;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>From term counts to a graph.</summary>
internal static class DocumentGraphs<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Neighbors = 30;
    private const int LsaDimensions = 100;

    // Rarity already discounts common terms, and with few topics the best terms are in many documents.
    private const double MaxDocumentFraction = 0.5;

    private const string Relaxed = "The limits on terms were relaxed, because they would have emptied most documents.";

    public static BuiltGraph<T> Build(Job<T> job, StoredMatrix<T> counts)
    {
        Similarity similarity = job.Options.Similarity switch
        {
            Similarity.Auto => job.KeepsPlainGraph ? Similarity.Hypergraph : Similarity.CosineAndLsa,
            Similarity.Cosine or Similarity.Lsa or Similarity.CosineAndLsa or Similarity.Hypergraph =>
                job.Options.Similarity,
            _ => throw new ArgumentException($"{job.Options.Similarity} is a graph of points, not of documents."),
        };
        job.Arena.Hold(counts.StoredBytes, "The table of counts");
        BuiltGraph<T> built = similarity == Similarity.Hypergraph
            ? ByHypergraph(job, counts)
            : ByNeighbors(job, counts, similarity);
        return built with { Similarity = similarity };
    }

    /// <summary>
    /// (1 + ln count) · (1 + ln((1 + n)/(1 + df))) for the kept terms, with documents of unit length.
    /// </summary>
    public static TermWeights<T> Weigh(Job<T> job, StoredMatrix<T> counts)
    {
        CsrMatrix<T> damped = TableRows<T>.Map(job, Compress(job, counts), null, static (_, count) => Damp(count));
        return new(job.Compute(), damped, TermOptions(job, MaxDocumentFraction));
    }

    /// <summary>Checks the counts, and makes them sparse.</summary>
    public static CsrMatrix<T> Compress(Job<T> job, StoredMatrix<T> counts)
    {
        Computation computation = job.Compute();
        EntryChecks<T>.Check(job.Executor, counts, refuseNegative: true, "the counts");
        computation.ThrowIfCancelled();
        return SparseRows<T>.Compress(computation, counts);
    }

    /// <summary>Weights under 1, as from an earlier tf-idf, stay as they are.</summary>
    public static double Damp(double count) => count > 1 ? 1 + Math.Log(count) : count;

    /// <summary>
    /// The second factor of <see cref="Weigh"/> for every column, which is 0 for a term that is dropped.
    /// </summary>
    public static double[] Rarities(Job<T> job, CsrMatrix<T> counts)
    {
        var terms = new TermSelection<T>(job.Compute(), counts, TermOptions(job, MaxDocumentFraction));
        double[] rarities = new double[counts.Columns];
        foreach (int column in terms.Kept)
            rarities[column] = 1 + Math.Log((1.0 + counts.Rows) / (1.0 + terms.Frequencies[column]));
        return rarities;
    }

    /// <summary>A small corpus has small topics.</summary>
    public static int DefaultNeighbors(int documents) =>
        Math.Min(Neighbors, (int)Math.Ceiling(1.5 * Math.Sqrt(documents)));

    private static HypergraphOptions TermOptions(Job<T> job, double? maxDocumentFraction)
    {
        var defaults = new HypergraphOptions();
        return defaults with
        {
            MinDocuments = job.Options.MinDocuments ?? defaults.MinDocuments,
            MaxDocumentFraction = job.Options.MaxDocumentFraction ?? maxDocumentFraction
                ?? defaults.MaxDocumentFraction,
        };
    }

    private static BuiltGraph<T> ByHypergraph(Job<T> job, StoredMatrix<T> counts)
    {
        Hypergraph<T> graph =
            Hypergraph.FromCounts(counts, job.Share(TermOptions(job, null), counts.StoredBytes), job.Token);
        job.Arena.Hold(graph.Matrix.Traits.StoredBytes, "The hypergraph");
        string terms = Terms(graph.KeptTerms.Count, graph.MinDocuments, graph.MaxDocuments);
        return new(
            graph.Matrix, $"hypergraph of {terms}")
        { Notes = TermNotes(graph.IsRelaxed, graph.EmptyDocuments.Count) };
    }

    private static BuiltGraph<T> ByNeighbors(Job<T> job, StoredMatrix<T> counts, Similarity similarity)
    {
        TermWeights<T> weights = Weigh(job, counts);
        int empty = Enumerable.Range(0, counts.Rows).Count(document => weights.ByDocument.Length(document) == 0);
        if (empty == counts.Rows)
            throw new ArgumentException("Every document is empty, so there is nothing to cluster by.");
        List<string> notes = TermNotes(weights.Terms.IsRelaxed, empty);
        StoredMatrix<T> documents = weights.ByDocument.ToMatrix();
        Copies<T>? copies = Copies<T>.Find(job, documents);
        if (copies is not null)
        {
            documents = TableRows<T>.Copy(job, documents, copies.Firsts);
            notes.Add(copies.Note("document"));
        }

        // A small corpus has too few documents to tell many dimensions from noise.
        int neighbors = job.Options.Neighbors ?? DefaultNeighbors(documents.Rows);
        int room = Math.Min(documents.Rows, documents.Columns);
        int dimensions = Math.Min(Math.Min(LsaDimensions, room), Math.Max(documents.Rows / 4, job.Clusters ?? 2));
        NeighborTable? byTerms = similarity == Similarity.Lsa
            ? null
            : job.FindNeighbors(documents, PointMetric.Cosine, neighbors);
        NeighborTable? byLsa = similarity == Similarity.Cosine
            ? null
            : job.FindNeighbors(Reduce(job, documents, dimensions), PointMetric.Cosine, neighbors);

        string spaces = byLsa is null
            ? "tf-idf"
            : $"{(byTerms is null ? "" : "tf-idf and by ")}LSA in {dimensions} dimensions";
        string terms = Terms(weights.Terms.Kept.Length, weights.Terms.Least, weights.Terms.Most);
        SparseOperator<T> graph = NeighborGraphs<T>.ByCosine(job, byTerms ?? byLsa!, byTerms is null ? null : byLsa);
        return new(graph, $"{neighbors} cosine neighbours by {spaces}, from {terms}")
        {
            Copies = copies,
            IsApproximate = byTerms is { IsExact: false } || byLsa is { IsExact: false },
            Notes = notes,
        };
    }

    private static RowMajorMatrix<T> Reduce(Job<T> job, StoredMatrix<T> documents, int dimensions)
    {
        job.Arena.Hold((double)documents.Rows * dimensions * Unsafe.SizeOf<T>(), "The LSA coordinates");
        using Arena.Scope scope = job.Arena.Open();
        return RowMajorMatrix<T>.CopyOf(LeadingDirections<T>.Find(job, documents, dimensions).Product);
    }

    private static string Terms(int kept, int least, int most) =>
        $"the {Job<T>.Count(kept, "term")} found in {least} to {Job<T>.Count(most, "document")}";

    private static List<string> TermNotes(bool isRelaxed, int empty)
    {
        List<string> notes = isRelaxed ? [Relaxed] : [];
        if (empty > 0)
            notes.Add($"No term was kept for {Job<T>.Count(empty, "document")}.");
        return notes;
    }
}
