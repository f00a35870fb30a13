using SymNmf.IO.Text;

namespace SymNmf.IO.Columns;

/// <summary>Tells numbers that name columns, such as pandas' 0,1,2 or years, from a first row of data.</summary>
internal static class NumericHeader
{
    /// <summary>A run this long is no accident.</summary>
    private const int SureRun = 8;

    /// <summary>The columns are named by the first row, and typed by the rows below it.</summary>
    public static bool IsPresent(TextLayout layout, List<Fields> below, Column[] columns)
    {
        bool hasCorner = TextLayout.IsWord(layout.Sample[0][layout.Margin]);
        Column[] named = hasCorner ? columns[1..] : columns;
        long line = layout.Sample[0].Line;
        if (named.Length < 2 || ContinuesBelow(layout, below, named))
            return false;
        if (!Ascends(named))
        {
            if (below.Count < SureRun || !AreManyIds(named) || named.Count(IsOutside) < 0.8 * named.Length)
                return false;
            layout.Context.Warn(ReadWarning.Header, $"Line {line} has different whole numbers, unlike those below, so "
                + "it was taken for a header. If it is data, add --header no; if not, --header yes silences this.");
            return true;
        }

        double start = Number(named[0]), step = Number(named[1]) - start;
        bool isRun = true;
        int outside = 0, fractions = 0, names = 0;
        for (int at = 0; at < named.Length; at++)
        {
            (Column column, double value) = (named[at], Number(named[at]));
            isRun &= value == start + at * step;
            outside += IsOutside(column) ? 1 : 0;
            fractions += PlainNumber.IsDigits(layout.Sample[0][column.Index]) && column.Rows >= 3
                && column.Fractions > 0.7 * column.Rows ? 1 : 0;
            names += column.Numbers == 0 && column.Words > 0 ? 1 : 0;
        }

        bool countsColumns = isRun && step == 1 && start == 0;
        bool areYears = start >= 1800 && Number(named[^1]) <= 2100;
        bool isOutside = outside == named.Length && below.Count >= 3;
        bool isUnlike = isOutside || fractions == named.Length;
        bool isPandas = countsColumns && (fractions + names > 0
            || (named[0].Fractions > 0 && !PlainNumber.IsDigits(below[0][named[1].Index])));
        bool isLong = isRun && named.Length >= 4 && (step == 1 || named.Length >= SureRun || isOutside);
        bool isSure = isPandas || (isLong && named.Length >= SureRun)
            || (isUnlike && (isLong || areYears || (named.Length >= SureRun && below.Count >= SureRun)));
        if (isSure)
        {
            layout.Context.Notes.Add($"Line {line} was taken for a header.");
        }
        else if (isLong && step == 1 && (start is 0 or 1 || areYears))
        {
            layout.Context.Warn(ReadWarning.Header, $"Line {line} counts up by one, so it was taken for a header. "
                + "If it is a row of data, add --header no; if not, --header yes silences this.");
            return true;
        }
        else if (isUnlike && below.Count >= 8 && (hasCorner || named.Length > 2) && (isRun || isOutside))
        {
            layout.Context.Warn(ReadWarning.Header, $"Line {line} was read as data, but its ascending numbers "
                + "are unlike those below. Settle whether it is a header with --header yes or --header no.");
        }

        return isSure;
    }

    /// <summary>Whether there are many names, all of them different whole numbers.</summary>
    public static bool AreManyIds(Column[] columns) => columns.Length >= SureRun
        && Array.TrueForAll(columns, column =>
        column.Name is { Words: [[>= '0' and <= '9', ..] word] } name && name.Text == word)
        && columns.DistinctBy(column => column.Name!.Text).Count() == columns.Length;

    /// <summary>Whether the names are numbers in ascending order.</summary>
    public static bool Ascends(ReadOnlySpan<Column> columns)
    {
        double previous = -1;
        foreach (Column column in columns)
        {
            if (!(Number(column) > previous))
                return false;
            previous = Number(column);
        }

        return true;
    }

    /// <summary>The rows below ascend as well, mirror the first, or go on counting from it.</summary>
    private static bool ContinuesBelow(TextLayout layout, List<Fields> below, Column[] named)
    {
        bool secondAscends = true;
        long previous = -1;
        foreach (Column column in named)
        {
            secondAscends &= PlainNumber.TryParseId(below[0][column.Index], out long value) && value == previous + 1
                || (previous < 0 && PlainNumber.IsDigits(below[0][column.Index]));
            previous = value;
        }

        bool goesOnCounting = named[0].IsConsecutive && below.Count > 1 && named[0].Min == Number(named[0]) + 1;
        return (secondAscends && named.Length > 2) || goesOnCounting
            || TypedSample.IsSymmetric(layout.Sample, layout.Margin, layout.Width, layout.IsWhole);
    }

    private static bool IsOutside(Column column) =>
        Math.Max(column.Min - Number(column), Number(column) - column.Max) > (column.Max - column.Min) / 4;

    private static double Number(Column column) =>
        double.TryParse(column.Name!.Text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture,
            out double number)
            ? number
            : double.NaN;
}
