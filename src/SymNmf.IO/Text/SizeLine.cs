using SymNmf.IO.Sources;

namespace SymNmf.IO.Text;

/// <summary>A first line of up to three whole numbers that may count the rows, columns, vertices or edges.</summary>
internal sealed record SizeLine(long Line, long[] Sizes)
{
    public static SizeLine? Parse(Fields row)
    {
        long[] sizes = new long[row.Count];
        for (int field = 0; field < sizes.Length; field++)
        {
            if (field == 3 || !PlainNumber.TryParseId(row[field], out sizes[field]))
                return null;
        }

        return new(row.Line, sizes);
    }

    /// <summary>The first row, if it has other fields than the rest and is large enough to count them.</summary>
    public static SizeLine? Above(List<Fields> rows, int width)
    {
        if (rows.Count < 3 || rows[0].RawCount == rows[1].RawCount || rows[1].Count != width)
            return null;

        // The sizes may stand apart by spaces whatever separates the rows.
        var spaced = new Fields { Line = rows[0].Line };
        bool isOneField = rows[0].Count == 1 && spaced.Split(rows[0][0], Fields.Whitespace);
        if (rows[0].Count == width || Parse(isOneField ? spaced : rows[0]) is not { Sizes.Length: > 0 } size)
            return null;
        bool mayCountVertices = size.Sizes.Length == 1 && size.Sizes[0] > 1 && width <= 3;
        return mayCountVertices || Array.Exists(size.Sizes, count => count >= rows.Count - 1) ? size : null;
    }

    /// <summary>Notes the line if it gives the number of rows that followed, and refuses the file if not.</summary>
    public void Confirm(long rows, bool areEdges, ReadContext context)
    {
        // An undirected edge may be listed in both directions, and a lone number may count the vertices.
        bool fits = Array.Exists(Sizes, size => size == rows || (areEdges && 2 * size == rows));
        if (!fits && !(areEdges && Sizes.Length == 1))
        {
            throw context.Error(Line, $"the line has other fields than the rest. It looks like a size line, but "
                + $"{Plural.Of(rows, "row follows", "rows follow")}. Correct or remove it, or check for a cut-off "
                + $"file.");
        }

        context.Notes.Add($"Line {Line} gives the size, and was not read as data.");
    }
}
