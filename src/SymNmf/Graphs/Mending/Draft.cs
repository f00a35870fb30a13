using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>A recipe's first search, and the rest of its work, which is spared if the search is to be redone.</summary>
/// <param name="Rows">The rows as they were searched.</param>
/// <param name="Metric">What made them near.</param>
/// <param name="Clumps">What the search showed, if its lists were at hand.</param>
/// <param name="Finish">Makes the graph.</param>
internal sealed record Draft<T>(StoredMatrix<T> Rows, PointMetric Metric, Clumps? Clumps, Func<BuiltGraph<T>> Finish)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The neighbours of some of the rows among themselves.</summary>
    public NeighborTable Search(Job<T> job, int[] some, int count) => NearestNeighbors.Find(
        job.Backend, TableRows<T>.Copy(job.Compute(), Rows, some), Metric, count, NeighborSearch.Auto, job.Solver.Seed,
        null, job.Token);
}
