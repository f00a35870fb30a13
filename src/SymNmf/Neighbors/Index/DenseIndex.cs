namespace SymNmf.Neighbors;

/// <summary>
/// A tree of pivots leads a query to its region, even where groups of points lie far apart, and a graph of neighbours
/// leads on from there. A hash table finds a stored point itself for certain.
/// </summary>
internal sealed unsafe class DenseIndex : PointIndex
{
    /// <summary>The beam of a second, broad search of the tree.</summary>
    public const int BroadWidth = 256;

    // The most points that it measures, which is all that a true outlier costs.
    private const int BroadWork = 1500;

    // A squared distance this many times another is of a different scale.
    private const double Foreign = 1.2;

    // The tree is searched along this many of the best points so far, in case the nearest pivot misleads.
    private const int TreeWidth = 8;

    // The children of point p start at childStarts[p + 1], and those of the root at childStarts[0].
    private readonly int[] childStarts;
    private readonly int[] children;

    // Copies stay out of the tree and the graph, where they would crowd out all else. This is each point's next, or 0.
    private readonly int[] nextCopies;
    private readonly RowTable rows;

    public DenseIndex(PointIndexState state, CancellationToken cancellationToken)
        : base(state)
    {
        ReadOnlySpan<int> parents = state.Parents.AsSpan(0, state.Count);
        childStarts = new int[state.Count + 3L];
        foreach (int parent in parents)
        {
            if (parent >= PointIndexState.Root)
                childStarts[parent + 3]++;
        }

        for (int place = 1; place < childStarts.Length; place++)
            childStarts[place] += childStarts[place - 1];
        (children, nextCopies) = (new int[childStarts[^1]], new int[state.Count]);
        rows = new(state.Values, state.Count, state.Depth);
        for (int point = 0; point < parents.Length; point++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (parents[point] < PointIndexState.Root)
                continue;
            children[childStarts[parents[point] + 2]++] = point;
            rows.TryAdd(point);
        }

        for (int point = parents.Length - 1; point >= 0; point--)
        {
            if (parents[point] != PointIndexState.Copy)
                continue;
            int first = rows.Find(rows.Row(point));
            PointIndexState.Require(first >= 0 && first < point, "a copy equals no earlier point");
            (nextCopies[point], nextCopies[first]) = (nextCopies[first], point);
        }

        // The points that the root leads to are a tree, since each has one parent. Any others are on or under a cycle.
        int reached = 0;
        for (var pending = new Stack<int>([PointIndexState.Root]); pending.TryPop(out int parent);)
        {
            reached += Children(parent).Length;
            foreach (int child in Children(parent))
                pending.Push(child);
        }

        PointIndexState.Require(reached == children.Length, "its parents do not form a tree");
    }

    [MethodImpl(Jit.Hot)]
    protected override int Search<T>(
        ReadOnlySpan<int> columns, ReadOnlySpan<T> values, double scale, int count, QueryScratch scratch)
    {
        Span<Neighbor> nearest = scratch.Nearest.AsSpan(0, count);
        int found = SearchDistinct(columns, values, scale, nearest, scratch);
        for (int place = 0; place < found && place + 1 < count; place++)
        {
            int copy = nextCopies[nearest[place].Index];
            if (copy == 0)
                continue;
            found = Math.Min(found + 1, count);
            nearest[place..(found - 1)].CopyTo(nearest[(place + 1)..]);
            nearest[place + 1] = new(nearest[place].Key, copy);
        }

        return found;
    }

    [MethodImpl(Jit.Hot)]
    private int SearchDistinct<T>(
        ReadOnlySpan<int> columns, ReadOnlySpan<T> values, double scale, Span<Neighbor> nearest, QueryScratch scratch)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        fixed (float* query = scratch.Centred, first = &State.Values.First)
        {
            Centre(columns, values, scale, scratch, query);
            var points = new MatrixView<float>(first, State.Count, State.Depth);
            int width = BeamSearch.Width(nearest.Length), same = rows.Find(scratch.Centred);
            var search = new BeamSearch(points, query, width, scratch);
            search.Visit(Children(PointIndexState.Root));
            while (search.TryTake(search.IsFull ? TreeWidth : width, out int pivot))
                search.Visit(Children(pivot));
            if (same >= 0)
                search.Visit(new(ref same));
            FollowLinks(ref search, width);
            int found = search.CopyTo(nearest);
            if (found == 0 || !IsForeign(points, search.Best))
                return found;

            // The query is an outlier, or the tree led it to the wrong group of points.
            double clearlyNearer = search.Best.Key / Foreign;
            search = new(points, query, Math.Max(width, BroadWidth), scratch);
            search.Visit(Children(PointIndexState.Root));
            while (search.Measured < BroadWork && search.Best.Key > clearlyNearer
                && search.TryTake(BroadWidth, out int pivot))
            {
                search.Visit(Children(pivot));
            }

            if (search.Best.Key >= nearest[found - 1].Key)
                return found;
            foreach (Neighbor neighbor in nearest[..found])
                search.Visit([neighbor.Index]);
            FollowLinks(ref search, width);
            return search.CopyTo(nearest);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FollowLinks(ref BeamSearch search, int width)
    {
        search.Reopen(width);
        while (search.TryTake(width, out int point))
            search.Visit(Links(point));
    }

    /// <summary>
    /// Whether the query is clearly further from its nearest point than the last of that point's links is.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool IsForeign(MatrixView<float> points, Neighbor nearest)
    {
        if (Links(nearest.Index) is not [.., int last])
            return false;
        float* keys = stackalloc float[4];
        BeamSearch.Measure(points, points.Row(nearest.Index), &last, 0, keys);
        return nearest.Key > Foreign * keys[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Links(int point) =>
        State.Links.AsSpan(State.Starts[point], (int)(State.Starts[point + 1L] - State.Starts[point]));

    [MethodImpl(Jit.Hot)]
    private void Centre<T>(
        ReadOnlySpan<int> columns, ReadOnlySpan<T> values, double scale, QueryScratch scratch, float* query)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        fixed (double* centre = &State.Centre.First, spread = scratch.Sums)
        fixed (T* point = values)
        {
            if (columns.IsEmpty && !values.IsEmpty)
            {
                DensePoints<T>.Centred(point, State.Depth, scale, centre, query);
                return;
            }

            for (int entry = 0; entry < columns.Length; entry++)
                scratch.Sums[columns[entry]] = Precision<T>.ToDouble(values[entry]);
            DensePoints<double>.Centred(spread, State.Depth, scale, centre, query);
            Array.Clear(scratch.Sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Children(int parent) => children.AsSpan(childStarts[parent + 1]..childStarts[parent + 2]);
}
