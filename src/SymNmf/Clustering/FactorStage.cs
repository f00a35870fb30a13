using SymNmf.Backends;
using SymNmf.Graphs;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>Clusters with a dense factor: for a named method, and for a matrix that cannot be partitioned.</summary>
internal static class FactorStage<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Solution<T> Solve(
        Job<T> job, ClusterPlan plan, ClusterGraph<T> graph, RowMajorMatrix<T>? start, bool measures)
    {
        SymmetricOperator<T> x = graph.Matrix;

        // That start reads the entries.
        if (job.Solver.Start == StartMethod.Multilevel && x is SharedRowsOperator<T>)
            x = new SparseOperator<T>((CsrMatrix<T>)x.Materialize(job.Backend));
        SymNmfOptions options = job.Share(job.Solver, x.Traits.StoredBytes) with { Restarts = plan.Runs };
        RankSuggestion? suggestion = plan.Clusters is null
            ? SymmetricNmf.SuggestRank(x, plan.MostClusters, options, job.Token)
            : null;
        int rank = plan.Clusters ?? suggestion!.Rank;
        start ??= plan.Labels is { } labels ? BlockStart(labels, rank) : null;
        options = options with { TimeLimit = job.TimeLeft };

        SymNmfResult<T> result;
        string reason = plan.Reason;
        if (plan.Route == Route.Factorize || start is not null)
        {
            result = SymmetricNmf.Run(x, rank, start, options, null, job.CallerToken);
        }
        else
        {
            ClusterGraph<T> regularized = graph.With(graph.Built, CollapseRemedy<T>.Regularization);
            var remedy = new CollapseRemedy<T>(graph.Weights, null, plan, options, job.CallerToken);
            result = remedy.Solve(x, () => regularized.Matrix, rank);
            (graph, reason) = (remedy.IsRegularized ? regularized : graph, remedy.Reason);
        }

        return new(graph, result.Factor, result.Summary, result.History)
        {
            Modularity = measures ? Modularity(job, graph.Weights, result.Clusters) : 0,
            IsCountClear = suggestion?.HasClearGap,
            Suggestion = suggestion,
            StartReason = reason,
        };
    }

    /// <summary>Like the residual, it is part of the result, and is found even after an interruption.</summary>
    public static double Modularity(Job<T> job, SymmetricOperator<T> weights, ClusterAssignment clusters)
    {
        if (clusters.Count == 0)
            return 0;

        // The diagonal of a custom operator would cost n products, so it stays in, as it does in the normalisation.
        using var backend = Backend<T>.Create(job.Share(job.Solver, 0));
        double[]? diagonal = weights is BuiltInOperator<T> ? null : new double[weights.Size];
        var affinities = new ClusterAffinities<T>([.. clusters.Labels], [.. clusters.Sizes]);
        return affinities.Measure(new(backend, weights, CancellationToken.None), diagonal).Modularity;
    }

    /// <summary>Columns of unit length, which is the scale of the factor of a normalised matrix.</summary>
    private static RowMajorMatrix<T> BlockStart(IReadOnlyList<int> labels, int rank)
    {
        Dictionary<int, int> sizes = labels.CountBy(label => label).ToDictionary();
        RowMajorMatrix<T> start = RowMajorMatrix<T>.Allocate(labels.Count, rank, out MatrixSpan<T> entries);
        for (int item = 0; item < labels.Count; item++)
        {
            if (labels[item] >= 0)
                entries[item, labels[item]] = Precision<T>.From(1 / Math.Sqrt(sizes[labels[item]]));
        }

        return start;
    }
}
