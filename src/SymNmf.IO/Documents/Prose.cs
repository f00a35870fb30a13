using SymNmf.IO.Columns;

namespace SymNmf.IO.Documents;

/// <summary>Any text is an id, so a table of labelled documents would pass for an edge list.</summary>
internal static class Prose
{
    private const int LongestName = 7;

    public static void WarnIfPresent(TypedSample sample, ColumnRole[] roles)
    {
        foreach (Column column in sample.Columns)
        {
            int sentences = 0;
            for (int row = 0; roles[column.Index] is ColumnRole.Source or ColumnRole.Target
                && row < sample.Rows.Count; row++)
            {
                sentences += sample.Rows[row][column.Index].Count((byte)' ') >= LongestName ? 1 : 0;
            }
            if (2 * sentences <= sample.Rows.Count)
                continue;
            sample.Context.Warn(ReadWarning.Columns, $"Column {column.Shown} holds sentences, but was read as ids. To "
                + $"cluster its texts, add --column {column.Typed}; if they are ids, add --as edges.");
            return;
        }
    }
}
