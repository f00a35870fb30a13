namespace SymNmf.IO.Text;

/// <summary>The first lines of a text file, before anything is known about their fields.</summary>
/// <remarks>A tagged line starts with # or % and no space, so it may be a comment or a row whose id is a tag.</remarks>
internal sealed class TextHead
{
    private const int MostLines = 64;
    private const int MostTagged = 256;
    private const int MostComments = 8;
    private const int MostBytes = 1 << 20;

    /// <summary>Leaves the reader at the first line that may be data.</summary>
    public TextHead(LineReader lines)
    {
        lines.Mark();
        while (WantsMore(lines) && lines.TryRead(out ReadOnlySpan<byte> line))
        {
            bool isComment = RecordReader.IsComment(line), isBlank = Fields.Trim(line).IsEmpty;
            if (Rows.Count == 0 && line.Length == 5 && line.StartsWith("sep="u8))
                DeclaredSeparator = line[4];
            else if (!isComment && !isBlank)
                Rows.Add(line.ToArray());
            else if (isComment && RecordReader.IsTagged(line) && Tagged.Count < MostTagged)
                Tagged.Add(line.ToArray());

            if (Rows.Count > 0)
                continue;
            if (isComment)
                Keep(lines.Line, Fields.Trim(line));
            if (Tagged.Count == 0 || DeclaredSeparator is not null)
                lines.Mark();
        }

        lines.ReturnToMark();
    }

    /// <summary>What Excel's <c>sep=</c> line says.</summary>
    public byte? DeclaredSeparator { get; }

    /// <summary>The lines that are neither blank nor comments.</summary>
    public List<byte[]> Rows { get; } = [];

    public List<byte[]> Tagged { get; } = [];

    /// <summary>The first comment above the data, or "".</summary>
    public string FirstComment { get; private set; } = "";

    /// <summary>The last few comments above the data.</summary>
    public List<(long Line, byte[] Text)> Comments { get; } = [];

    /// <summary>
    /// Whether the tagged lines are rows: the second column has such ids too, or many lines are tagged, have the usual
    /// fields and are not rows that someone has switched off.
    /// </summary>
    public bool HasTagIds(Dialect dialect)
    {
        if (Tagged.Count == 0 || dialect.Width < 2)
            return false;
        var fields = new Fields();
        HashSet<string> ids = [];
        foreach (byte[] line in Rows)
        {
            fields.Split(line, dialect.Separator);
            if (RecordReader.IsTagged(fields[1]) && RecordReader.IsComment(fields[1]))
                return true;
            ids.UnionWith([fields.Text(0), fields.Text(1)]);
        }

        int fitting = 0;
        foreach (byte[] line in Tagged)
        {
            if (!fields.Split(line, dialect.Separator) || fields.RawCount != dialect.Width || fields[0].IsEmpty)
                continue;
            ReadOnlySpan<byte> bare = fields[0][1..];
            bool isSwitchedOff = NumberSpelling.IsNumber(bare) || ids.Contains(TextEncoding.Decode(bare));
            bool isSetting = bare.ContainsAny(":="u8);
            fitting += fields[1].StartsWith(line[0]) || !(isSwitchedOff || isSetting) ? 1 : 0;
        }

        return fitting >= 3 && 4 * fitting >= Rows.Count + Tagged.Count;
    }

    private bool WantsMore(LineReader lines) => lines.BytesSinceMark < MostBytes ? Rows.Count < MostLines
        : Rows.Count < 4 && Tagged.Count < MostTagged;

    private void Keep(long number, ReadOnlySpan<byte> comment)
    {
        if (FirstComment.Length == 0)
            FirstComment = TextEncoding.Decode(comment);
        if (Comments.Count == MostComments)
            Comments.RemoveAt(0);
        Comments.Add((number, comment.ToArray()));
    }
}
