namespace SymNmf.Neighbors;

/// <summary>
/// All that a <see cref="PointIndex"/> needs, as numbers and flat arrays. Saved models hold these, so their meaning
/// never changes. A stored point is x · <see cref="Scale"/>, or under cosines x/‖x‖.
/// </summary>
internal sealed record PointIndexState
{
    /// <summary>The parent of a point that every query starts from.</summary>
    public const int Root = PivotTree.Root;

    /// <summary>The parent of a zero point under cosines, which is never found.</summary>
    public const int Absent = -2;

    /// <summary>The parent of a point that equals an earlier one, and is found along with it.</summary>
    public const int Copy = -3;

    public required PointMetric Metric { get; init; }

    public required bool IsSparse { get; init; }

    /// <summary>The number of points.</summary>
    public required int Count { get; init; }

    /// <summary>The number of coordinates.</summary>
    public required int Depth { get; init; }

    /// <summary>A power of two that keeps squares in range. Under cosines it is 1.</summary>
    public required double Scale { get; init; }

    /// <summary>
    /// Where each run of <see cref="Links"/> starts, and then their end. A run is a point's, or if sparse a
    /// coordinate's.
    /// </summary>
    public required BorrowedMemory<long> Starts { get; init; }

    /// <summary>
    /// The points that a search may step to from each point, or if sparse the points that have each coordinate.
    /// </summary>
    public required BorrowedMemory<int> Links { get; init; }

    /// <summary>
    /// The stored points less <see cref="Centre"/>, row after row, or if sparse the value of each link.
    /// </summary>
    public required BorrowedMemory<float> Values { get; init; }

    /// <summary>One value for each coordinate, or if sparse none.</summary>
    public required BorrowedMemory<double> Centre { get; init; }

    /// <summary>Each point's parent in the tree that leads a query to its region, or if sparse none.</summary>
    public required BorrowedMemory<int> Parents { get; init; }

    /// <summary>Checks all that a query relies on to stay within the arrays and to give finite distances.</summary>
    /// <exception cref="InvalidDataException">The state is not one that an index could have.</exception>
    public void Validate()
    {
        Require(Enum.IsDefined(Metric), "its metric is unknown");
        Require(Count > 0 && Depth > 0, $"it has {Count} points of {Depth} coordinates");
        Require(double.IsFinite(Scale) && Scale > 0, "its scale is not a positive number");
        RequireLength(Starts.Length, (IsSparse ? Depth : Count) + 1L, "offsets");
        RequireLength(Values.Length, IsSparse ? Links.Length : (long)Count * Depth, "values");
        RequireLength(Centre.Length, IsSparse ? 0 : Depth, "coordinates of the centre");
        RequireLength(Parents.Length, IsSparse ? 0 : Count, "parents");
        Require(Starts[0] == 0 && Starts[Starts.Length - 1] == Links.Length, "its offsets do not span its links");
        for (long run = 1; run < Starts.Length; run++)
        {
            long start = Starts[run - 1], end = Starts[run];
            Require(end >= start && end - start <= Count, "its offsets fall, or give a run more links than points");
        }

        Require(AllWithin(Links, 0, Count - 1), "a link leads to no point");
        Require(AllWithin(Parents, Copy, Count - 1), "a parent is no point");

        // Scaling leaves every coordinate under 16 in size, and so its distance from the centre under 32.
        Require(AllWithin(Values, -32, 32) && AllWithin(Centre, -32, 32), "a coordinate is out of range");
    }

    public static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new InvalidDataException($"The neighbour index is damaged: {fault}.");
    }

    private static void RequireLength(long length, long expected, string items) =>
        Require(length == expected, $"it has {length} {items} where it needs {expected}");

    /// <summary>NaN is within no range.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool AllWithin<T>(BorrowedMemory<T> values, T least, T most) where T : unmanaged, INumber<T>
    {
        long index = 0;
        for (; index + Vector<T>.Count <= values.Length; index += Vector<T>.Count)
        {
            Vector<T> lanes = Vector.LoadUnsafe(ref values.First, (nuint)index);
            if (!Vector.GreaterThanOrEqualAll(lanes, new(least)) || !Vector.LessThanOrEqualAll(lanes, new(most)))
                return false;
        }

        for (; index < values.Length; index++)
        {
            if (!(values[index] >= least && values[index] <= most))
                return false;
        }

        return true;
    }
}
