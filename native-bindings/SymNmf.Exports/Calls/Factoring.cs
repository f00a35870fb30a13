namespace SymNmf.Exports;

/// <summary><c>symnmf_factorize</c>, and its result.</summary>
internal sealed unsafe class Factoring<T>(SymNmfResult<T> result)
    : Outcome(result.Summary, result.Clusters, result.History) where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Outcome Run(Matrix* matrix, int? rank, Call call)
    {
        Applicability.RefuseUnused(call.Given, ModelKind.Graph, isFactoring: true);
        ClusterOptions options = call.Clustering(items: 0);
        SymmetricOperator<T> x = Borrowing<T>.Graph(matrix, call);
        if (options is { Normalize: false, Regularization: > 0 })
            throw new ArgumentException("Regularization changes the normalisation, which is off.");
        if (options.Normalize ?? options.Regularization is not (null or 0))
            x = x.Normalize(options.Regularization ?? 0);

        RowMajorMatrix<T>? start = Borrowing<T>.Start(call.Given.Start);
        if (start is not null && start.Columns != (rank ?? start.Columns))
            throw new ArgumentException($"The start has {start.Columns} columns, and the rank is {rank}.");
        RankSuggestion? suggestion = (rank, start, options.MaxClusters) switch
        {
            (null, null, { } most) => SymmetricNmf.SuggestRank(x, most, options.Solver, call.Token),
            (null, null, null) => SymmetricNmf.SuggestRank(x, options: options.Solver, cancellationToken: call.Token),
            _ => null,
        };
        SymNmfResult<T> result = start is null
            ? SymmetricNmf.Factorize(x, rank ?? suggestion!.Rank, options.Solver, call.Token)
            : SymmetricNmf.FactorizeWarm(x, start, options.Solver, call.Token);
        return new Factoring<T>(result) { Rank = result.Factor.Columns, IsCountClear = suggestion?.HasClearGap };
    }

    protected override Matrix* CopyFactor() => Exporting.Copy(result.Factor);
}
