using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>A graph of points weighted by rank, and what its search showed.</summary>
internal sealed class RankedGraph<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // A search that gives so many bytes of choices takes far longer than a collection.
    private const long CollectedBytes = 64 << 20;

    private int neighbors;
    private bool isExact;

    public RankedGraph(Job<T> job, Recipe recipe, StoredMatrix<T> points, PointMetric metric, int count)
    {
        Points = points;
        CsrMatrix<T> chosen = Choose(job, recipe, metric, count);

        // The table was twice this size. Left to itself, the collector would keep it through the solve.
        if (chosen.StoredBytes >= CollectedBytes)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
        Weights = (SparseOperator<T>)Symmetrizer<T>.Sparse(job.Compute(), chosen, Symmetrization.Sum);
    }

    public StoredMatrix<T> Points { get; }

    public SparseOperator<T> Weights { get; }

    public Clumps? Clumps { get; private set; }

    public BuiltGraph<T> Describe() =>
        new(Weights, $"{neighbors} neighbours weighted by rank") { IsApproximate = !isExact };

    /// <summary>Apart from its caller, so that the table of neighbours is garbage before the graph is made.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private CsrMatrix<T> Choose(Job<T> job, Recipe recipe, PointMetric metric, int count)
    {
        NeighborTable table = job.FindNeighbors(Points, metric, count, recipe.Search);
        (neighbors, isExact) = (table.Length, table.IsExact);
        Clumps = recipe.IsPlain ? null : Clumps.Of(job, table, recipe.Tuning);
        return NeighborGraphs<T>.ByRank(job, table, recipe.Tuning);
    }
}
