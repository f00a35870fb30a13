using SymNmf.IO.Columns;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Shaping;

/// <summary>Applies the options that choose columns to a dense array, which came without a sample to judge.</summary>
internal static class ArrayColumns
{
    public static ReadResult<T> Choose<T>(ReadResult<T> array, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOptions options = context.Options;
        string? truthChoice = array.TruthLabels is null ? options.TruthColumn : null;
        if (options is { Columns: null, SkipColumns: null, IdColumn: null } && truthChoice is null)
            return array;
        var matrix = (RowMajorMatrix<T>)array.Matrix;
        var chooser = new ColumnChooser(matrix.Columns, array.ColumnNames?.ToArray(), context);
        bool[] used = chooser.Many(options.Columns, "--columns");
        bool[] skipped = chooser.Many(options.SkipColumns, "--skip-columns");
        array.RowNames = Take(options.IdColumn, "--id-column") ?? array.RowNames;
        array.TruthLabels = Take(truthChoice, "--truth-column") ?? array.TruthLabels;
        int[] kept = [.. Enumerable.Range(0, matrix.Columns).Where(at =>
            !skipped[at] && (options.Columns is null || used[at]))];
        if (kept.Length == 0)
            throw context.Error("the options leave no column. Change --columns or --skip-columns.");
        context.Notes.Add(
            $"{Plural.Of(matrix.Columns - kept.Length, "column was", "columns were")} left out, as asked.");
        return Gather(array, kept, context);

        string[]? Take(string? choice, string flag)
        {
            if (choice is null)
                return null;
            int column = chooser.One(choice, flag);
            skipped[column] = true;
            context.Reserve(48.0 * matrix.Rows);
            return [.. Enumerable.Range(0, matrix.Rows).Select(row =>
                matrix[row, column].ToString(null, CultureInfo.InvariantCulture))];
        }
    }

    /// <summary>A copy with these columns, in this order.</summary>
    public static ReadResult<T> Gather<T>(ReadResult<T> array, int[] columns, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var matrix = (RowMajorMatrix<T>)array.Matrix;
        LargeArray<T> values = context.Allocate<T>((long)matrix.Rows * columns.Length);
        for (int row = 0; row < matrix.Rows; row++)
        {
            ReadOnlySpan<T> source = matrix.Row(row);
            Span<T> target = values.AsSpan((long)row * columns.Length, columns.Length);
            for (int at = 0; at < columns.Length; at++)
                target[at] = source[columns[at]];
        }

        ReadResult<T> result = array.With(new RowMajorMatrix<T>(values, matrix.Rows, columns.Length));
        result.ColumnNames = array.ColumnNames is { } names ? Array.ConvertAll(columns, at => names[at]) : null;
        return result;
    }
}
