namespace SymNmf.IO.Text;

/// <summary>Reads delimited records, past comments and empty rows. A quoted field may span lines.</summary>
internal sealed class RecordReader(LineReader lines, byte separator)
{
    public const int MaxLinesInRecord = 100;

    // The comments that might be rows whose id starts with # or %.
    private long suspects;
    private long firstSuspect;

    /// <summary>A spreadsheet's error value starts with # too, but its row must not vanish.</summary>
    public static bool IsComment(ReadOnlySpan<byte> line) => Fields.Trim(line) is [(byte)'#' or (byte)'%', ..]
        && !(line.StartsWith("#N/A"u8) || line.StartsWith("#DIV/0!"u8) || line.StartsWith("#VALUE!"u8) || line.StartsWith("#REF!"u8) || line.StartsWith("#NUM!"u8) || line.StartsWith("#NAME?"u8));

    /// <summary>If ids may start with # or %, the number of fields that makes such a line a row. Otherwise 0.</summary>
    public int TagWidth { get; init; }

    /// <summary>The number of fields that makes a skipped line worth a warning.</summary>
    public int SuspectWidth { get; init; }

    /// <summary>The comment that names the columns, which is no suspect.</summary>
    public long HeaderLine { get; set; }

    /// <summary>Whether the mark of a comment runs straight into a word, as in a hashtag.</summary>
    public static bool IsTagged(ReadOnlySpan<byte> line) => line is [(byte)'#' or (byte)'%', > (byte)'%', ..];

    public bool TryRead(Fields fields)
    {
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (IsComment(line) && !IsRow(line, fields))
                continue;
            fields.Line = lines.Line;
            if (!fields.Split(line, separator))
                Continue(fields, [.. line]);
            if (fields.Count > 0)
                return true;
        }

        return false;
    }

    public void WarnOfSuspects()
    {
        if (suspects == 0)
            return;
        lines.Context.Warn(ReadWarning.SkippedLines,
            $"{Plural.Of(suspects, "line that fits as a row was", "lines that fit as rows were")} skipped for starting "
            + $"with # or %. Line {firstSuspect} is the first. If that mark is part of an id, put the id in double "
            + $"quotes.");
    }

    private bool IsRow(ReadOnlySpan<byte> comment, Fields fields)
    {
        if (TagWidth + SuspectWidth == 0 || !IsTagged(comment) || !fields.Split(comment, separator))
            return false;
        if (fields.RawCount == TagWidth)
            return true;

        // Above the first row, "#Nodes: 34" is a remark.
        bool isRemark = fields.Line == 0 && (separator == Fields.Whitespace || fields[0].ContainsAny(":="u8));
        if (fields.Count == SuspectWidth && lines.Line != HeaderLine && !isRemark && suspects++ == 0)
            firstSuspect = lines.Line;
        return false;
    }

    private void Continue(Fields fields, byte[] record)
    {
        do
        {
            if (lines.Line - fields.Line >= MaxLinesInRecord || record.Length > lines.Context.Options.MaxLineBytes || !lines.TryRead(out ReadOnlySpan<byte> line))
                throw lines.Context.Error(fields.Line, "a quotation mark opens a field and nothing closes it. Close or remove it.");
            record = [.. record, (byte)'\n', .. line];
        }
        while (!fields.Split(record, separator));
    }
}
