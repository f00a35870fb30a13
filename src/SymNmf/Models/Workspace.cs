using SymNmf.Neighbors;

namespace SymNmf.Models;

/// <summary>One new item, and the memory in which one thread labels it.</summary>
internal sealed class Workspace
{
    // Room for more entries than this is made when an item first needs it.
    private const int UsualEntries = 1 << 16;

    private int[] columns;
    private double[] values;
    private int count;
    private bool isAscending;

    public Workspace(ModelState state)
    {
        ItemSpace space = state.Space;
        int capacity = (int)Math.Min(2L * space.Columns + 16, UsualEntries);
        (columns, values, Totals) = (new int[capacity], new double[capacity], new double[state.ClusterCount]);
        if (space is not IndexedSpace indexed)
            return;
        Query = indexed.Index.CreateScratch(indexed.Neighbors);
        (Found, Distances) = (new int[indexed.Neighbors], new double[indexed.Neighbors]);
        Cosines = new double[space is DocumentSpace ? state.ClusterCount : 0];
        Projected = new double[space is PointSpace points ? points.Map.Width : 0];
    }

    /// <summary>
    /// Whether <see cref="Values"/> has every column in order, and <see cref="Columns"/> is of no use.
    /// </summary>
    public bool IsDense { get; private set; }

    public Span<int> Columns => columns.AsSpan(0, count);

    public Span<double> Values => values.AsSpan(0, count);

    /// <summary>The sum of the item's entries under names that the model does not have.</summary>
    public double Unknown { get; set; }

    /// <summary>The votes for each cluster.</summary>
    public double[] Totals { get; }

    public QueryScratch? Query { get; }

    public int[] Found { get; } = [];

    public double[] Distances { get; } = [];

    /// <summary>Those of a document with each cluster's centroid.</summary>
    public double[] Cosines { get; } = [];

    public double[] Projected { get; } = [];

    public void Clear() => (count, IsDense, isAscending, Unknown) = (0, false, true, 0);

    /// <summary>Makes the item a dense row, for the caller to fill.</summary>
    public Span<double> MakeDense(int length)
    {
        Reserve(length);
        (count, IsDense) = (length, true);
        return Values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value)
    {
        if (value == 0)
            return;
        if (count == columns.Length)
        {
            Merge();
            Reserve((int)Math.Min(2L * count, Array.MaxLength));
        }

        isAscending &= count == 0 || column > columns[count - 1];
        (columns[count], values[count]) = (column, value);
        count++;
    }

    /// <summary>Sorts the entries by column, and adds up those that share one.</summary>
    [MethodImpl(Jit.Hot)]
    public void Merge()
    {
        if (isAscending)
            return;
        Columns.Sort(Values);
        int last = 0;
        for (int entry = 1; entry < count; entry++)
        {
            if (columns[entry] == columns[last])
                values[last] = Math.Clamp(values[last] + values[entry], double.MinValue, double.MaxValue);
            else
                (columns[++last], values[last]) = (columns[entry], values[entry]);
        }

        (count, isAscending) = (last + 1, true);
    }

    private void Reserve(int capacity)
    {
        if (capacity <= columns.Length)
            return;
        Array.Resize(ref columns, capacity);
        Array.Resize(ref values, capacity);
    }
}
