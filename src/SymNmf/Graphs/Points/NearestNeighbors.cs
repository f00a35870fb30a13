using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>What makes two points near.</summary>
internal enum PointMetric
{
    Euclidean,

    /// <summary>The distance is 1 − cosine. Only a point of positive cosine can be a neighbour.</summary>
    Cosine,
}

/// <summary>The way in to every neighbour search.</summary>
internal static class NearestNeighbors
{
    /// <summary>Finds the nearest others of each point, with the same bits at any thread count.</summary>
    /// <param name="backend">The threads and the workspace. Its interruption is armed with the token.</param>
    /// <param name="points">One point a row. A coordinate that is not finite is refused.</param>
    /// <param name="metric">What makes two points near.</param>
    /// <param name="count">The neighbours of each point. It is lowered to n − 1.</param>
    /// <param name="search">Whether neighbours may be missed.</param>
    /// <param name="seed">The seed of an approximate search.</param>
    /// <param name="progress">Told the share of the work done, rising to 1, on the caller's thread.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public static unsafe NeighborTable Find<T>(
        Backend<T> backend,
        StoredMatrix<T> points,
        PointMetric metric,
        int count,
        NeighborSearch search,
        long seed = 0,
        Action<double>? progress = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        var computation = new Computation(backend.Executor, cancellationToken);
        EntryChecks<T>.Check(backend.Executor, points, subject: "the points");
        bool isCosine = metric == PointMetric.Cosine;
        if (points is not RowMajorMatrix<T> dense)
            return Find(SparsePoints.From(computation, (CsrMatrix<T>)points, isCosine));
        fixed (T* coordinates = &dense.Values.First)
        {
            NeighborTable table = Find(new DensePoints<T>(computation, dense, coordinates, isCosine));
            GC.KeepAlive(dense);
            return table;
        }

        NeighborTable Find(PointSet set)
        {
            NeighborLists lists = set.FindNeighbors(computation, Math.Min(count, Math.Max(set.Count - 1, 1)));
            progress?.Invoke(1);
            SearchMethod method = set is SparsePoints ? SearchMethod.InvertedIndex : SearchMethod.AllPairs;
            return new(lists, set.Count, metric, set.Scale, method);
        }
    }
}
