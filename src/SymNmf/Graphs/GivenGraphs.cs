using SymNmf.Clustering;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Takes the caller's graph, and finds the sparse one in a dense matrix that is mostly zeros.</summary>
internal static class GivenGraphs<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Counting the zeros of one stored triangle means writing both out, which is done only up to this size.
    private const int LargestUnpacked = 4096;

    public static BuiltGraph<T> Build(Job<T> job, SymmetricOperator<T> graph)
    {
        // If even this is over the limit, the next step refuses, and says what it needs as well.
        job.Arena.HeldBytes += graph.Traits.StoredBytes;
        var built = new BuiltGraph<T>(graph, "as given");
        bool insists = job.Options.Solver.Start == StartMethod.Multilevel || job.Options.StartLabels is not null;
        if (graph is not DenseOperator<T> { IsNormalized: false } || job.KeepsPlainGraph)
            return built;
        double entries = (double)graph.Size * graph.Size;
        bool isAffordable = graph.Traits.StoredBytes >= entries * Unsafe.SizeOf<T>() || graph.Size <= LargestUnpacked;
        if (!insists && (!isAffordable || job.Options.Normalize == false || 24 * entries > job.Arena.Room))
            return built;

        StoredMatrix<T> stored = graph.Materialize(job.Backend);
        return insists || stored.CountNonzeros() <= entries / 2
            ? built with { Weights = new SparseOperator<T>(SparseRows<T>.Compress(job.Compute(), stored)) }
            : built;
    }
}
