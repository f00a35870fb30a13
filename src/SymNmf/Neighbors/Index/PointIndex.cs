using SymNmf.Backends;

namespace SymNmf.Neighbors;

/// <summary>
/// Finds the nearest stored points to a new one. It holds its own single-precision copy of them, and never changes, so
/// any number of threads may query it, each with its own <see cref="QueryScratch"/>. A query allocates nothing.
/// </summary>
internal abstract class PointIndex(PointIndexState state)
{
    public PointIndexState State { get; } = state;

    public bool IsCosine => State.Metric == PointMetric.Cosine;

    /// <summary>
    /// Builds an index, with the same bits at any thread count. The arguments are those of
    /// <see cref="NearestNeighbors.Find"/>.
    /// </summary>
    public static PointIndex Build<T>(
        Backend<T> backend,
        StoredMatrix<T> points,
        PointMetric metric,
        long seed = 0,
        Action<double>? progress = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        SearchRun run = NearestNeighbors.Start(backend.Executor, points, seed, progress, cancellationToken);
        PointIndexState state = PointSet.Use(run, points, metric == PointMetric.Cosine, set =>
            set is DensePoints dense ? DenseIndexBuilder.Build(run, dense) : SparseIndex.Build(run, (SparsePoints)set));
        run.Arena.Hold(DerivedBytes(state), "The neighbour index");
        PointIndex index = Create(state, cancellationToken);
        run.Report(1);
        return index;
    }

    /// <summary>Rebuilds an index around saved arrays, which it borrows. They must not change afterwards.</summary>
    /// <exception cref="InvalidDataException">The state is damaged.</exception>
    public static PointIndex Load(PointIndexState state, CancellationToken cancellationToken = default)
    {
        state.Validate();
        return Create(state, cancellationToken);
    }

    /// <summary>
    /// The most memory that an index takes beyond its state. A scratch takes no more than this again.
    /// </summary>
    public static double DerivedBytes(PointIndexState state) =>
        state.IsSparse ? 8.0 * state.Count : 32.0 * state.Count + 12.0 * state.Depth;

    /// <summary>The memory for one query at a time, of up to <paramref name="count"/> neighbours.</summary>
    public QueryScratch CreateScratch(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return new(this, Math.Min(count, State.Count));
    }

    /// <summary>
    /// Writes the nearest points and their distances, nearest first, and returns their number. That is the length of
    /// <paramref name="indices"/>, unless there are too few points, or too few positive cosines. A dense index finds
    /// nothing for a point so far away that single precision cannot hold its distance.
    /// </summary>
    public int Query<T>(ReadOnlySpan<T> point, QueryScratch scratch, Span<int> indices, Span<double> distances)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (point.Length != State.Depth)
            throw new ArgumentException($"The point has {point.Length} coordinates, not {State.Depth}.");
        return Answer(default, point, scratch, indices, distances);
    }

    /// <summary>The same for a sparse point. Its columns may come in any order, but none may repeat.</summary>
    public int Query<T>(
        ReadOnlySpan<int> columns,
        ReadOnlySpan<T> values,
        QueryScratch scratch,
        Span<int> indices,
        Span<double> distances)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (columns.Length != values.Length)
            throw new ArgumentException($"The point has {columns.Length} columns and {values.Length} values.");
        if (columns.IndexOfAnyExceptInRange(0, State.Depth - 1) is >= 0 and int place)
            throw new ArgumentException($"The point has column {columns[place]}, outside 0 to {State.Depth - 1}.");
        return Answer(columns, values, scratch, indices, distances);
    }

    /// <summary>
    /// Leaves the nearest <paramref name="count"/> in the scratch, with their squared distances as keys, and returns
    /// how many there are. Without columns, the values are those of the first coordinates.
    /// </summary>
    protected abstract int Search<T>(
        ReadOnlySpan<int> columns, ReadOnlySpan<T> values, double scale, int count, QueryScratch scratch)
        where T : unmanaged, IFloatingPointIeee754<T>;

    private static PointIndex Create(PointIndexState state, CancellationToken cancellationToken) =>
        state.IsSparse ? new SparseIndex(state, cancellationToken) : new DenseIndex(state, cancellationToken);

    [MethodImpl(Jit.Hot)]
    private int Answer<T>(
        ReadOnlySpan<int> columns,
        ReadOnlySpan<T> values,
        QueryScratch scratch,
        Span<int> indices,
        Span<double> distances)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int count = Math.Min(indices.Length, State.Count);
        if (scratch.Index != this)
            throw new ArgumentException("The scratch was made by another index.");
        if (count > scratch.Nearest.Length || count > distances.Length)
            throw new ArgumentException($"The scratch or the distances have no room for {count} neighbours.");
        for (int entry = 0; entry < values.Length; entry++)
        {
            if (!T.IsFinite(values[entry]))
                RefuseValue(columns.IsEmpty ? entry : columns[entry], Precision<T>.ToDouble(values[entry]));
        }

        double scale = IsCosine ? PointScales<T>.InverseLength(values) : State.Scale;
        if (count == 0 || scale == 0)
            return 0;
        int found = Search(columns, values, scale, count, scratch);
        for (int place = 0; place < found; place++)
        {
            (double squared, indices[place]) = scratch.Nearest[place];
            distances[place] = IsCosine ? squared / 2 : Math.Sqrt(squared) / scale;
            if (IsCosine && distances[place] >= 1)
                return place;
        }

        return found;

        static void RefuseValue(int column, double value) =>
            throw new MatrixEntryException(EntryFault.NotFinite, 0, column, value, subject: "the point");
    }
}
