using SymNmf.IO.Columns;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Shaping;

/// <summary>Brings the columns of a square table into the order of its rows, by their names.</summary>
internal static class ColumnOrder
{
    public static ReadResult<T> MatchRows<T>(ReadResult<T> input, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (input is not { RowNames: { } rows, ColumnNames: { } columns, Matrix: RowMajorMatrix<T> }
            || rows.Count != columns.Count || rows.SequenceEqual(columns))
        {
            return input;
        }

        if ((Match(rows, columns, name => name) ?? Match(rows, columns, AsInR)) is not { } order)
        {
            bool areNumbered = new ColumnName(rows[0]).IsGeneric || new ColumnName(columns[0]).IsGeneric;
            if (!areNumbered || rows.Intersect(columns).Count() is > 0 and int shared && shared < rows.Count - 1)
            {
                input.KindDoubt = "its rows and columns have different names, so the rows may be points; "
                    + "choose with --as matrix or --as points";
            }

            return input;
        }

        int moved = order.Where((column, row) => column != row).Count();
        if (moved == 0)
            return input;
        context.Notes.Add($"{moved} columns were in another order than the rows, and were moved by their names.");
        return ArrayColumns.Gather(input, order, context);
    }

    /// <summary>
    /// R puts an X before a column name that starts with a digit, and points in place of other signs.
    /// </summary>
    private static string AsInR(string name) =>
        new ColumnName(name is ['X', >= '0' and <= '9', ..] ? name[1..] : name).Key;

    private static int[]? Match(IReadOnlyList<string> rows, IReadOnlyList<string> columns, Func<string, string> key)
    {
        Dictionary<string, int> places = [];
        for (int column = 0; column < columns.Count; column++)
            places[key(columns[column])] = column;
        int[] order = new int[rows.Count];
        for (int row = 0; row < order.Length; row++)
        {
            if (!places.Remove(key(rows[row]), out order[row]))
                return null;
        }

        return order;
    }
}
