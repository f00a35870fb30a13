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
    private readonly Dictionary<int, Border> borders = [];

    private Clumps(Arena account, NeighborTable table)
    {
        account.Hold(12.0 * table.Points, "Finding the pieces of the graph");
        (sets, ListLength) = (new(account, table.Points), table.Length);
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

        // From here on, a clump reaches as far as any of its rows does.
        for (int row = 0; bordering.Count > 0 && row < table.Points; row++)
            reaches[clumps.Root(row)] = Math.Max(reaches[clumps.Root(row)], reaches[row]);
        foreach (int row in bordering)
            clumps.MeasureGaps(table, row, reaches);
        return clumps;
    }

    /// <summary>A key as a length that is 0 for equal rows: the squared distance, or 1 − cosine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Length(double key, PointMetric metric) =>
        metric == PointMetric.Cosine ? double.MaxNative(1 + key, 0) : key;

    public int Root(int row) => sets.Root(row);

    public int Rows(int root) => sets.Items(root);

    public Border BorderOf(int root) =>
        borders.GetValueOrDefault(root, new(double.PositiveInfinity, double.PositiveInfinity, -1));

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
    private void MeasureGaps(NeighborTable table, int row, double[] reaches)
    {
        int own = Root(row);
        foreach (Neighbor neighbor in table[row])
        {
            (int other, double length) = (Root(neighbor.Index), Length(neighbor.Key, table.Metric));
            if (other == own)
                continue;
            See(own, other, length);
            See(other, own, length);
        }

        void See(int near, int far, double length)
        {
            (double nearest, double clearance, int host) = BorderOf(near);
            borders[near] = new(
                Rows(far) >= Rows(near) ? Math.Min(nearest, length) : nearest,
                length > reaches[near] ? Math.Min(clearance, length) : clearance,
                host < 0 && length <= reaches[far] && Rows(far) > Rows(near) ? far : host);
        }
    }

    /// <summary>A clump's links to others. A length is infinite if there is no such link.</summary>
    /// <param name="Nearest">The length of the shortest to a clump that is no smaller, unlike its own strays.</param>
    /// <param name="Clearance">That of the shortest that is a jump for all of the clump.</param>
    /// <param name="Host">A larger clump that it lies within, on the larger's scale, or −1.</param>
    public readonly record struct Border(double Nearest, double Clearance, int Host);
}
