using SymNmf.IO.Columns;

namespace SymNmf.IO.Labels;

/// <summary>Where a table of labels has its first row, its ids (−1 if no name says) and its labels.</summary>
internal sealed record LabelColumns(int Start, int Id, int Label, bool IsLabelNamed = false)
{
    private const int MostTitles = 5;

    /// <summary>Looks for a header, perhaps below a title. Without one, the label is all that follows the id.</summary>
    public static LabelColumns Find(List<LabelRow> rows)
    {
        for (int index = 0; index < Math.Min(rows.Count - 1, MostTitles); index++)
        {
            string[] fields = rows[index].Fields;
            if (fields.Length < 2 || fields.Length > 10_000 || char.IsAsciiDigit(fields[0].FirstOrDefault()))
                continue;

            // R has no name above its row names.
            if (rows[index + 1].Fields.Length == fields.Length + 1 && rows[^1].Fields.Length == fields.Length + 1)
                fields = ["", .. fields];
            ColumnName[] names = Array.ConvertAll(fields, text => new ColumnName(text));
            int id = Array.FindIndex(names, name => name.Key is "id" or "vertex" or "node" or "nodeid");
            List<LabelRow> below = rows[(index + 1)..];
            int[] named = [.. Enumerable.Range(0, names.Length).Where(column => column != id && names[column].IsLabel
                && !below.Exists(row => row.Fields.ElementAtOrDefault(column) == fields[column]))];
            if (id < 0 && (index > 0 || named.Length == 0))
                continue;

            // Gephi's tables have a display name called Label before the class.
            int[] others = [.. Enumerable.Range(0, names.Length).Where(column =>
                column != id && !names[column].IsIndex)];
            int label = Enumerable.Reverse(named).Concat(others).Where(column => !AllDiffer(below, column))
                .DefaultIfEmpty(named.Length > 0 ? named[^1] : id == 0 ? 1 : 0).First();
            if (fields.Length > rows[index].Fields.Length)
                rows[index] = rows[index] with { Fields = fields };
            return new(index + 1, id, label, named.Contains(label));
        }

        return new(0, 0, 1);
    }

    private static bool AllDiffer(List<LabelRow> rows, int column) => rows.Count >= KnownLabels.FewestToDiffer
        && rows.DistinctBy(row => row.Fields.ElementAtOrDefault(column)).Count() > 0.9 * rows.Count;
}
