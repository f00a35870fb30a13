namespace SymNmf.Operators;

/// <summary>
/// Which items share a row of a graph. Each gets an equal share of its row's edges. With Q[i, u] = 1/√copies(u), the
/// normalised matrix of all items is QXQᵀ and its factor is QH, with the same residual, because the columns of Q are
/// orthonormal.
/// </summary>
internal sealed unsafe class Copies
{
    /// <summary>Takes the row of each item. Every row must have one.</summary>
    [MethodImpl(Jit.Hot)]
    public Copies(Arena account, int[] distinctOf, int rows)
    {
        account.Hold(4.0 * distinctOf.Length + 8.0 * rows, "The list of copies");
        (DistinctOf, Firsts, Counts) = (distinctOf, new int[rows], new int[rows]);
        for (int item = distinctOf.Length - 1; item >= 0; item--)
            (Firsts[distinctOf[item]], Counts[distinctOf[item]]) = (item, Counts[distinctOf[item]] + 1);
    }

    /// <summary>For each item, the number of its row.</summary>
    public int[] DistinctOf { get; }

    /// <summary>For each row, its first item.</summary>
    public int[] Firsts { get; }

    /// <summary>For each row, how many items have it.</summary>
    public int[] Counts { get; }

    /// <summary>The same items after rows have been merged, as those copies say.</summary>
    public Copies Merge(Arena account, Copies ofRows) =>
        new(account, Array.ConvertAll(DistinctOf, row => ofRows.DistinctOf[row]), ofRows.Counts.Length);

    /// <summary>Moves every second item of some rows to new rows, which follow the others in that order.</summary>
    public Copies Halve(Arena account, IReadOnlyList<int> rows)
    {
        int[] twins = new int[Counts.Length], seen = new int[Counts.Length];
        for (int place = 0; place < rows.Count; place++)
            twins[rows[place]] = Counts.Length + place;
        int[] halved = Array.ConvertAll(DistinctOf, row => twins[row] > 0 && seen[row]++ % 2 == 1 ? twins[row] : row);
        return new(account, halved, Counts.Length + rows.Count);
    }

    public CsrMatrix<T> ExpandFactor<T>(Arena account, CsrMatrix<T> distinct)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var result = new SparseRows<T>(DistinctOf.Length, distinct.Columns);
        for (int item = 0; item < DistinctOf.Length; item++)
            result.Starts[item + 1L] = distinct.RowColumns(DistinctOf[item]).Length;
        result.AllocateEntries(account);
        for (int item = 0; item < DistinctOf.Length; item++)
        {
            ReadOnlySpan<T> values = distinct.RowValues(DistinctOf[item]);
            T share = Precision<T>.From(1 / Math.Sqrt(Counts[DistinctOf[item]]));
            distinct.RowColumns(DistinctOf[item]).CopyTo(new(result.Indices + result.Starts[item], values.Length));
            for (int entry = 0; entry < values.Length; entry++)
                result.Values[result.Starts[item] + entry] = share * values[entry];
        }

        return result.ToMatrix();
    }
}
