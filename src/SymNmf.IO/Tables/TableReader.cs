using SymNmf.IO.Building;
using SymNmf.IO.Columns;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Tables;

/// <summary>Reads delimited text with one matrix row a line.</summary>
internal static class TableReader
{
    public static ReadResult<T> Read<T>(TextLayout layout, TableReading reading)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadContext context = layout.Context;
        Fields? header = reading.Sample.Header;
        int[] numbers = [.. reading.Coordinates.ConvertAll(column => column.Index)];
        var values = new ChunkedList<T>(context);
        var table = new TableParts(reading);
        long rows = 0;
        for (Fields row = layout.Start(header is not null); layout.Records.TryRead(row);)
        {
            if (header is not null && TextLayout.IsWord(row[numbers[0]]) && row.SameAs(header))
                continue;
            CheckWidth(row, numbers[^1], reading);
            foreach (int column in numbers)
            {
                bool isHeld = layout.Numbers.TryParse(row[column], out double value) && context.Holds(value);
                values.Add(isHeld ? T.CreateTruncating(value) : Missing<T>(row, column, layout));
            }

            Keep(table.RowNames, row, reading.RowNames, context);
            Keep(table.Labels, row, reading.Truth, context);
            context.CheckShape(++rows, numbers.Length);
        }

        layout.Size?.Confirm(rows, areEdges: false, context);
        layout.Records.WarnOfSuspects();
        return table.Finish(FileFormat.Table, values.ToLargeArray(), (int)rows, numbers.Length);
    }

    private static void Keep(List<string>? texts, Fields row, Column? column, ReadContext context)
    {
        if (texts is null)
            return;
        TextEncoding.NoteIfNotUtf8(row[column!.Index], context);
        context.ReserveText(row[column.Index].Length);
        texts.Add(row.Text(column.Index));
    }

    /// <summary>Counts a missing value, which stays NaN until all are known. Anything else is refused.</summary>
    private static T Missing<T>(Fields row, int column, TextLayout layout) where T : IFloatingPointIeee754<T>
    {
        ReadContext context = layout.Context;
        if (NumberSpelling.IsMissingOrNaN(row[column]))
        {
            string spelling = row[column].IsEmpty ? "" : $" ({ReadContext.Show(row.Text(column))})";
            if (context.Gaps.Add())
                context.Gaps.First = (row.Line, $"the value in column {column + 1} is missing{spelling}");
            return T.NaN;
        }

        MatrixFileException error = layout.Numbers.Refuse(row, column, context);

        // Any text is an id, so a row that is no row of numbers may do as an edge.
        bool mayBeEdge = context.Options.Kind is null && layout.Width - layout.Margin >= 2
            && row.Count - layout.Margin is >= 2 and <= 4
            && (TextLayout.IsWord(row[layout.Margin]) || TextLayout.IsWord(row[layout.Margin + 1]));
        throw mayBeEdge ? new(error.Message + " If the lines are edges, add --as edges.", error) : error;
    }

    private static void CheckWidth(Fields row, int lastNumber, TableReading reading)
    {
        ReadContext context = reading.Sample.Context;
        int width = reading.Roles.Length;
        if (row.Count > width || row.RawCount <= lastNumber)
        {
            throw context.Error(row.Line, $"the row has {Plural.Of(row.Count, "field")} where other rows have {width}. "
                + "Give every row the same columns, or use --as edges for an edge list, "
                + "or --as neighbors for adjacency lists.");
        }

        foreach (Column column in reading.Wordy)
        {
            if (PlainNumber.TryParse(row[column.Index], out double value) && !double.IsNaN(value))
            {
                throw context.Error(row.Line, $"column {column.Index + 1} holds a number here but none in the first "
                    + $"rows. Fill in the column, or leave it out with --skip-columns {column.Typed}.");
            }
        }
    }
}
