using System.Diagnostics;
using SymNmf.Clustering;

namespace SymNmf.Mpi;

/// <summary>
/// The clustering job across ranks: what <see cref="Clusterer"/> does with a matrix that is not a sparse graph.
/// </summary>
internal sealed class DistributedClustering<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Does the whole job. Collective.</summary>
    public DistributedClustering(
        DistributedMatrix<T> weights, int? clusters, ClusterOptions options, RowMajorMatrix<T>? start,
        CancellationToken token)
    {
        long began = Stopwatch.GetTimestamp();
        Regularization = options.Normalize == false ? null : options.Regularization ?? 0;
        Matrix = Regularization is { } addend ? weights.Normalize(addend) : weights;
        GraphTime = Stopwatch.GetElapsedTime(began);
        StartReason = OperatorClustering<T>.PlainReason(options.NamesMethod || start is not null);
        if (start is not null)
        {
            Result = Matrix.FactorizeWarm(start, options.Solver, token);
            return;
        }

        int most = options.MaxClusters ?? OperatorClustering<T>.SuggestedRanks;
        Suggestion = clusters is null ? Matrix.SuggestRank(most, options.Solver, token) : null;
        int rank = clusters ?? Suggestion!.Rank;
        if (options.NamesMethod || Regularization is null)
        {
            Result = Matrix.Factorize(rank, options.Solver, token);
            return;
        }

        SymNmfOptions agreed = RankResources.Agree(weights.Layout.Job, options.Solver, rank, isWarm: false);
        var remedy = new CollapseRemedy<T>(weights.Block, weights.Layout, agreed, token);
        var regularized = new Lazy<DistributedMatrix<T>>(() => weights.Normalize(CollapseRemedy<T>.Regularization));
        Func<SymmetricOperator<T>>? regularize = options.Regularization is null ? () => regularized.Value.Block : null;
        Result = new(weights.Layout, weights.Ids, remedy.Solve(Matrix.Block, regularize, rank));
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
