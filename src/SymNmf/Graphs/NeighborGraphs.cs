using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Turns lists of neighbours into weighted graphs.</summary>
internal static unsafe class NeighborGraphs<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Each point's choices, in which the r-th neighbour weighs 1/(r + 1). Ranks need no scale, so an outlier is held
    /// as firmly as any point, and cannot become a whisker. A long list by cosine ends at a jump, lest a small
    /// group be tied to the nearest large one, but not before it is as long as one by distance.
    /// </summary>
    public static CsrMatrix<T> ByRank(Job<T> job, NeighborTable table, Tuning tuning)
    {
        var chosen = new SparseRows<T>(table.Points, table.Points);
        int usual = int.Log2(table.Points) + 1;
        chosen.Fill(job.Compute(), table.Length, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
        {
            ReadOnlySpan<Neighbor> neighbors = table[row];
            for (int place = usual; table.Metric == PointMetric.Cosine && place < neighbors.Length; place++)
            {
                if (1 + neighbors[place].Key > tuning.Jump * (1 + neighbors[place - 1].Key))
                    neighbors = neighbors[..place];
            }

            for (int place = 0; columns != null && place < neighbors.Length; place++)
                (columns[place], entries[place]) = (neighbors[place].Index, Precision<T>.From(1.0 / (place + 2)));
            return Sorted(columns, entries, neighbors.Length);
        });
        return chosen.ToMatrix();
    }

    /// <summary>
    /// A neighbour weighs its cosine, and the larger direction wins. A second table adds as much in all.
    /// </summary>
    public static SparseOperator<T> ByCosine(Job<T> job, NeighborTable first, NeighborTable? second = null)
    {
        double balance = second is null ? 0 : Total(first) / Math.Max(Total(second), double.Epsilon);
        var chosen = new SparseRows<T>(first.Points, first.Points);
        chosen.Fill(job.Compute(), 8 * first.Length, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
        {
            int count = 0;
            ReadOnlySpan<Neighbor> neighbors = first[row];
            foreach (Neighbor neighbor in neighbors)
                SparseRows<T>.Append(columns, entries, ref count, neighbor.Index, Precision<T>.From(-neighbor.Key));
            foreach (Neighbor neighbor in second is null ? default : second[row])
            {
                T weight = Precision<T>.From(-balance * neighbor.Key);
                int place = 0;
                while (place < neighbors.Length && neighbors[place].Index != neighbor.Index)
                    place++;
                if (place == neighbors.Length)
                    SparseRows<T>.Append(columns, entries, ref count, neighbor.Index, weight);
                else if (columns != null)
                    entries[place] += weight;
            }

            return Sorted(columns, entries, count);
        });
        return (SparseOperator<T>)Symmetrizer<T>.Sparse(job.Compute(), chosen.ToMatrix(), Symmetrization.Max);
    }

    /// <summary>Sorted rows spare the symmetrisation one of its two transposes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Sorted(int* columns, T* entries, int count)
    {
        if (columns != null)
            new Span<int>(columns, count).Sort(new Span<T>(entries, count));
        return count;
    }

    [MethodImpl(Jit.Hot)]
    private static double Total(NeighborTable table)
    {
        double total = 0;
        for (int row = 0; row < table.Points; row++)
        {
            foreach (Neighbor neighbor in table[row])
                total -= neighbor.Key;
        }

        return total;
    }
}
