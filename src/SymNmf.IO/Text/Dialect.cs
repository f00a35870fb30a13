namespace SymNmf.IO.Text;

/// <summary>One way to split lines into fields, with how well the header and the rows agree under it.</summary>
internal sealed class Dialect
{
    private const int LinesJudged = 64;
    private const int ColumnsJudged = 16;

    // The lines that split into the usual number of fields, and the first line from which the top ones all do.
    private readonly int agreeing;
    private readonly int start;

    // Fields that are numbers, that are not, and that hold another separator which is no decimal mark.
    private readonly int numbers;
    private readonly int words;
    private readonly int strays;

    public Dialect(List<byte[]> lines, byte separator)
    {
        Separator = separator;
        int[] widths = new int[Math.Min(lines.Count, LinesJudged)];
        int firstRow = Math.Min(3, widths.Length / 2);
        var fields = new Fields();
        for (int line = 0; line < widths.Length; line++)
        {
            bool isPresent = lines[line].AsSpan().ContainsAny(separator, IsWhitespace ? (byte)'\t' : separator);
            if (!isPresent || !fields.Split(lines[line], separator))
                continue;
            widths[line] = fields.RawCount;
            for (int column = 0; line >= firstRow && column < Math.Min(fields.Count, ColumnsJudged); column++)
            {
                ReadOnlySpan<byte> field = fields[column];
                bool isNumber = NumberSpelling.IsNumber(field), isWord = !isNumber && !field.IsEmpty;
                bool dangles = field is [(byte)',' or (byte)';', ..] or [.., (byte)',' or (byte)';'];
                numbers += isNumber ? 1 : 0;
                words += isWord ? 1 : 0;
                strays += dangles || (isWord && field[0] is not ((byte)'(' or (byte)'{') && field.ContainsAny(",;|"u8))
                    ? 1 : 0;
                if (dangles && IsWhitespace)
                    widths[line] = 0;
            }
        }

        // The top lines may be a title, so they have no say in the width.
        ReadOnlySpan<int> body = widths.AsSpan(firstRow);
        foreach (int width in body)
        {
            if (width >= 2 && body.Count(width) > agreeing)
                (agreeing, Width) = (body.Count(width), width);
        }

        for (int line = 0; line < firstRow; line++)
        {
            // R's header has no name above the row names.
            if (widths[line] < 2 || (widths[line] != Width && widths[line] != Width - 1))
                start = line + 1;
        }
    }

    public byte Separator { get; }

    /// <summary>The usual number of fields, which is 1 if the separator splits nothing.</summary>
    public int Width { get; } = 1;

    private bool IsWhitespace => Separator == Fields.Whitespace;

    public static Dialect Choose(List<byte[]> lines)
    {
        var best = new Dialect(lines, (byte)'\t');
        foreach (byte separator in ";,| "u8)
        {
            var other = new Dialect(lines, separator);
            best = other.Beats(best) ? other : best;
        }

        return best;
    }

    private bool Beats(Dialect rival)
    {
        if (rival.agreeing == 0 || agreeing == 0)
            return agreeing > 0 || (IsWhitespace && rival.agreeing == 0);

        // A few faulty rows must not hand the file to a separator that stands inside its fields.
        bool isClose = 4 * Math.Min(agreeing, rival.agreeing) >= 3 * Math.Max(agreeing, rival.agreeing);
        if (!isClose)
            return agreeing > rival.agreeing;
        if (start != rival.start)
            return start < rival.start;
        if (!IsWhitespace)
        {
            return agreeing != rival.agreeing ? agreeing > rival.agreeing
                : rival.Separator != '\t' && numbers > rival.numbers;
        }

        // Spaces may be inside names, so they win only by making sense of more: "a b 0,5" but not "New York,5".
        bool freesDecimalCommas = rival.Separator == ',' && Width > rival.Width;
        return strays == 0 && (agreeing > rival.agreeing || words < rival.words || freesDecimalCommas);
    }
}
