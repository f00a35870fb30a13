using SymNmf.IO.Columnar;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Documents;

/// <summary>Reads raw text as counts of words: from the lines of a file, or from a column of a table.</summary>
internal static class DocumentReader
{
    public static bool IsAskedFor(ReadOptions options) =>
        options.Kind == InputKind.Text || options.TextColumn is not null;

    public static ReadResult<T> Read<T>(InputSource source) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadContext context = source.Context;
        CheckOptions(context);
        if (source.BinaryFormat == FileFormat.Parquet)
            return ParquetTable<T>.Read(source.Seekable(), context);
        if (source.BinaryFormat is not null)
            throw context.Error("this file holds arrays, and no raw text. Leave out --as text and --column.");
        context.FormatAdvice = "Save it as plain text or CSV.";
        var lines = new LineReader(source);
        if (context.Options is { TextColumn: null, Earlier.Text: { } earlier })
            DelimitedDocuments.AdoptColumn(lines, earlier);
        ReadOptions options = context.Options;
        bool namesColumn = (options.TextColumn ?? options.IdColumn ?? options.TruthColumn) is not null;
        bool isTable = namesColumn || options.Separator is not null || options.HasHeader == true;
        if ((isTable || context.Extension is ".CSV" or ".TSV") && DelimitedDocuments.Open(lines, isTable) is { } table)
            return table.Read<T>();
        return Count<T>(FileFormat.TextLines, Lines(lines), context);
    }

    public static void CheckOptions(ReadContext context)
    {
        string? flag = context.Options switch
        {
            { Kind: not (null or InputKind.Text or InputKind.Counts) } => "This --as",
            { Columns: not null } => "--columns",
            { SkipColumns: not null } => "--skip-columns",
            { SourceColumn: not null } or { TargetColumn: not null } => "--source or --target",
            { WeightColumn: not null } => "--weight",
            { Variable: not null } => "--variable",
            { Transpose: true } => "--transpose",
            { Missing: not MissingValues.Auto } => "--missing",
            _ => null,
        };
        if (flag is not null)
        {
            throw context.Error(
                $"{flag} has no meaning for raw text, whose column is named by --column. Leave it out.");
        }
    }

    public static ReadResult<T> Count<T>(FileFormat format, IEnumerable<string> texts, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var options =
            new ComputeOptions { MemoryLimit = context.Options.MemoryLimit, Threads = context.Options.Threads };
        TermCounts<T> words = TermCounts.FromTexts<T>(texts, options, context.Cancellation);
        if (words.Counts.Rows == 0)
            throw context.Error("there is no document. Check that it was saved completely.");
        return new(format, words.Counts)
        {
            Kind = InputKind.Counts,
            IsText = true,
            ColumnNames = words.Terms,
            Notes = context.Notes,
            Warnings = context.Warnings,
        };
    }

    public static string Decode(ReadOnlySpan<byte> text, ReadContext context)
    {
        TextEncoding.NoteIfNotUtf8(text, context);
        return TextEncoding.Decode(text);
    }

    /// <summary>
    /// A blank line is an empty document, so that rows keep the order of lines. Those at the end are not.
    /// </summary>
    private static IEnumerable<string> Lines(LineReader lines)
    {
        long documents = 0;
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (Fields.Trim(line).IsEmpty)
                continue;
            string text = Decode(line, lines.Context);
            while (++documents < lines.Line)
                yield return "";
            yield return text;
        }
    }
}
