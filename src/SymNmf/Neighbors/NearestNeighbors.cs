using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Neighbors;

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
    /// <param name="backend">The threads and the workspace. Its interruption is armed with the token, and it is
    /// left holding the bytes of the result. The points are for the caller to count.</param>
    /// <param name="points">One point a row. A coordinate that is not finite is refused.</param>
    /// <param name="metric">What makes two points near.</param>
    /// <param name="count">The neighbours of each point. It is lowered to n − 1.</param>
    /// <param name="search">Whether neighbours may be missed.</param>
    /// <param name="seed">The seed of an approximate search.</param>
    /// <param name="progress">Told the share of the work done, rising to 1, on the caller's thread.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public static NeighborTable Find<T>(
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
        SearchRun run = Start(backend.Executor, points, seed, progress, cancellationToken);
        int length = Math.Min(count, Math.Max(points.Rows - 1, 1));
        return PointSet.Use(run, points, metric == PointMetric.Cosine, set => set.FindNeighbors(run, length, search));
    }

    /// <summary>Refuses points that no search can take, and arms the executor.</summary>
    public static SearchRun Start<T>(
        Executor executor,
        StoredMatrix<T> points,
        long seed,
        Action<double>? progress,
        CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (points.Rows == 0 || points.Columns == 0)
        {
            string shape = $"The table of points is {points.Rows} x {points.Columns}.";
            throw new ArgumentException(
                $"{shape} It needs a row for each point and a column for each coordinate.", nameof(points));
        }

        var computation = new Computation(executor, cancellationToken);
        if (points is ComputedRows<T> computed)
            EntryChecks<T>.Check(computation, computed, "the points");
        else
            EntryChecks<T>.Check(executor, points, subject: "the points");
        computation.ThrowIfCancelled();
        return new(computation, seed, progress);
    }
}
