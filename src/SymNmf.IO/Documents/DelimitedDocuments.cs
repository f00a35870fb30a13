using SymNmf.IO.Columns;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Documents;

/// <summary>
/// Delimited text with a column of documents. Prose holds every separator, so the one is taken under which the header
/// has the column that was asked for, and the most rows agree on a width.
/// </summary>
internal sealed class DelimitedDocuments
{
    private const int SampledRows = 40;
    private const int SampledBytes = 1 << 20;
    private const int MostTitles = 6;

    private readonly LineReader lines;
    private readonly byte separator;
    private readonly List<Fields> sample = [];

    // The place in the sample of the header, or else of the first row.
    private readonly int top;
    private readonly int width;
    private readonly bool isNamed;

    private DelimitedDocuments(LineReader lines, byte separator)
    {
        (this.lines, this.separator) = (lines, separator);
        TakeSample();
        ReadOptions options = Context.Options;
        string? wanted = new[] { options.TextColumn, options.IdColumn, options.TruthColumn }
            .FirstOrDefault(choice => choice is not null && !int.TryParse(choice, out _));
        int usual = sample.CountBy(row => row.RawCount).DefaultIfEmpty().MaxBy(pair => (pair.Value, pair.Key)).Key;
        List<int> named = [.. Enumerable.Range(0, Math.Min(sample.Count, MostTitles))
            .Where(row => Names(sample[row]).Contains(wanted, StringComparer.OrdinalIgnoreCase))];
        isNamed = named.Count > 0;
        top = isNamed
            ? named[0]
            : Math.Max(0, sample.FindIndex(row => row.RawCount == usual && row.Count >= Math.Min(2, usual)));
        top = top < MostTitles ? top : 0;
        width = sample.Count == 0 ? 0 : sample[top].RawCount;
    }

    private ReadContext Context => lines.Context;

    private int Agreeing => width < 2 ? 0 : sample.Skip(top).Count(row => row.RawCount == width);

    /// <summary>A header's names are no numbers, and are far shorter than the longest text under them.</summary>
    private bool HasHeader => Context.Options.HasHeader ?? (isNamed || Names(sample[top]) is var names
        && names.All(
        name => name.Count(char.IsWhiteSpace) < 3 && !NumberSpelling.IsNumber(Encoding.UTF8.GetBytes(name)))
        && (names.Any(IsNameOfText)
        || 3 * names.Max(name => name.Length) * (sample.Count - top - 1) < Enumerable.Range(0, width).Max(Length)));

    /// <summary>Null if the file need not be a table, and its lines look like plain documents.</summary>
    public static DelimitedDocuments? Open(LineReader lines, bool mustBeTable)
    {
        byte[] separators = TextLayout.GivenSeparator(lines.Context) is { } given ? [given] : [.. "\t,;|"u8];
        DelimitedDocuments table = separators.Select(separator => new DelimitedDocuments(lines, separator))
            .MaxBy(table => (table.isNamed, table.Agreeing, table.separator == ','))!;
        if (table.sample.Count == 0)
            return null;
        bool isRegular = table.width == 1 || 10 * table.Agreeing >= 9 * (table.sample.Count - table.top);
        return mustBeTable || (isRegular && table.HasHeader) ? table : null;
    }

    /// <summary>
    /// Makes it the column of text, if the first line is a header that has it. Prose may hold the word by chance, so
    /// nearly all the rows must be as wide as the header.
    /// </summary>
    public static void AdoptColumn(LineReader lines, string column)
    {
        (ReadContext context, ReadOptions given) = (lines.Context, lines.Context.Options);
        if (given.HasHeader == false)
            return;
        context.Options = given with { TextColumn = column };
        bool isHeaded = Open(lines, mustBeTable: true) is { isNamed: true, top: 0, sample.Count: > 1 } table
            && 10 * table.sample.Count(row => row.RawCount >= table.width) >= 9 * table.sample.Count;
        context.Options = isHeaded ? context.Options : given;
        context.Notes.Add($"The model's text was in column {ReadContext.Show(column)}, " + (isHeaded
            ? "which the first line names. If that line is a document, add --header no."
            : "which this input does not have."));
    }

    public ReadResult<T> Read<T>() where T : unmanaged, IFloatingPointIeee754<T>
    {
        Fields? header = HasHeader ? sample[top] : null;
        if (top > 0)
            Context.Notes.Add($"What stands above line {sample[top].Line} was skipped as a title.");
        if (header is not null && !isNamed && Context.Options.HasHeader is null)
            Context.Notes.Add($"Line {header.Line} was taken for a header. If it is a document, add --header no.");
        var columns = new DocumentColumns(width, header is null ? null : Names(header), Length, Context);
        return columns.Read<T>(FileFormat.Table, Rows(header, columns.Text));
    }

    private static string[] Names(Fields row) => [.. Enumerable.Range(0, row.RawCount).Select(row.Text)];

    private static bool IsNameOfText(string name) => new ColumnName(name).Key
        is "text" or "body" or "content" or "document" or "message" or "review" or "abstract"
        or "sentence" or "comment";

    private long Length(int column) =>
        sample.Skip(top + 1).DefaultIfEmpty(sample[top]).Sum(row => (long)row[column].Length);

    private void TakeSample()
    {
        lines.Mark();
        try
        {
            var records = new TextRecords(lines, separator);
            for (var row = new Fields(); WantsMore() && records.TryRead(row); row = new())
                sample.Add(row);
        }
        catch (MatrixFileException) when (lines.Line > 0)
        {
            // The separator may be the wrong one. If it is not, reading the rows finds the fault again.
        }

        lines.ReturnToMark();

        bool WantsMore() => sample.Count < SampledRows && (sample.Count < 2 || lines.BytesSinceMark < SampledBytes);
    }

    private IEnumerable<Func<int, string>> Rows(Fields? header, int textColumn)
    {
        var records = new TextRecords(lines, separator) { Width = width };
        var row = new Fields();
        bool isTextLast = textColumn == width - 1;
        Func<int, string> field = Field;
        while (records.TryRead(row))
        {
            if (row.Line < sample[top].Line
                || (header is not null && (row.Line == header.Line || (width > 1 && row.SameAs(header)))))
            {
                continue;
            }
            if (row.RawCount <= textColumn || (row.Count > width && !isTextLast))
            {
                throw Context.Error(
                    row.Line, $"the row has {Plural.Of(row.RawCount, "field")} where line {sample[top].Line} "
                    + $"has {width}. Put a text that holds separators or line ends in double quotes.");
            }

            yield return field;
        }

        // Text in the last column is often written without quotes, whatever it holds.
        string Field(int column) => column == textColumn && row.Count > width
            ? string.Join($"{(char)separator} ", Enumerable.Range(column, row.Count - column).Select(Cell))
            : Cell(column);

        string Cell(int column) => DocumentReader.Decode(row[column], Context);
    }
}
