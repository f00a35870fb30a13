using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Sets of rows that can be joined. Each is named by one of its rows, and knows the items in it.</summary>
internal sealed class DisjointSets
{
    private readonly int[] parents;
    private readonly int[] items;

    /// <summary>Each row starts alone, with its copies if there are any.</summary>
    public DisjointSets(Arena account, int rows, Copies? copies = null)
    {
        account.Hold(8.0 * rows, "Finding the pieces of the graph");
        (parents, items) = ([.. Enumerable.Range(0, rows)], [.. copies?.Counts ?? Enumerable.Repeat(1, rows)]);
    }

    public int Rows => parents.Length;

    /// <summary>The names of the sets, ascending.</summary>
    public IEnumerable<int> Roots => Enumerable.Range(0, Rows).Where(row => parents[row] == row);

    public int Items(int root) => items[root];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Root(int row)
    {
        while (parents[row] != row)
            row = parents[row] = parents[parents[row]];
        return row;
    }

    /// <summary>The larger set names the union, and is returned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Join(int first, int second)
    {
        (first, second) = (Root(first), Root(second));
        if (first == second)
            return first;
        if (items[first] < items[second])
            (first, second) = (second, first);
        (parents[second], items[first]) = (first, items[first] + items[second]);
        return first;
    }
}
