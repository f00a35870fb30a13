using SymNmf.IO.Sources;

namespace SymNmf.IO.Shaping;

/// <summary>Applies <see cref="ReadOptions.Missing"/> to the NaNs of a dense matrix.</summary>
internal static class GapMender
{
    public static ReadResult<T> Mend<T>(ReadResult<T> input, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var matrix = (RowMajorMatrix<T>)input.Matrix;
        (int rows, int width, MissingValues rule) = (matrix.Rows, matrix.Columns, context.Options.Missing);
        double[] sums = new double[width];
        int[] counts = new int[width];
        List<int> complete = [];
        long gaps = 0;
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<T> values = matrix.Row(row);
            long before = gaps;
            for (int column = 0; column < width; column++)
            {
                bool isGap = T.IsNaN(values[column]);
                gaps += isGap ? 1 : 0;
                counts[column] += isGap ? 0 : 1;
                sums[column] += isGap ? 0 : double.CreateTruncating(values[column]) / rows;
            }

            if (gaps == before)
                complete.Add(row);
        }

        // They may all have been in columns that were left out.
        if (gaps == 0)
            return input;
        if (rule is MissingValues.Auto or MissingValues.Keep)
            throw context.Gaps.Refusal(context, canMend: true);
        string missing = Plural.Of(gaps, "missing value");
        if (rule == MissingValues.Drop)
        {
            context.Notes.Add($"{Plural.Of(rows - complete.Count, "row was", "rows were")} left out for {missing}.");
            return Keep(input, complete, context);
        }

        double[] means = [.. sums.Select((sum, column) => sum / Math.Max(counts[column], 1) * rows)];
        bool areEarlier = context.Options is { Transpose: false, Earlier: { } earlier }
            && earlier.TryReplaceMeans(input.ColumnNames, means);
        string mean = $"the mean of the column{(areEarlier ? " when the model was fitted" : "")}.";
        context.Notes.Add($"{missing} in {Plural.Of(rows - complete.Count, "row")} became "
            + (rule == MissingValues.Mean ? mean : "0."));
        LargeArray<T> cells = context.Allocate<T>((long)rows * width);
        for (long cell = 0; cell < cells.Length; cell++)
        {
            double filler = rule == MissingValues.Mean ? means[cell % width] : 0;
            cells[cell] = !T.IsNaN(matrix.Values[cell]) ? matrix.Values[cell]
                : T.CreateTruncating(Math.Clamp(filler, -context.Largest, context.Largest));
        }

        return input.With(new RowMajorMatrix<T>(cells, rows, width));
    }

    /// <summary>The rows keep the names or numbers that they had in the file.</summary>
    private static ReadResult<T> Keep<T>(ReadResult<T> input, List<int> rows, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var matrix = (RowMajorMatrix<T>)input.Matrix;
        int width = matrix.Columns;
        if (rows.Count == 0)
        {
            throw context.Error(
                "every row lacks a value. Use --missing mean, or leave out columns with --skip-columns.");
        }

        if (matrix.Rows == width && context.Options.Kind is null or InputKind.Matrix or InputKind.Distances)
            throw context.Error("dropping rows would spoil a square matrix. Use --missing zero, or add --as points.");
        LargeArray<T> cells = context.Allocate<T>((long)rows.Count * width);
        context.Reserve(48.0 * rows.Count);
        for (int row = 0; row < rows.Count; row++)
            matrix.Row(rows[row]).CopyTo(cells.AsSpan((long)row * width, width));
        ReadResult<T> result = input.With(new RowMajorMatrix<T>(cells, rows.Count, width));
        result.RowNames = rows.ConvertAll(input.RowName);
        result.TruthLabels = input.TruthLabels is { } labels ? [.. rows.ConvertAll(row => labels[row])] : null;
        result.Dropped = ([.. rows], matrix.Rows);
        return result;
    }
}
