using SymNmf.IO.Building;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Tables;

/// <summary>Reads SVMlight and LIBSVM: on each line a label, then pairs of <c>index:value</c>.</summary>
internal static class SvmLightReader
{
    /// <summary>Whether some lines have such pairs, and no line has anything else after its label.</summary>
    public static bool Fits(List<byte[]> lines)
    {
        var fields = new Fields();
        bool hasPairs = false;
        foreach (byte[] line in lines[..Math.Min(lines.Count, 8)])
        {
            if (!fields.Split(WithoutComment(line), Fields.Whitespace)
                || (fields.Count > 2 && !fields[2].Contains((byte)':')))
            {
                return false;
            }

            ReadOnlySpan<byte> last = fields[Math.Max(fields.Count - 1, 0)];
            bool isPair = TrySplit(last, out _, out ReadOnlySpan<byte> value) && NumberSpelling.IsNumber(value);
            if (fields.Count > 1 && (!isPair || fields[0].ContainsAny("-/;"u8) && !NumberSpelling.IsNumber(fields[0])))
                return false;

            // "3,7,2021 10:30" ends in a time.
            hasPairs |= isPair && (fields.Count > 2 || !Columns.Column.IsDateOrTime(last));
        }

        return hasPairs;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read<T>(LineReader lines) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadContext context = lines.Context;
        if (context.Options.TruthColumn is not (null or "label" or "1"))
            throw context.Error("the only labels of an SVMlight file start its lines. Use --truth-column label.");
        List<string>? labels = context.Options.TruthColumn is null ? null : [];
        var entries = new EntryList<T>(isPattern: false, context);
        var fields = new Fields();
        (int rows, long lowest, long highest) = (0, 1, 0);
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (!fields.Split(WithoutComment(line), Fields.Whitespace))
                throw context.Error(lines.Line, "a quotation mark has no place in SVMlight. Remove it.");
            if (fields.Count == 0)
                continue;
            bool hasLabel = !fields[0].Contains((byte)':');
            context.Reserve(labels is null ? 0 : 48);
            labels?.Add(hasLabel ? fields.Text(0) : "");
            for (int field = hasLabel ? 1 : 0; field < fields.Count; field++)
            {
                if (fields[field].StartsWith("qid:"u8))
                    continue;
                (long index, double value) = Parse(fields, field, lines);
                (lowest, highest) = (Math.Min(lowest, index), Math.Max(highest, index));
                if (value != 0)
                    entries.Add(rows, (int)index, value);
            }

            context.CheckShape(++rows, highest + 1);
        }

        // Indices count from 1 unless one is 0, as scikit-learn reads them.
        for (int chunk = 0; lowest == 1 && chunk < entries.Positions.ChunkCount; chunk++)
        {
            foreach (ref Position position in entries.Positions.Chunk(chunk))
                position.Column--;
        }

        if (labels is null)
        {
            context.Notes.Add(
                "The label that starts each line was left out. To score against it, add --truth-column label.");
        }

        CsrMatrix<T> matrix = CsrBuilder<T>.Build(
            entries, rows, (int)(highest + 1 - lowest), Symmetry.General, context);
        return new(FileFormat.SvmLight, matrix) { TruthLabels = labels?.ToArray() };
    }

    private static (long Index, double Value) Parse(Fields fields, int field, LineReader lines)
    {
        if (!TrySplit(fields[field], out long index, out ReadOnlySpan<byte> text)
            || !NumberSpelling.Point.TryParse(text, out double value) || text.Contains((byte)','))
        {
            throw lines.Context.Error(lines.Line, $"{ReadContext.Show(fields.Text(field))} is not an SVMlight pair of "
                + "index:value. Correct or remove it.");
        }

        return lines.Context.Holds(value) ? (index, value)
            : throw lines.Context.Error(lines.Line, $"the value of index {index} {ReadContext.WhyNotHeld(value)}");
    }

    private static bool TrySplit(ReadOnlySpan<byte> pair, out long index, out ReadOnlySpan<byte> value)
    {
        int colon = pair.IndexOf((byte)':');
        value = pair[(colon + 1)..];
        return PlainNumber.TryParseId(pair[..Math.Max(colon, 0)], out index);
    }

    private static ReadOnlySpan<byte> WithoutComment(ReadOnlySpan<byte> line) =>
        line.IndexOf((byte)'#') is >= 0 and int mark ? line[..mark] : line;
}
