using SymNmf.IO.Building;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.MatrixMarket;

/// <summary>The banner and size line of a Matrix Market file.</summary>
internal sealed class MatrixMarketHeader
{
    public MatrixMarketHeader(LineReader lines, RecordReader records)
    {
        ReadContext context = lines.Context;
        bool hasBanner = FindBanner(lines) is { } banner && ParseBanner(banner, lines);
        SizeAdvice = ReadComments(lines);
        var size = new Fields();
        if (!records.TryRead(size))
            throw context.Error(Math.Max(lines.Line, 1), "the file ends before the line that gives the size. It is empty or cut off; copy or save it again.");
        if (!hasBanner)
        {
            IsArray = size.Count == 2;
            context.Notes.Add($"There is no %%MatrixMarket line, so '{(IsArray ? "array" : "coordinate")} real general' was assumed.");
        }

        long entries = 0;
        if (size.Count != (IsArray ? 2 : 3) || !TryParse(size[0], out long rows) || !TryParse(size[1], out long columns) || !(IsArray || TryParse(size[2], out entries)))
        {
            throw context.Error(size.Line,
                $"expected the size as {(IsArray ? "'rows columns'" : "'rows columns entries'")} in whole numbers. "
                + (SizeAdvice ?? "Correct the line, or the %%MatrixMarket line above it."));
        }

        if (Symmetry != Symmetry.General && rows != columns)
        {
            throw context.Error(size.Line, $"a symmetric matrix must be square, and this is {rows} x {columns}. "
                + (SizeAdvice ?? "Correct the size, or declare it 'general'."));
        }

        context.CheckShape(rows, columns);
        Rows = (int)rows;
        Columns = (int)columns;
        Entries = !IsArray ? entries : Symmetry == Symmetry.General ? rows * columns : rows * (rows + (Symmetry == Symmetry.Skew ? -1 : 1)) / 2;
        context.CheckShape(rows, columns, Entries);
    }

    /// <summary>What to say if the size does not fit the entries and a comment looks like the size line.</summary>
    public string? SizeAdvice { get; }

    public bool IsArray { get; private set; }

    public bool IsPattern { get; private set; }

    public Symmetry Symmetry { get; private set; }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The number of entries that the file promises to list.</summary>
    public long Entries { get; }

    public static bool IsPresent(LineReader lines)
    {
        lines.Mark();
        bool found = FindBanner(lines) is not null;
        lines.ReturnToMark();
        return found || (lines.Context.Extension == ".MTX" && lines.Context.Options.Kind != InputKind.Edges);
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out long value) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, NumberFormatInfo.InvariantInfo, out value) && value >= 0;

    /// <summary>Looks through the comments at the top, and stops after the banner or before the first line of data.</summary>
    private static string? FindBanner(LineReader lines)
    {
        bool marked = lines.IsMarked;
        for (int count = 0; count < 100; count++)
        {
            if (!marked)
                lines.Mark();
            if (!lines.TryRead(out ReadOnlySpan<byte> line) || !(RecordReader.IsComment(line) || Fields.Trim(line).IsEmpty))
                break;
            line = Fields.Trim(Fields.Trim(line).TrimStart((byte)'%'));
            if (line.Length >= 12 && Ascii.EqualsIgnoreCase(line[..12], "MatrixMarket"u8))
            {
                if (!marked)
                    lines.DropMark();
                return TextEncoding.Decode(line[12..]);
            }
        }

        if (!marked)
            lines.ReturnToMark();
        return null;
    }

    /// <summary>Passes over the comments below the banner, and returns the <see cref="SizeAdvice"/>.</summary>
    private static string? ReadComments(LineReader lines)
    {
        string? advice = null;
        var fields = new Fields();
        bool warns = !lines.Context.Options.Transpose;
        for (lines.Mark(); lines.TryRead(out ReadOnlySpan<byte> line) && RecordReader.IsComment(line); lines.Mark())
        {
            if (fields.Split(line.TrimStart("%# "u8), Fields.Whitespace)
                && SizeLine.Parse(fields) is { Sizes.Length: > 1 })
            {
                advice = $"The comment on line {lines.Line} seems to hold the size: remove its %.";
            }

            if (warns && line.IndexOf("metadata_json"u8) >= 0 && line.IndexOf("software_version"u8) >= 0)
            {
                warns = false;
                lines.Context.Warn(ReadWarning.Transposed, "This is a Cell Ranger matrix, whose rows are genes and "
                    + "whose columns are cells. To cluster the cells, add --transpose.");
            }
        }

        lines.ReturnToMark();
        return advice;
    }

    private bool ParseBanner(string banner, LineReader lines)
    {
        foreach (string word in banner.Split([' ', '\t', '\u00A0'], StringSplitOptions.RemoveEmptyEntries))
        {
            switch (word.ToUpperInvariant())
            {
                case "MATRIX" or "COORDINATE" or "REAL" or "DOUBLE" or "INTEGER" or "UNSIGNED-INTEGER" or "GENERAL":
                    break;
                case "ARRAY":
                    IsArray = true;
                    break;
                case "PATTERN":
                    IsPattern = true;
                    break;
                case "SYMMETRIC" or "HERMITIAN":
                    Symmetry = Symmetry.Symmetric;
                    break;
                case "SKEW-SYMMETRIC":
                    Symmetry = Symmetry.Skew;
                    break;
                case "COMPLEX":
                    throw lines.Context.Error(lines.Line, "the matrix is complex. Save its real part or its magnitude instead.");
                default:
                    throw lines.Context.Error(lines.Line, $"{ReadContext.Show(word)} is not understood. The line should be like '%%MatrixMarket matrix coordinate real general'.");
            }
        }

        if (IsPattern && (IsArray || Symmetry == Symmetry.Skew))
            throw lines.Context.Error(lines.Line, "a pattern cannot be an array or skew-symmetric. Correct the line.");
        return true;
    }
}
