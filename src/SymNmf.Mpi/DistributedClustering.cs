using System.Diagnostics;
using SymNmf.Clustering;

namespace SymNmf.Mpi;

/// <summary>
/// Runs the plan for a matrix that is known by its products, with its rows spread over the ranks.
/// </summary>
internal sealed class DistributedClustering<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Does the whole job. Collective.</summary>
    public DistributedClustering(
        DistributedMatrix<T> weights, int? clusters, ClusterOptions options, RowMajorMatrix<T>? start,
        CancellationToken token)
    {
        long began = Stopwatch.GetTimestamp();
        (int, int)? startShape = start is null ? null : (weights.Size, start.Columns);
        ClusterPlan plan = ClusterPlanner.Make(new(InputForm.Products, weights.Size), clusters, options, startShape);
        (Regularization, StartReason) = (plan.Regularization, plan.Reason);
        Matrix = Regularization is { } addend ? weights.Normalize(addend) : weights;
        GraphTime = Stopwatch.GetElapsedTime(began);
        if (start is not null)
        {
            Result = Matrix.FactorizeWarm(start, options.Solver, token);
            return;
        }

        Suggestion = clusters is null ? Matrix.SuggestRank(plan.MostClusters, options.Solver, token) : null;
        int rank = clusters ?? Suggestion!.Rank;
        if (plan.Route == Route.Factorize)
        {
            Result = Matrix.Factorize(rank, options.Solver, token);
            return;
        }

        SymNmfOptions agreed = RankResources.Agree(weights.Layout.Job, options.Solver, rank, isWarm: false);
        var remedy = new CollapseRemedy<T>(weights.Block, weights.Layout, plan, agreed, token);
        var regularized = new Lazy<DistributedMatrix<T>>(() => weights.Normalize(CollapseRemedy<T>.Regularization));
        Result = new(weights.Layout, weights.Ids, remedy.Solve(Matrix.Block, () => regularized.Value.Block, rank));
        StartReason = remedy.Reason;
        if (remedy.IsRegularized)
            (Matrix, Regularization) = (regularized.Value, CollapseRemedy<T>.Regularization);
    }

    /// <summary>The matrix that the result is a factor of.</summary>
    public DistributedMatrix<T> Matrix { get; }

    /// <summary>Null if that is the weights themselves.</summary>
    public double? Regularization { get; }

    public DistributedResult<T> Result { get; }

    public RankSuggestion? Suggestion { get; }

    public string StartReason { get; }

    public TimeSpan GraphTime { get; }
}
