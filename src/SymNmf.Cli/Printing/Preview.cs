namespace SymNmf.Cli.Printing;

/// <summary>The columns and the first rows of the input, as they were understood.</summary>
internal static class Preview
{
    private const int MostLines = 24;
    private const int RowsShown = 5;
    private const int EntriesShown = 8;

    /// <summary>A line for each column, or for each run of coordinates in a wide table.</summary>
    public static IEnumerable<string> Columns(ReadResult input)
    {
        IReadOnlyList<InputColumn> columns = input.Columns;
        for (int first = 0, last = 0, lines = 0; first < columns.Count; first = ++last)
        {
            if (lines++ == MostLines)
            {
                yield return $"and {columns.Count - first} more, which --json lists";
                yield break;
            }

            ColumnRole role = columns[first].Role;
            while (columns.Count > MostLines && last + 1 < columns.Count && columns[last + 1].Role == role)
                last++;
            string place = Place(first) + (last > first ? " to " + Place(last) : "");
            yield return $"{place}: {(role == ColumnRole.RowNumber ? "row number" : Words.Of(role))}";
        }

        string Place(int index) =>
            $"{index + 1}{(columns[index].Name is { Length: > 0 } name ? $" '{Short(name)}'" : "")}";
    }

    public static IEnumerable<string> Rows<T>(ReadResult<T> input) where T : unmanaged, IFloatingPointIeee754<T> =>
        input.Kind == InputKind.Edges && input.FirstEdges.Count > 0 ? input.FirstEdges
        : Enumerable.Range(0, Math.Min(input.Matrix.Rows, RowsShown)).Select(row => Row(input, row));

    private static string Row<T>(ReadResult<T> input, int row) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var sparse = input.Matrix as CsrMatrix<T>;
        int count = sparse?.RowColumns(row).Length ?? input.Matrix.Columns;
        List<string> entries = [];
        for (int entry = 0; entry < Math.Min(count, EntriesShown); entry++)
        {
            int column = sparse?.RowColumns(row)[entry] ?? entry;
            string value = Words.Number(double.CreateTruncating(input.Matrix[row, column]), "G6");
            string name = input.ColumnNames?[column] ?? Words.Number(column + input.IndexBase, "0");
            entries.Add(sparse is null ? value : $"{Short(name)}={value}");
        }

        return $"{Short(input.RowName(row))}: {string.Join(", ", entries)}{(count > EntriesShown ? ", ..." : "")}";
    }

    private static string Short(string name) => Words.Escaped(name.Length > 40 ? name[..40] + "..." : name);
}
