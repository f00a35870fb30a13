using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Labels;

/// <summary>Reads one term a line, and refuses the layouts that would give a column the wrong name.</summary>
internal static class TermReader
{
    private const string Advice = "Give a text file with one term a line, in the order of the columns.";

    public static (List<string> Terms, List<string> Notes) Read(string path, int count, CancellationToken cancellation)
    {
        var context = ReadContext.For<double>(path, null, cancellation);
        context.FormatAdvice = Advice;
        using var source = InputSource.Open(context);
        string? binary = source.BinaryFormat switch
        {
            null => null,
            FileFormat.Npy or FileFormat.Npz => "NumPy",
            FileFormat.Mat or FileFormat.Mat73 => "MATLAB",
            _ => "binary",
        };
        if (binary is not null)
            throw context.Error($"terms are not read from a {binary} file. {Advice}");

        List<string> terms = ReadLines(new(source), context);
        string first = terms.Count == 0 ? "" : terms[0];
        bool isSurelyHeader = first.ToUpperInvariant() is "TERM" or "TERMS" or "WORD" or "WORDS" or "TOKEN" or "TOKENS" or "VOCABULARY";
        bool mayBeHeader = first.ToUpperInvariant() is "NAME" or "FEATURE" or "X" or "0";
        bool hasHeader = isSurelyHeader || (mayBeHeader && terms.Count - 1 == count);
        if (hasHeader)
            terms.RemoveAt(0);
        if (terms.Count != count)
        {
            throw context.Error($"the file has {Plural.Of(terms.Count, "term")}{(hasHeader ? $" under the header {ReadContext.Show(first)}" : "")}, but the matrix has {Plural.Of(count, "column")}. {Advice}"
                + (hasHeader && terms.Count + 1 == count ? $" If {ReadContext.Show(first)} is itself a term, put the header 'term' above it." : ""));
        }

        if (mayBeHeader && !hasHeader)
            context.Notes.Add($"The first line of the terms, {ReadContext.Show(first)}, was taken for a term. If it is a header, a term is missing and the rest are shifted.");
        return (terms, context.Notes);
    }

    private static List<string> ReadLines(LineReader lines, ReadContext context)
    {
        var fields = new Fields();
        List<string> terms = [];
        bool isTable = true;
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            line = Fields.Trim(line);
            if (line.IsEmpty)
                continue;

            // The first line may be a header of any shape.
            isTable = isTable && (terms.Count == 0 || HasColumns(line, fields));
            TextEncoding.NoteIfNotUtf8(line, context);
            terms.Add(line is [(byte)'"', _, .., (byte)'"'] && fields.Split(line, (byte)'\n') ? fields.Text(0) : TextEncoding.Decode(line));
        }

        // A number beside a term may be a count or the term's column, so the order of the lines cannot be trusted.
        if (isTable && terms.Count > 1)
            throw context.Error($"the lines have several columns, as in {ReadContext.Show(terms[1])}. {Advice} Leave out counts and row numbers; in pandas, use to_csv(index=False).");
        return terms;
    }

    private static bool HasColumns(ReadOnlySpan<byte> line, Fields fields)
    {
        foreach (byte separator in "\t,;|"u8)
        {
            if (fields.Split(line, separator) && fields.Count > 1 && (separator == '\t' || NumberSpelling.IsNumber(fields[0]) || NumberSpelling.IsNumber(fields[fields.Count - 1])))
                return true;
        }

        return false;
    }
}
