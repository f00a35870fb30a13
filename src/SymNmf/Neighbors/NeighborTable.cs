namespace SymNmf.Neighbors;

/// <summary>How neighbours were found. All but <see cref="Approximate"/> give the exact ones.</summary>
internal enum SearchMethod
{
    AllPairs,
    InvertedIndex,
    Tree,
    Approximate,
}

/// <summary>
/// The neighbours of each point, nearest first and then by index. A point is never its own neighbour. Distances are
/// measured in double precision from the original coordinates, whichever search chose the pairs.
/// </summary>
/// <param name="lists">The neighbours and their keys.</param>
/// <param name="points">The number of points.</param>
/// <param name="metric">What the keys measure.</param>
/// <param name="scale">What the coordinates were multiplied by to give Euclidean keys.</param>
/// <param name="method">The search that ran.</param>
internal sealed class NeighborTable(
    NeighborLists lists, int points, PointMetric metric, double scale, SearchMethod method)
{
    public int Points => points;

    /// <summary>The most neighbours that a point has.</summary>
    public int Length => lists.Length;

    /// <summary>The same neighbours, with their free places.</summary>
    public NeighborLists Lists => lists;

    public PointMetric Metric => metric;

    public SearchMethod Method => method;

    public bool IsExact => method != SearchMethod.Approximate;

    /// <summary>
    /// The neighbours of one point. There are fewer than <see cref="Length"/> if too few cosines are positive, or if
    /// there is no other point.
    /// </summary>
    public ReadOnlySpan<Neighbor> this[int point]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ReadOnlySpan<Neighbor> list = lists[point];
            int found = list.Length;
            while (found > 0 && list[found - 1].Index < 0)
                found--;
            return list[..found];
        }
    }

    /// <summary>The Euclidean distance in the units of the points, or 1 − cosine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(Neighbor neighbor) =>
        metric == PointMetric.Cosine ? Math.Max(1 + neighbor.Key, 0) : Math.Sqrt(neighbor.Key) / scale;
}
