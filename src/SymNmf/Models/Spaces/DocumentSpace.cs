using SymNmf.Graphs;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Models;

/// <summary>A new document is weighed as the fitted ones were, and its neighbours vote with their cosines.</summary>
/// <param name="index">The tf-idf weights of the distinct documents, in the columns of the counts.</param>
/// <param name="neighbors">How many vote.</param>
/// <param name="weighting">That of the fit.</param>
/// <param name="centroids">Those of the clusters, which vote too. A model of format version 1 has none.</param>
internal sealed class DocumentSpace(PointIndex index, int neighbors, TermWeighting weighting, Centroids? centroids)
    : IndexedSpace(index, neighbors)
{
    // 1 − cosine, up to which a document is the known one but for rounding.
    private const double Same = 1e-6;

    // With a smaller share of known words, a text is in another language, and any match is chance.
    private const double LeastKnown = 0.1;

    public override ModelKind Kind => ModelKind.Documents;

    public override int Columns => weighting.Rarities.Length;

    public override int FormatVersion => centroids is null ? 1 : 2;

    public static DocumentSpace Build<T>(
        Job<T> job, DocumentRecipe recipe, BuiltGraph<T> graph, StoredMatrix<T> counts, Voters voters, int clusters)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // The hypergraph seeks no neighbours, so its model takes the usual weights.
        TermWeighting weighting = graph.Placement as TermWeighting ?? recipe.Weigh(job, counts).Weighting;
        if (graph.Copies is { } copies)
            counts = TableRows<T>.Copy(job.Compute(), counts, copies.Firsts);
        StoredMatrix<T> weights = weighting.Apply(job, counts);
        var index = PointIndex.Build(job.Backend, weights, PointMetric.Cosine, cancellationToken: job.Token);
        var centroids = new Centroids(index.State, voters, clusters, bytes => job.Arena.Hold(bytes, "The centroids"));
        int neighbors = Math.Min(recipe.CosineNeighbors(weights.Rows), weights.Rows);
        return new(index, neighbors, weighting, centroids);
    }

    public static DocumentSpace Read(ModelReader reader, int version, Voters voters, int clusters)
    {
        PointIndex index = IndexFile.Read(reader, voters.Count);
        double[] rarities = reader.Nonnegative("rarities");
        bool fits = rarities.Length == index.State.Depth && index.IsCosine && rarities.Max() < 1000;
        ModelReader.Require(fits && (version == 1 || index.State.IsSparse), "its terms do not fit its documents");
        Centroids? centroids = version == 1 ? null : new(index.State, voters, clusters, reader.Hold);
        return new(index, ReadNeighbors(reader, voters.Count), new(rarities), centroids);
    }

    public override void Write(ModelWriter writer)
    {
        base.Write(writer);
        writer.Array<double>("rarities", weighting.Rarities);
    }

    [MethodImpl(Jit.Hot)]
    public override void Vote(Workspace item, Voters voters)
    {
        ReadOnlySpan<int> terms = item.Columns;
        Span<double> weights = item.Values;
        double known = 0;
        for (int entry = 0; entry < terms.Length; entry++)
        {
            known += weights[entry];
            weights[entry] = weighting.Weigh(terms[entry], weights[entry]);
        }

        if (known < LeastKnown * (known + item.Unknown))
            return;
        int found = Index.Query<double>(terms, weights, item.Query!, item.Found, item.Distances);
        bool isKnown = found > 0 && item.Distances[0] <= Same;
        for (int place = 0; place < (isKnown ? 1 : found); place++)
            voters.Add(item.Found[place], 1 - item.Distances[place], item.Totals);
        if (found > 0 && !isKnown)
            centroids?.Vote(terms, weights, item.Cosines, item.Totals);
    }
}
