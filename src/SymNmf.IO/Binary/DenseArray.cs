using SymNmf.IO.Shaping;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Binary;

/// <summary>Reads a dense array in either order into rows.</summary>
internal static class DenseArray
{
    private const int Run = 1 << 16;

    /// <summary>The origin is what messages call the first row and column.</summary>
    public static RowMajorMatrix<T> Read<T>(NumberReader numbers, long rows, long columns, bool columnMajor, (long Row, long Column) origin, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        context.CheckShape(rows, columns);
        if (rows * columns != numbers.Count)
            throw context.Damaged($"a {rows} x {columns} array holds {Plural.Of(numbers.Count, "number")}");
        context.CheckShape(rows, columns, numbers.Count);
        LargeArray<T> values = context.Allocate<T>(numbers.Count);
        columnMajor &= rows > 1 && columns > 1;
        long step = columnMajor ? Math.Min(Transposer.RowsAtOnce(rows), columns) * rows : Run;
        LargeArray<T>? panel = columnMajor ? context.Allocate<T>(step) : null;
        for (long first = 0; first < values.Length; first += step)
        {
            int count = (int)Math.Min(step, values.Length - first);
            Span<T> run = panel is null ? values.AsSpan(first, count) : panel.AsSpan(0, count);
            numbers.Read(run);
            for (int at = 0; NumberReader.FirstNotFinite<T>(run[at..]) is >= 0 and int next; at += next + 1)
            {
                long cell = first + at + next;
                (long row, long column) = columnMajor ? (cell % rows, cell / rows) : (cell / columns, cell % columns);
                Count(row + origin.Row, column + origin.Column, numbers.Stored(run[at + next]), context);
            }

            if (columnMajor)
                Transposer.Scatter<T>(run, (int)rows, values, first / rows, columns);
        }

        return context.Gaps.Count == 0 || context.MendsGaps ? new(values, (int)rows, (int)columns)
            : throw context.Gaps.Refusal(context, canMend: false);
    }

    private static void Count(long row, long column, double value, ReadContext context)
    {
        if (!double.IsNaN(value))
            throw context.BadEntry(row, column, value);
        if (context.Gaps.Add())
            context.Gaps.First = (0, $"entry ({row}, {column}) is NaN");
    }
}
