namespace SymNmf;

/// <summary>The clusters of a factor H: each vertex goes to the column of the largest entry in its row, the first on a tie.</summary>
public sealed class ClusterAssignment
{
    private ClusterAssignment(int[] labels, double[] strengths, int[] sizes, int[] columns)
    {
        (Labels, Strengths, Sizes, Columns) = (labels, strengths, sizes, columns);
        Uncovered = labels.AsSpan().Count(-1);
    }

    /// <summary>
    /// The cluster of each vertex, from 0, or −1 where the row of H is zero. Only given numbers may have gaps.
    /// </summary>
    public int[] Labels { get; }

    /// <summary>The largest entry in each row of H.</summary>
    public double[] Strengths { get; }

    /// <summary>The number of vertices in each cluster.</summary>
    public IReadOnlyList<int> Sizes { get; }

    /// <summary>The column of H behind each cluster. Columns that win no vertex are left out.</summary>
    public IReadOnlyList<int> Columns { get; }

    /// <summary>The number of clusters, which can be below the rank.</summary>
    public int Count => Sizes.Count;

    /// <summary>The number of vertices labelled −1.</summary>
    public int Uncovered { get; }

    /// <summary>
    /// Labels the rows of a factor. Those from <see cref="SymmetricNmf.Memberships"/> are numbered as by the fit's
    /// <see cref="LabelRows"/>, so a cluster may then be empty.
    /// </summary>
    public static ClusterAssignment FromFactor<T>(ReadOnlyMatrixSpan<T> factor) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (factor.FittedColumns is { } fitted)
            return FromNewRows(factor, fitted);
        int[] labels = GC.AllocateUninitializedArray<int>(factor.Rows), counts = new int[factor.Columns];
        double[] strengths = GC.AllocateUninitializedArray<double>(factor.Rows);
        FindColumns(factor, labels, strengths, counts);
        return FromColumns(labels, strengths, counts);
    }

    /// <summary>
    /// Labels new rows of the same H, such as those of <see cref="SymmetricNmf.Memberships"/>, with this assignment's
    /// numbers. A row's label does not depend on the other rows. Columns that won no vertex here get the next numbers.
    /// </summary>
    public int[] LabelRows<T>(ReadOnlyMatrixSpan<T> rows) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (Count > 0 && rows.Columns <= Columns[^1])
            throw new ArgumentException($"The rows have {rows.Columns} columns, fewer than H.", nameof(rows));
        return FromNewRows(rows, Columns).Labels;
    }

    /// <summary>
    /// Writes, without allocating, the column of the largest entry in each row, or −1 for a zero row. Unlike
    /// <see cref="Labels"/>, the numbers keep their meaning across warm starts, and may have gaps.
    /// </summary>
    public static void FindColumns<T>(ReadOnlyMatrixSpan<T> factor, Span<int> columns) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (columns.Length < factor.Rows)
            throw new ArgumentException($"There are {factor.Rows} rows to label, but room for {columns.Length}.", nameof(columns));
        FindColumns(factor, columns, default, default);
    }

    /// <summary>Labels the rows of a dense or sparse factor. The columns of a sparse row must ascend.</summary>
    /// <param name="factor">H.</param>
    /// <param name="keepsNumbers">Whether a cluster has the number of its column, even if that leaves gaps.</param>
    [MethodImpl(Jit.Hot), Precompiled]
    internal static ClusterAssignment FromStored<T>(StoredMatrix<T> factor, bool keepsNumbers = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (factor is not CsrMatrix<T> sparse)
        {
            ReadOnlyMatrixSpan<T> rows = ((RowMajorMatrix<T>)factor).AsMatrixSpan();
            return keepsNumbers ? FromNewRows(rows, []) : FromFactor(rows);
        }

        int[] labels = new int[factor.Rows], counts = new int[factor.Columns];
        double[] strengths = new double[factor.Rows];
        for (int row = 0; row < factor.Rows; row++)
        {
            ReadOnlySpan<T> values = sparse.RowValues(row);
            int best = -1;
            for (int entry = 0; entry < values.Length; entry++)
            {
                if (Precision<T>.ToDouble(values[entry]) > strengths[row])
                    (best, strengths[row]) = (entry, Precision<T>.ToDouble(values[entry]));
            }

            labels[row] = best < 0 ? -1 : sparse.RowColumns(row)[best];
            if (best >= 0)
                counts[labels[row]]++;
        }

        if (!keepsNumbers)
            return FromColumns(labels, strengths, counts);
        int count = counts.AsSpan().LastIndexOfAnyExcept(0) + 1;
        return new(labels, strengths, counts[..count], [.. Enumerable.Range(0, count)]);
    }

    /// <summary>Closes the gaps in labels that are still columns, given how many vertices each column won.</summary>
    internal static ClusterAssignment FromColumns(int[] labels, double[] strengths, int[] counts)
    {
        int used = counts.Length - counts.AsSpan().Count(0);
        int[] clusterOf = new int[counts.Length], sizes = new int[used], columns = new int[used];
        for (int column = 0, cluster = 0; column < counts.Length; column++)
        {
            if (counts[column] > 0)
                (sizes[cluster], columns[cluster], clusterOf[column]) = (counts[column], column, cluster++);
        }

        for (int row = 0; used < counts.Length && row < labels.Length; row++)
            labels[row] = labels[row] < 0 ? -1 : clusterOf[labels[row]];
        return new(labels, strengths, sizes, columns);
    }

    /// <summary>Numbers the columns that won a vertex of the fit first, as the fit did, and then the others.</summary>
    private static ClusterAssignment FromNewRows<T>(ReadOnlyMatrixSpan<T> rows, IReadOnlyList<int> fitted)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] labels = new int[rows.Rows], counts = new int[rows.Columns], clusterOf = new int[rows.Columns];
        double[] strengths = new double[rows.Rows];
        FindColumns(rows, labels, strengths, counts);
        int[] columns = [.. fitted.Union(Enumerable.Range(0, rows.Columns))];
        for (int cluster = 0; cluster < columns.Length; cluster++)
            clusterOf[columns[cluster]] = cluster;
        for (int row = 0; row < labels.Length; row++)
            labels[row] = labels[row] < 0 ? -1 : clusterOf[labels[row]];
        columns = columns[..Math.Max(fitted.Count, Array.FindLastIndex(columns, column => counts[column] > 0) + 1)];
        return new(labels, strengths, Array.ConvertAll(columns, column => counts[column]), columns);
    }

    [MethodImpl(Jit.Hot)]
    internal static void FindColumns<T>(ReadOnlyMatrixSpan<T> factor, Span<int> columns, Span<double> strengths, Span<int> counts) where T : unmanaged, IFloatingPointIeee754<T>
    {
        int lanes = Vector<T>.Count;
        for (int row = 0; row < factor.Rows; row++)
        {
            ReadOnlySpan<T> entries = factor.Row(row);
            T largest = T.Zero;
            if (entries.Length >= lanes)
            {
                var maxima = new Vector<T>(entries[^lanes..]);
                for (int column = 0; column < entries.Length - lanes; column += lanes)
                    maxima = Vector.MaxNative(maxima, new Vector<T>(entries[column..]));
                for (int lane = 0; lane < lanes; lane++)
                    largest = T.MaxNative(largest, maxima[lane]);
            }
            else
            {
                foreach (T entry in entries)
                    largest = T.MaxNative(largest, entry);
            }

            // Counting down without an early exit gives the first of equals, with no branch to mispredict.
            int winner = -1;
            for (int column = entries.Length - 1; column >= 0; column--)
                winner += (column - winner) & -(entries[column] == largest ? 1 : 0);
            columns[row] = winner = largest > T.Zero ? winner : -1;
            if (strengths.IsEmpty)
                continue;
            strengths[row] = Precision<T>.ToDouble(largest);
            if (winner >= 0)
                counts[winner]++;
        }
    }
}
