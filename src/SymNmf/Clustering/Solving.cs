using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Clustering;

/// <summary>From a built graph to a result: the normalisation, and which solver serves.</summary>
internal static class Solving<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static ClusterGraph<T> Prepare(Job<T> job, BuiltGraph<T> built)
    {
        bool isRaw = built.Weights is not (StoredOperator<T> { IsNormalized: true } or HypergraphOperator<T>);
        bool normalizes = job.Options.Normalize ?? (isRaw || job.Options.Regularization > 0);
        if (normalizes && built.Similarity == Similarity.Hypergraph)
        {
            SymNmfOptions options = job.Share(job.Options.Solver, built.Weights.Traits.StoredBytes);
            built = built with { Weights = built.Weights.ToMatrix(options).AsSymmetric() };
            job.Arena.Hold(built.Weights.Traits.StoredBytes, "The hypergraph, written out");
        }

        return new(built, normalizes ? job.Options.Regularization ?? 0 : null) { Elapsed = job.Elapsed };
    }

    public static ClusterResult<T> Run(Job<T> job, ClusterGraph<T> graph)
    {
        if (graph.Built is { Similarity: not null, Weights: SparseOperator<T> { Traits.EntriesPerRow: 0 } } built)
        {
            string link = built.IsOfPoints ? "points are neighbours" : "documents share a term that was kept";
            throw new ArgumentException($"No two different {link}, so there is nothing to cluster by.");
        }

        bool isSparse = graph.DistinctMatrix is SparseOperator<T> { IsNormalized: true };
        if (isSparse && !job.NamesMethod && job.Options.Solver.Stop == StopRule.Gain)
            return new(SparseClustering<T>.Solve(job, graph));
        if (job.Options.StartLabels is not null)
            throw new ArgumentException("StartLabels need a sparse graph that is normalised, and the gain rule.");
        return new(OperatorClustering<T>.Solve(job, graph));
    }
}
