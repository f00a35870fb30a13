using SymNmf.IO.Readings;
using SymNmf.IO.Text;

namespace SymNmf.IO.Columns;

/// <summary>Finds column names in a comment above the rows, as SNAP and <c>numpy.savetxt</c> write them.</summary>
internal static class CommentedHeader
{
    public static string[]? Find(TextLayout layout)
    {
        List<(long Line, byte[] Text)> comments = layout.Head.Comments;
        for (int index = comments.Count - 1; index >= 0; index--)
        {
            (long line, byte[] text) = comments[index];
            if (line >= layout.Sample[0].Line || Split(text, layout) is not { } names)
                continue;

            // Any short remark has as many words as some table has columns, so between spaces the words must be known.
            bool isDelimited = layout.Separator != Fields.Whitespace && text.AsSpan().Contains(layout.Separator);
            if ((isDelimited && index == comments.Count - 1) || AreKnown(names, layout))
            {
                layout.Records.HeaderLine = line;
                layout.Context.Notes.Add($"The comment on line {line} was taken for the names of the columns.");
                return names;
            }
        }

        return null;
    }

    private static string[]? Split(byte[] comment, TextLayout layout)
    {
        ReadOnlySpan<byte> text = comment.AsSpan().TrimStart("#%"u8);
        var fields = new Fields();
        foreach (byte separator in (ReadOnlySpan<byte>)[layout.Separator, (byte)',', Fields.Whitespace])
        {
            if (!fields.Split(text, separator) || fields.Count != layout.Width)
                continue;
            string[] names = new string[fields.Count];
            for (int index = 0; index < names.Length; index++)
            {
                if (NumberSpelling.IsNumber(fields[index]))
                    return null;
                names[index] = fields.Text(index).TrimEnd(',');
            }

            return names;
        }

        return null;
    }

    private static bool AreKnown(string[] names, TextLayout layout)
    {
        var columns = new Column[Math.Min(names.Length, 64)];
        for (int index = 0; index < columns.Length; index++)
            columns[index] = new(layout.Sample, index, layout.Numbers, new(names[index]));
        var last = new ColumnName(names[^1]);
        return EndNames.Find(columns) is not null || columns is [{ Name.Key: "x" }, { Name.Key: "y" }, ..]
            || (columns.Length > 2 && (columns[0].Name!.Key is "id" or "index" || last.Key is "label" or "class"));
    }
}
