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
    private readonly float[] gaps;

    private Clumps(Arena account, NeighborTable table)
    {
        account.Hold(12.0 * table.Points, "Finding the pieces of the graph");
        (sets, gaps, ListLength) = (new(account, table.Points), new float[table.Points], table.Length);
        Array.Fill(gaps, float.PositiveInfinity);
    }

    public int ListLength { get; }

    /// <summary>The first rows of the clumps.</summary>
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
        for (int row = 0; row < table.Points; row++)
        {
            if (row % 4096 == 0)
                job.Token.ThrowIfCancellationRequested();
            clumps.Link(table, row, reaches);
        }

        for (int row = 0; row < table.Points; row++)
            clumps.gaps[clumps.Root(row)] = Math.Min(clumps.gaps[clumps.Root(row)], clumps.gaps[row]);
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

    [MethodImpl(Jit.Hot)]
    private void Link(NeighborTable table, int row, double[] reaches)
    {
        int root = row;
        foreach (Neighbor neighbor in table[row])
        {
            int other = neighbor.Index;
            double length = Length(neighbor.Key, table.Metric);
            if (length <= double.MinNative(reaches[row], reaches[other]))
                root = sets.Join(root, other);
            else
                (gaps[row], gaps[other]) = (Math.Min(gaps[row], (float)length), Math.Min(gaps[other], (float)length));
        }
    }
}
