using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>Takes the measures of a clustering that the run will show.</summary>
internal static class Measures
{
    private const int TermsPerCluster = 10;

    public static ClusterFacts Take<T>(
        ClusterResult<T> result, ReadResult<T> input, KnownLabels? truth, IReadOnlyList<string>? terms,
        Settings settings, CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ClusterAssignment clusters = result.Clusters;
        var facts = new ClusterFacts(clusters.Sizes, clusters.Columns, clusters.Uncovered)
        {
            Modularity = settings.Verb == Verb.Cluster ? result.Modularity : null,
        };
        if (truth is { IsOverlapping: false })
            facts = Score(facts, clusters.Labels, truth.Classes.Span);

        // These cost a product each, so a plain run does without them.
        if (settings.ReportPath is not null || (settings.PrintsJson && settings.Verb == Verb.Cluster))
            facts = Evaluate(facts, clusters.Labels, result.Graph, settings.Solver, token);
        bool showsTerms = terms is not null || (settings.ReportPath ?? settings.Beyond.FeaturesPath) is not null;
        if (input.Kind == InputKind.Counts && showsTerms)
            facts = facts with { TopTerms = TopTerms(clusters.Labels, input, terms, settings, token) };
        return facts;
    }

    /// <summary>ARI and NMI over the vertices whose class is known.</summary>
    public static ClusterFacts Score(ClusterFacts facts, ReadOnlySpan<int> labels, ReadOnlySpan<int> classes)
    {
        int[] found = new int[labels.Length], known = new int[labels.Length];
        int count = 0;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            if (classes[vertex] >= 0)
                (found[count], known[count++]) = (labels[vertex], classes[vertex]);
        }

        return count == 0 ? facts with { Ari = double.NaN, Nmi = double.NaN } : facts with
        {
            Ari = ClusterMeasures.AdjustedRandIndex(found.AsSpan(0, count), known.AsSpan(0, count)),
            Nmi = ClusterMeasures.NormalizedMutualInformation(found.AsSpan(0, count), known.AsSpan(0, count)),
        };
    }

    /// <summary>Silhouettes are those of the matrix factored, as in the paper. The cut is the weights'.</summary>
    public static ClusterFacts With(ClusterFacts facts, ClusterQuality onMatrix, ClusterQuality onWeights) => facts with
    {
        Silhouette = onMatrix.MeanSilhouette,
        Silhouettes = onMatrix.ClusterSilhouettes,
        NormalizedCut = onWeights.NormalizedCut,
    };

    private static ClusterFacts Evaluate<T>(
        ClusterFacts facts, int[] labels, ClusterGraph<T> graph, ComputeOptions options, CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ClusterQuality quality = ClusterMeasures.Evaluate(graph.Matrix, labels, options, token);
        bool isSame = graph.Regularization is null;
        ClusterQuality plain = isSame ? quality : ClusterMeasures.Evaluate(graph.Weights, labels, options, token);
        return With(facts, quality, plain);
    }

    private static string[][] TopTerms<T>(
        int[] labels, ReadResult<T> input, IReadOnlyList<string>? terms, Settings settings, CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T> =>
    [
        .. ClusterTerms.Distinctive(input.Matrix, labels, TermsPerCluster, settings.Solver, token)
            .Select(best => best.Select(term => terms?[term] ?? $"#{term + input.IndexBase}").ToArray()),
    ];
}
