using SymNmf.Models;
using SymNmf.Text;

#pragma warning disable RS0026 // The overloads differ in their required parameters, so no call can be ambiguous.

namespace SymNmf;

public sealed partial class ClusterModel
{
    /// <summary>
    /// The cluster of one new item, or −1 if it is unlike anything seen. An item that the model was fitted on gets its
    /// own. After a thread's first call, nothing is allocated.
    /// </summary>
    /// <param name="row">Its <see cref="Columns"/> coordinates, counts, or weights to the known vertices.</param>
    /// <param name="memberships">
    /// Optional room for <see cref="ClusterCount"/> shares. They sum to 1, or for −1 are all 0.
    /// </param>
    /// <exception cref="ArgumentException">A span has the wrong length.</exception>
    /// <exception cref="MatrixEntryException">An entry is not finite, or a count or weight is negative.</exception>
    public int Predict<T>(ReadOnlySpan<T> row, Span<double> memberships = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RequireWidth(row.Length);
        using WorkspacePool.Lease lease = workspaces.Rent();
        Take(row, lease.Item);
        return Decide(lease.Item, memberships);
    }

    /// <summary>The same for a sparse row. Columns may come in any order, and repeats add up.</summary>
    [MethodImpl(Jit.Hot)]
    public int PredictSparse<T>(ReadOnlySpan<int> columns, ReadOnlySpan<T> values, Span<double> memberships = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (columns.Length != values.Length)
            throw new ArgumentException($"The row has {columns.Length} columns and {values.Length} values.");
        if (columns.IndexOfAnyExceptInRange(0, Columns - 1) is >= 0 and int place)
            throw new ArgumentException($"The row has column {columns[place]}, outside 0 to {Columns - 1}.");
        using WorkspacePool.Lease lease = workspaces.Rent();
        for (int entry = 0; entry < columns.Length; entry++)
            lease.Item.Add(columns[entry], Checked(Precision<T>.ToDouble(values[entry]), columns[entry]));
        return Decide(lease.Item, memberships);
    }

    /// <summary>The same for a raw text, whose words are looked up in <see cref="ColumnNames"/>.</summary>
    /// <exception cref="InvalidOperationException">The model has no names.</exception>
    [MethodImpl(Jit.Hot)]
    public int Predict(ReadOnlySpan<char> text, Span<double> memberships = default)
    {
        RequireKind(ModelKind.Documents, "text");
        Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> terms = NamedColumns;
        using WorkspacePool.Lease lease = workspaces.Rent();
        for (var words = new WordSplitter(text, stackalloc char[WordSplitter.BufferLength]); words.MoveNext();)
        {
            if (terms.TryGetValue(words.Current, out int column))
                lease.Item.Add(column, 1);
            else
                lease.Item.Unknown++;
        }

        return Decide(lease.Item, memberships);
    }

    /// <summary>
    /// The same for a vertex with edges to these ids. Edges to vertices that are not known are left out.
    /// </summary>
    /// <exception cref="InvalidOperationException">The model has no names.</exception>
    public int PredictVertex<TId, TWeight>(
        ReadOnlySpan<(TId Neighbor, TWeight Weight)> edges, Span<double> memberships = default)
        where TId : notnull where TWeight : INumberBase<TWeight>
    {
        RequireKind(ModelKind.Graph, "edges");
        using WorkspacePool.Lease lease = workspaces.Rent();
        foreach ((TId neighbor, TWeight weight) in edges)
        {
            if (IndexOf(neighbor) is >= 0 and int column)
                lease.Item.Add(column, Checked(double.CreateTruncating(weight), column));
        }

        return Decide(lease.Item, memberships);
    }

    /// <summary>The cluster of a vertex of the fitted graph, with its memberships if there is room for them.</summary>
    /// <param name="vertex">Its place in <see cref="Labels"/>.</param>
    /// <param name="memberships">Optional room for <see cref="ClusterCount"/> shares.</param>
    public int PredictKnownVertex(int vertex, Span<double> memberships = default)
    {
        RequireKind(ModelKind.Graph, "a vertex");
        Bounds.CheckIndex(vertex, Columns);
        using WorkspacePool.Lease lease = workspaces.Rent();
        Array.Clear(lease.Item.Totals);
        state.Voters.Add(vertex, 1, lease.Item.Totals);
        return Winner(lease.Item.Totals, memberships);
    }

    [MethodImpl(Jit.Hot)]
    private void Take<T>(ReadOnlySpan<T> row, Workspace item) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (Kind == ModelKind.Points)
        {
            Span<double> point = item.MakeDense(row.Length);
            for (int column = 0; column < row.Length; column++)
                point[column] = Checked(Precision<T>.ToDouble(row[column]), column);
            return;
        }

        for (int column = 0; column < row.Length; column++)
        {
            if (row[column] != T.Zero)
                item.Add(column, Checked(Precision<T>.ToDouble(row[column]), column));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Checked(double value, int column)
    {
        if (!(Math.Abs(value) <= double.MaxValue) || (!state.AllowsNegatives && value < 0))
            Refuse(value, column);
        return value;

        static void Refuse(double value, int column) => throw new MatrixEntryException(
            double.IsFinite(value) ? EntryFault.Negative : EntryFault.NotFinite, 0, column, value, subject: "the row");
    }

    private int Decide(Workspace item, Span<double> memberships)
    {
        item.Merge();
        Array.Clear(item.Totals);
        state.Space.Vote(item, state.Voters);
        return Winner(item.Totals, memberships);
    }

    [MethodImpl(Jit.Hot)]
    private static int Winner(ReadOnlySpan<double> totals, Span<double> memberships)
    {
        if (!memberships.IsEmpty && memberships.Length != totals.Length)
            throw new ArgumentException($"There is room for {memberships.Length} memberships, not {totals.Length}.");
        (int winner, double most, double sum) = (-1, 0, 0);
        for (int cluster = 0; cluster < totals.Length; cluster++)
        {
            sum += totals[cluster];
            if (totals[cluster] > most)
                (winner, most) = (cluster, totals[cluster]);
        }

        for (int cluster = 0; cluster < memberships.Length; cluster++)
            memberships[cluster] = winner < 0 ? 0 : totals[cluster] / sum;
        return winner;
    }
}
