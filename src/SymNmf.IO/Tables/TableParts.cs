using SymNmf.IO.Columns;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Tables;

/// <summary>Puts the numbers, row names and labels of a table together, whatever format they came from.</summary>
internal sealed class TableParts(TableReading reading)
{
    public List<string>? RowNames { get; private set; } = reading.RowNames is null ? null : [];

    public List<string>? Labels { get; } = reading.Truth is null ? null : [];

    private ReadContext Context => reading.Sample.Context;

    public ReadResult<T> Finish<T>(FileFormat format, LargeArray<T> values, int rows, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        List<Column> columns = reading.Coordinates;
        if (RowNames is [.., string last]
            && last.ToUpperInvariant() is "TOTAL" or "SUM" or "GRAND TOTAL" or "MEAN" or "AVERAGE")
        {
            Context.Warn(ReadWarning.Columns, $"The last row is named {ReadContext.Show(last)} and was read as data. "
                + "Remove it if it sums up the others.");
        }
        else if (rows > 8 && EndsInSum(values, rows, width, 0) && EndsInSum(values, rows, width, width - 1))
        {
            Context.Warn(ReadWarning.Columns, "The last row is the sum of the others, and was read as data. "
                + "Remove it if it is a total.");
        }

        // A column of lists gives many coordinates, which have no names.
        bool isFlat = width == columns.Count;
        if (reading.MayCountRows && isFlat && CountsRows(values, rows, width))
        {
            TakeRowNumbers(values, rows, columns[0]);
            (columns, width) = (columns[1..], width - 1);
        }

        BorrowedMemory<T> used = ((BorrowedMemory<T>)values).Slice(0, (long)rows * width);
        return new(format, new RowMajorMatrix<T>(used, rows, width))
        {
            RowNames = RowNames,
            ColumnNames = reading.Sample.HasNames && isFlat ? columns.ConvertAll(column => column.Name?.Text ?? "")
                : null,
            Columns = reading.Sample.Describe(reading.Roles),
            TruthLabels = Labels?.ToArray(),
            KindDoubt = reading.KindDoubt,
        };
    }

    private static bool EndsInSum<T>(LargeArray<T> values, int rows, int width, int column)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (double sum, int terms) = (0, 0);
        for (long row = 0; row < rows - 1; row++)
        {
            sum += double.CreateTruncating(values[row * width + column]);
            terms += values[row * width + column] == T.Zero ? 0 : 1;
        }

        double last = double.CreateTruncating(values[(rows - 1L) * width + column]);
        return terms >= 8 && Math.Abs(sum - last) < 1e-4 * Math.Abs(sum);
    }

    private static bool CountsRows<T>(LargeArray<T> values, int rows, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (long row = 1; row < rows; row++)
        {
            if (values[row * width] != values[0] + T.CreateTruncating(row))
                return false;
        }

        return true;
    }

    /// <summary>Makes the first column the row names, and closes up the rest in place.</summary>
    private void TakeRowNumbers<T>(LargeArray<T> values, int rows, Column column)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int width = reading.Coordinates.Count, first = (int)column.Min;
        RowNames = first == 0 ? null : new(rows);
        for (long row = 0; row < rows; row++)
        {
            values.AsSpan(row * width + 1, width - 1).CopyTo(values.AsSpan(row * (width - 1), width - 1));
            RowNames?.Add((row + first).ToString(CultureInfo.InvariantCulture));
        }

        reading.Roles[column.Index] = ColumnRole.RowNumber;
        Context.Warn(ReadWarning.Columns, $"Column {column.Shown} counts the rows, so it was left out. If it is a "
            + $"coordinate, add --columns {column.Index + 1}-{reading.Coordinates[^1].Index + 1}; "
            + $"if not, --id-column {column.Typed} silences this.");
    }
}
