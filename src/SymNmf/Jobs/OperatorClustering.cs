using SymNmf.Operators;

namespace SymNmf.Jobs;

/// <summary>Clusters by <see cref="SymmetricNmf"/>: for a named method, and for matrices that are not sparse graphs.</summary>
internal static class OperatorClustering<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int SuggestedRanks = 40;

    public static Solution<T> Solve(Job<T> job, ClusterGraph<T> graph)
    {
        SymmetricOperator<T> x = graph.Matrix;
        SymNmfOptions options = job.Share(job.Options.Solver, x.Traits.StoredBytes);
        if (!job.NamesMethod && x is SparseOperator<T> { IsNormalized: true })
            options = options with { Start = StartMethod.Multilevel };
        RankSuggestion? suggestion = job.Clusters is null
            ? SymmetricNmf.SuggestRank(x, job.Options.MaxClusters ?? SuggestedRanks, options, job.Token)
            : null;
        SymNmfResult<T> result = job.Start is { } start
            ? SymmetricNmf.FactorizeWarm(x, start, options, job.Token)
            : SymmetricNmf.Factorize(x, job.Clusters ?? suggestion!.Rank, options, job.Token);
        job.Arena.Hold(result.Factor.StoredBytes, "The factor");
        return new(graph, result.Factor, result.Summary, result.History)
        {
            Modularity = new(() => ClusterMeasures.Evaluate(graph.Weights, result.Labels, options).Modularity),
            IsCountClear = suggestion?.HasClearGap,
            Suggestion = suggestion,
            StartReason = job.NamesMethod || options.Start == StartMethod.Multilevel
                ? "as the options ask"
                : "the multilevel start needs a sparse graph that is normalised",
        };
    }
}
