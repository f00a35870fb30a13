using SymNmf.IO.Columns;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>
/// Streams the edges of a list as they stand. An id that is a plain integer is passed on as itself;
/// any other is passed on as the complement of its place in the table of names, or refused if there is none.
/// </summary>
internal sealed class EdgeListParser
{
    private readonly TextLayout layout;
    private readonly EdgeReading reading;
    private readonly NameTable? names;
    private readonly Fields fields;
    private readonly EntryScanner? integers;
    private readonly NameScanner? plainLines;
    private readonly MissingEdges missing;
    private readonly int width;
    private readonly bool hasAttributes;

    // pandas turns a column of integers into floats as soon as one is missing, and numpy.savetxt turns all.
    private readonly bool[] isFloat;
    private LeadingCounts? counts;
    private long rows;
    private bool isDone;

    public EdgeListParser(TextLayout layout, EdgeReading reading, NameTable? names)
    {
        (this.layout, this.reading, this.names) = (layout, reading, names);
        (Column source, Column target) = (reading.Source, reading.Target);
        fields = layout.Start(reading.Sample.Header is not null);
        missing = new(layout.Context);
        width = reading.Roles.Length;
        hasAttributes = reading.Sample.Columns[^1].Type == ColumnType.Attributes;
        isFloat = new bool[width];
        (isFloat[source.Index], isFloat[target.Index]) = (IsFloatBeside(source, target), IsFloatBeside(target, source));
        Column? floatEnd = isFloat[source.Index] ? source : isFloat[target.Index] ? target : null;
        if (floatEnd is not null)
            Context.Notes.Add($"Ids such as {ReadContext.Show(floatEnd.Values[0])} were read as whole numbers.");
        if (layout.Size is null && (counts = LeadingCounts.Of(reading)) is not null)
            layout.Records.TryRead(fields);
        if (hasAttributes || floatEnd is not null || (layout.Numbers.HasDecimalComma && IsWeighted))
            return;
        if ((source.Index, target.Index, reading.Weight?.Index, width) is (0, 1, null, 2) or (0, 1, 2, 3)
            && source.Type == ColumnType.Whole && target.Type == ColumnType.Whole)
        {
            integers = new(layout.Separator, IsWeighted, first: 0, long.MaxValue, long.MaxValue);
        }
        else
        {
            plainLines = new(layout.Separator, reading, names);
        }
    }

    public bool IsWeighted => reading.Weight is not null;

    /// <summary>Whether each line can be read without the others, as it cannot below a line that counts them.</summary>
    public bool AreLinesIndependent => layout.Size is null && counts is null;

    private ReadContext Context => layout.Context;

    /// <summary>Refills the batch, and returns false at the end of the file.</summary>
    public bool Read(EntryBatch batch)
    {
        batch.Count = 0;
        while (!isDone)
        {
            integers?.Scan(layout.Lines, batch, EntryBatch.Capacity);
            plainLines?.Scan(layout.Lines, batch);
            if (batch.IsFull)
                break;
            if (!layout.Records.TryRead(fields))
                return Finish(batch);
            if (reading.Sample.Header is not { } header || !fields.SameAs(header))
                AddRow(batch);
        }

        Count(batch);
        return batch.Count > 0;
    }

    private static bool IsFloatBeside(Column one, Column other) => one is { Type: ColumnType.Whole, Min: >= 0 }
        && one.Measurements == one.Numbers && other.Type == ColumnType.Whole
        && (other.Measurements == 0 || one.Values[0].Contains("e+", StringComparison.Ordinal));

    private void Count(EntryBatch batch)
    {
        rows += batch.Count;
        counts?.See(batch);
    }

    private bool Finish(EntryBatch batch)
    {
        isDone = true;
        Count(batch);
        counts?.Settle(rows + missing.Count, batch, Context);
        counts = null;
        layout.Size?.Confirm(rows + missing.Count, areEdges: true, Context);
        layout.Records.WarnOfSuspects();
        missing.Report();
        return batch.Count > 0;
    }

    private void AddRow(EntryBatch batch)
    {
        if (fields.Count > width && fields[width] is not [(byte)'#', ..])
        {
            throw Context.Error(fields.Line, $"there are {fields.Count} fields where other lines have {width}. "
                + "Give every edge the same columns, and put names that contain the separator in double quotes. "
                + "If the lines are adjacency lists, add --as neighbors.");
        }

        (int source, int target) = (reading.Source.Index, reading.Target.Index);
        if (missing.LacksEnd(fields[source], fields.Line, source)
            || missing.LacksEnd(fields[target], fields.Line, target))
        {
            return;
        }

        if (Weight() is { } weight)
            batch.Add(Id(source), Id(target), weight);
    }

    /// <summary>Null if the edge is to be left out.</summary>
    private double? Weight()
    {
        if (reading.Weight is { Type: not ColumnType.Attributes, Index: int column })
        {
            if (layout.Numbers.TryParse(fields[column], out double number) && Context.Holds(number))
                return number;
            return NumberSpelling.IsMissingOrNaN(fields[column]) && missing.MendsWeight(fields.Line, out double? mended)
                ? mended
                : throw layout.Numbers.Refuse(fields, column, Context);
        }

        ReadOnlySpan<byte> dictionary = hasAttributes ? fields[width - 1] : default;
        int key = dictionary.IndexOf("'weight':"u8);
        if (key < 0 || Context.Options.WeightColumn == EdgeReading.NoWeight)
            return 1;

        // NumPy 2 prints its numbers as np.float64(0.5).
        ReadOnlySpan<byte> text = dictionary[(key + 9)..];
        text = text[..Math.Max(text.IndexOfAny(",})"u8), 0)];
        text = Fields.Trim(text[(text.IndexOf((byte)'(') + 1)..]);
        return IsWeighted && PlainNumber.TryParse(text, out double weight) && Context.Holds(weight) ? weight
            : throw Context.Error(fields.Line, "the 'weight' is not a finite number, or the first edges have none. "
                + "Save the graph with write_weighted_edgelist.");
    }

    private long Id(int column)
    {
        ReadOnlySpan<byte> id = fields[column];
        if (PlainNumber.TryParseId(id, out long number))
            return number;
        if (isFloat[column] && layout.Numbers.TryParse(id, out double value)
            && value is >= 0 and < 1e15 && double.IsInteger(value))
        {
            return (long)value;
        }

        if (id.Contains((byte)0))
        {
            throw Context.Error(
                fields.Line, "the line holds NUL bytes, so the file is damaged. Copy or save it again.");
        }

        return ~names?.Intern(id) ?? throw Context.Error(fields.Line, $"the id {ReadContext.Show(fields.Text(column))} "
            + "is not a plain whole number, as it must be to read the file in parts. Number the vertices first.");
    }
}
