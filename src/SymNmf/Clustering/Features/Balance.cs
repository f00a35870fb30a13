using System.Globalization;
using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Clustering;

/// <summary>
/// Chooses the features' share. A graph of neighbours has clusters even if the features are noise, so its own
/// modularity says nothing. What noise cannot do is agree with the links. Each graph is clustered alone, and the
/// agreement is the larger share of its modularity that one keeps under the other's clusters: 0 by chance, 1 at best.
/// </summary>
internal static class Balance<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double EqualShare = 0.5;

    // Too little to move a vertex that has links, and enough to place one that has none.
    private const double LeastShare = 0.01;

    public static (double Share, string Note) Choose(
        Job<T> job, ClusterPlan plan, CsrMatrix<T> links, CsrMatrix<T> features)
    {
        if (!HasEdges(job, features))
            return (0, "No two vertices have like features, so the links alone decide.");
        if (!HasEdges(job, links))
            return (1, "The graph has no edges, so the features alone decide.");
        SparseOperator<T> linked = new(links), alike = new(features);
        (int[] byLinks, double linkModularity) = Cluster(job, plan, linked);
        (int[] byFeatures, double featureModularity) = Cluster(job, plan, alike);
        double agreement =
            Math.Max(Kept(job, linked, byFeatures, linkModularity), Kept(job, alike, byLinks, featureModularity));
        double share = Math.Clamp(EqualShare * agreement / plan.Tuning.FullAgreement, LeastShare, EqualShare);
        string verdict = share == EqualShare
            ? "so they weigh the same"
            : "so the features weigh less. If they are to be trusted more than the links, set their weight";
        return (share, string.Create(
            CultureInfo.InvariantCulture, $"Links and features agree by {agreement:0.00} of 1, {verdict}."));
    }

    private static bool HasEdges(Job<T> job, CsrMatrix<T> graph) =>
        GraphSum<T>.Degrees(job, graph, null).AsSpan().ContainsAnyExcept(0);

    private static (int[] Labels, double Modularity) Cluster(Job<T> job, ClusterPlan plan, SparseOperator<T> graph)
    {
        SymNmfOptions startOnly = job.Share(new SymNmfOptions { MaxIterations = 0 }, graph.Traits.StoredBytes);
        var options = new ClusterOptions { Solver = startOnly, Tuning = plan.Tuning };
        ClusterResult<T> result = Clusterer.ClusterGraph(graph, plan.Clusters, options, null, job.Token);
        job.Token.ThrowIfCancellationRequested();
        return (result.Labels, result.Modularity);
    }

    private static double Kept(Job<T> job, SparseOperator<T> graph, int[] labels, double own)
    {
        double other = ClusterMeasures.Evaluate(graph, labels, job.Share(new SymNmfOptions(), 0), job.Token).Modularity;
        return other > 0 ? other / Math.Max(own, other) : 0;
    }
}
