using SymNmf.Neighbors;

namespace SymNmf.Graphs;

/// <summary>
/// The sets of rows that hang together without crossing a gap. A row's own scale is the distance to its last neighbour
/// before a jump in its list, and a link crosses a gap if it is a jump for either end. Most data is one clump; near
/// copies and remote groups are clumps of their own.
/// </summary>
internal sealed class Clumps
{
    private readonly DisjointSets sets;
    private readonly double[] gaps;

    private Clumps(Arena account, NeighborTable table)
    {
        account.Hold(20.0 * table.Points, "Finding the pieces of the graph");
        (sets, gaps, ListLength) = (new(account, table.Points), new double[table.Points], table.Length);
        Array.Fill(gaps, double.PositiveInfinity);
    }

    public int ListLength { get; }

    /// <summary>A row of each clump, which names it. They ascend.</summary>
    public IEnumerable<int> Roots => sets.Roots;

    public static Clumps Of<T>(Job<T> job, NeighborTable table, Tuning tuning)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var clumps = new Clumps(job.Arena, table);
        double[] reaches = new double[table.Points];
        double jump = table.Metric == PointMetric.Cosine ? tuning.Jump : tuning.Jump * tuning.Jump;
        job.Compute().ForRows(table.Points, 4 * table.Length, (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
                reaches[row] = jump * Scale(table, row, jump);
        });
        List<int> bordering = [];
        for (int row = 0; row < table.Points; row++)
        {
            if (row % 4096 == 0)
                job.Token.ThrowIfCancellationRequested();
            if (!clumps.TryLinkAll(table, row, reaches))
                bordering.Add(row);
        }

        foreach (int row in bordering)
            clumps.MeasureGaps(table, row);
        return clumps;
    }

    /// <summary>A key as a length that is 0 for equal rows: the squared distance, or 1 − cosine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Length(double key, PointMetric metric) =>
        metric == PointMetric.Cosine ? double.MaxNative(1 + key, 0) : key;

    public int Root(int row) => sets.Root(row);

    public int Rows(int root) => sets.Items(root);

    /// <summary>The length of the shortest link into or out of a clump, or infinity.</summary>
    public double Gap(int root) => gaps[root];

    /// <summary>A few exact copies are no scale, since any other row would be a jump from them.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Scale(NeighborTable table, int row, double jump)
    {
        ReadOnlySpan<Neighbor> list = table[row];
        if (list.IsEmpty)
            return 0;
        double last = Length(list[^1].Key, table.Metric), further = last;
        for (int place = list.Length - 2; place >= 0; place--)
        {
            double length = Length(list[place].Key, table.Metric);
            if (further > jump * length && length > 0)
                return length;
            further = length;
        }

        return last;
    }

    /// <summary>Joins a row to its neighbours, and returns false if a link crosses a gap.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryLinkAll(NeighborTable table, int row, double[] reaches)
    {
        (int root, bool isWhole) = (row, true);
        foreach (Neighbor neighbor in table[row])
        {
            if (Length(neighbor.Key, table.Metric) <= double.MinNative(reaches[row], reaches[neighbor.Index]))
                root = sets.Join(root, neighbor.Index);
            else
                isWhole = false;
        }

        return isWhole;
    }

    [MethodImpl(Jit.Hot)]
    private void MeasureGaps(NeighborTable table, int row)
    {
        int own = Root(row);
        foreach (Neighbor neighbor in table[row])
        {
            (int other, double length) = (Root(neighbor.Index), Length(neighbor.Key, table.Metric));
            if (other != own)
                (gaps[own], gaps[other]) = (Math.Min(gaps[own], length), Math.Min(gaps[other], length));
        }
    }
}
