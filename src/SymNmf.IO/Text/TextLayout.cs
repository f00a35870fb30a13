using SymNmf.IO.Sources;

namespace SymNmf.IO.Text;

/// <summary>The shape of delimited text as its first rows show it: separator, width, decimal mark and titles.</summary>
internal sealed class TextLayout
{
    private const int MaxTitles = 5;

    private readonly int skippedRows;

    public TextLayout(LineReader lines, TextHead head, bool skipTitles = true)
    {
        (Lines, Head) = (lines, head);
        List<byte[]> judged = head.Rows.Count < 2 ? [.. head.Rows, .. head.Tagged] : head.Rows;
        Dialect dialect = (GivenSeparator(Context) ?? head.DeclaredSeparator) is { } given
            ? new(judged, given)
            : Dialect.Choose(judged);
        Separator = dialect.Separator;
        int tagWidth = head.HasTagIds(dialect) ? dialect.Width : 0;
        lines.Mark();
        var records = new RecordReader(lines, Separator) { TagWidth = tagWidth };
        for (var row = new Fields(); WantsMore() && !(IsWhole = !records.TryRead(row)); row = new())
            Sample.Add(row);
        lines.ReturnToMark();
        if (Sample.Count == 0)
            throw Context.Error("the file is empty, or holds only comments. Check that it was saved completely.");

        Width = UsualWidth();
        for (; skipTitles && skippedRows < MaxTitles && Sample.Count > 1 && IsTitle(Sample[0]); skippedRows++)
        {
            Context.Notes.Add($"Line {Sample[0].Line} was skipped as a title.");
            Sample.RemoveAt(0);
        }

        if (skipTitles && Context.Options.HasHeader is null && SizeLine.Above(Sample, Width) is { } size)
        {
            (Size, skippedRows) = (size, skippedRows + 1);
            Sample.RemoveAt(0);
        }

        if (tagWidth > 0)
            Context.Notes.Add("Ids start with # or % here, so such lines were read as rows and not as comments.");
        while (Sample.TrueForAll(row => row[Margin].IsEmpty))
            Margin++;
        Numbers = NumberSpelling.Detect(Sample, Separator);
        Records = new(lines, Separator) { TagWidth = tagWidth, SuspectWidth = Width };
    }

    public LineReader Lines { get; }

    public TextHead Head { get; }

    public ReadContext Context => Lines.Context;

    public RecordReader Records { get; }

    public byte Separator { get; }

    /// <summary>The usual number of fields in a row.</summary>
    public int Width { get; }

    /// <summary>The number of empty columns on the left.</summary>
    public int Margin { get; }

    public NumberSpelling Numbers { get; }

    /// <summary>The first rows below any title and size line; never empty.</summary>
    public List<Fields> Sample { get; } = [];

    /// <summary>Whether the sample reaches the end of the file.</summary>
    public bool IsWhole { get; }

    /// <summary>A line above the rows that gives their number.</summary>
    public SizeLine? Size { get; }

    public static bool IsWord(ReadOnlySpan<byte> field) =>
        !NumberSpelling.IsNumber(field) && !NumberSpelling.IsMissing(field);

    /// <summary>Moves <see cref="Records"/> to the first row of data, and returns fields to read rows into.</summary>
    public Fields Start(bool hasHeader)
    {
        var fields = new Fields();
        for (int row = 0; row < skippedRows + (hasHeader ? 1 : 0); row++)
            Records.TryRead(fields);
        return fields;
    }

    public static byte? GivenSeparator(ReadContext context) => context.Options.Separator switch
    {
        null => null,
        '"' or '\n' or '\r' or '\0' or > '~' =>
            throw context.Error("the separator must be one ASCII character, and no quotation mark or line end."),
        char separator => (byte)separator,
    };

    /// <summary>Long rows tell much each, and short ones are cheap.</summary>
    private bool WantsMore() =>
        Sample.Count < 4 || Lines.BytesSinceMark < (Sample.Count < 64 ? 1 << 20 : Sample.Count < 512 ? 1 << 15 : 0);

    private int UsualWidth()
    {
        int[] counts = new int[Math.Min(Sample.Count, 64)];
        for (int row = 0; row < counts.Length; row++)
            counts[row] = Sample[row].Count;
        int usual = counts[0];
        foreach (int count in counts)
        {
            // Among equals the wider wins, since a title or a cut-off row is short.
            int lead = counts.AsSpan().Count(count) - counts.AsSpan().Count(usual);
            usual = lead > 0 || (lead == 0 && count > usual) ? count : usual;
        }

        // A last column that is mostly empty still shows by its separators.
        int wider = usual;
        foreach (Fields row in Sample)
            wider = row.RawCount == Sample[^1].RawCount ? Math.Max(wider, row.Count) : wider;
        return Sample.FindAll(row => row.RawCount >= wider).Count > 0.9 * Sample.Count ? wider : usual;
    }

    private bool IsTitle(Fields row)
    {
        int filled = 0, words = 0;
        for (int column = 0; column < row.Count; column++)
        {
            filled += row[column].IsEmpty ? 0 : 1;
            words += IsWord(row[column]) ? 1 : 0;
        }

        if (words == 0 || Width == 1)
            return false;
        if (filled == 1)
            return Width > 2 || row.Count == 1;

        // A header may lack the corner above row names, or name columns that are empty below.
        bool aboveNumbers = !IsWord(Sample[^1][0]);
        return IsWord(row[0]) && (Separator == Fields.Whitespace
            ? aboveNumbers && row.Count != Width && row.Count != Width - 1
            : row.Count < Width - 1 || (row.Count == Width - 1 && aboveNumbers && IsHeaderLike(Sample[1])));
    }

    private bool IsHeaderLike(Fields row) => IsWord(row[Width - 1]) && (IsWord(row[0]) || row[0].IsEmpty);
}
