using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>Clusters with a dense factor: for a named method, and for matrices that are not sparse graphs.</summary>
internal static class OperatorClustering<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public const int SuggestedRanks = 40;

    /// <summary>Why a start was chosen where nothing is done about collapse.</summary>
    public static string PlainReason(bool isNamed) =>
        isNamed ? "as the options ask" : "the default for a matrix that is factored as it is";

    public static Solution<T> Solve(Job<T> job, ClusterGraph<T> graph)
    {
        SymmetricOperator<T> x = graph.Matrix;
        SymNmfOptions options = job.Share(job.Options.Solver, x.Traits.StoredBytes);
        if (!job.NamesMethod && x is SparseOperator<T> { IsNormalized: true })
            options = options with { Start = StartMethod.Multilevel };
        RankSuggestion? suggestion = job.Clusters is null
            ? SymmetricNmf.SuggestRank(x, job.Options.MaxClusters ?? SuggestedRanks, options, job.Token)
            : null;
        int rank = job.Clusters ?? suggestion!.Rank;

        SymNmfResult<T> result;
        string reason = PlainReason(job.NamesMethod || options.Start == StartMethod.Multilevel);
        if (job.NamesMethod || options.Start == StartMethod.Multilevel || graph.Regularization is null)
        {
            result = SymmetricNmf.Run(x, rank, job.Start, options, null, job.Token);
        }
        else
        {
            ClusterGraph<T> regularized = graph.With(graph.Built, CollapseRemedy<T>.Regularization);
            var remedy = new CollapseRemedy<T>(graph.Weights, null, options, job.Token);
            result = remedy.Solve(x, job.Options.Regularization is null ? () => regularized.Matrix : null, rank);
            (graph, reason) = (remedy.IsRegularized ? regularized : graph, remedy.Reason);
        }

        return new(graph, result.Factor, result.Summary, result.History)
        {
            Modularity = new(() => Modularity(graph.Weights, result.Clusters, options)),
            IsCountClear = suggestion?.HasClearGap,
            Suggestion = suggestion,
            StartReason = reason,
        };
    }

    private static double Modularity(SymmetricOperator<T> weights, ClusterAssignment clusters, ComputeOptions options)
    {
        // The diagonal of a custom operator would cost n products, so it stays in, as it does in the normalisation.
        using var backend = Backends.Backend<T>.Create(options);
        double[]? diagonal = weights is BuiltInOperator<T> ? null : new double[weights.Size];
        var affinities = new ClusterAffinities<T>([.. clusters.Labels], [.. clusters.Sizes]);
        return affinities.Measure(new(backend, weights, CancellationToken.None), diagonal).Modularity;
    }
}
