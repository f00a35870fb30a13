using System.Runtime.InteropServices;
using SymNmf.IO.Text;

namespace SymNmf.IO.Documents;

/// <summary>
/// Reads the records of a table of prose. Unlike <see cref="RecordReader"/> it knows no comments, since a text may
/// start with #, and a quoted field may have any number of lines.
/// </summary>
internal sealed class TextRecords(LineReader lines, byte separator)
{
    private readonly List<byte> record = [];

    /// <summary>
    /// The usual number of fields, once it is known. Tab-separated files are often written without quoting, so there a
    /// quotation mark that is not closed is plain text if this line and the next are both whole rows.
    /// </summary>
    public int Width { get; init; }

    /// <summary>Skips rows of empty fields. In a table of one column, <c>""</c> is an empty document.</summary>
    public bool TryRead(Fields fields)
    {
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            fields.Line = lines.Line;
            if (!fields.Split(line, separator))
                Continue(fields, [.. line]);
            if (fields.Count > 0 || (Width == 1 && fields.StartsWithQuote))
                return true;
        }

        return false;
    }

    private void Continue(Fields fields, byte[] first)
    {
        if (IsUnquotedRow(first))
        {
            first.AsSpan().Replace((byte)'"', (byte)' ');
            fields.Split(first, separator);
            return;
        }

        record.Clear();
        record.AddRange(first);
        while (record.Count <= lines.Context.Options.MaxLineBytes && lines.TryRead(out ReadOnlySpan<byte> line))
        {
            int capacity = record.Capacity;
            record.Add((byte)'\n');
            record.AddRange(line);
            lines.Context.Reserve(4.0 * (record.Capacity - capacity));

            // Doubled quotation marks close nothing.
            bool mayClose = line.Count((byte)'"') > 2 * line.Count("\"\""u8);
            if (mayClose && fields.Split(CollectionsMarshal.AsSpan(record), separator))
                return;
        }

        throw lines.Context.Error(
            fields.Line, "a quotation mark opens a field and nothing closes it. Close or remove it.");
    }

    private bool IsUnquotedRow(byte[] first)
    {
        if (separator != '\t' || Width < 2 || first.AsSpan().Count(separator) != Width - 1)
            return false;
        lines.Mark();
        bool isRow = !lines.TryRead(out ReadOnlySpan<byte> next) || next.Count(separator) == Width - 1;
        lines.ReturnToMark();
        return isRow;
    }
}
