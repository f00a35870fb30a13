namespace SymNmf.IO.Shaping;

/// <summary>
/// What the values of a rectangular matrix say about its kind. Each fact is found when it is asked for.
/// </summary>
internal sealed class ValueFacts<T>(StoredMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int RowsJudged = 200;

    private bool? areCounts;
    private (long Entries, long Small, long Adjacent, long Cells)? tally;

    /// <summary>Whether all are whole and none is negative.</summary>
    public bool AreCounts => areCounts ??= All(mustBeWhole: true);

    public bool HasNegative => !All(mustBeWhole: false);

    /// <summary>Most terms of a document occur once or twice, but few pixels of an image are that faint.</summary>
    public bool AreLarge => Tally.Small < 0.4 * Tally.Entries;

    /// <summary>Whether an entry that is not 0 usually has another beside it, far beyond chance.</summary>
    public bool AreContiguous =>
        Tally.Adjacent > Tally.Entries * Math.Max(0.55, 0.15 + (double)Tally.Entries / Tally.Cells);

    /// <summary>Whether the rows have no repeats, and reach up to the number of rows but not beyond.</summary>
    public bool ListRows
    {
        get
        {
            if (matrix is not RowMajorMatrix<T> dense)
                return false;
            T highest = T.Zero;
            HashSet<T> seen = [];
            foreach (int row in SampledRows())
            {
                seen.Clear();
                foreach (T value in dense.Row(row))
                {
                    highest = T.Max(highest, value);
                    if (!seen.Add(value))
                        return false;
                }
            }

            return double.CreateTruncating(highest) / matrix.Rows is > 0.9 and <= 1;
        }
    }

    private (long Entries, long Small, long Adjacent, long Cells) Tally => tally ??= Count();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool All(bool mustBeWhole)
    {
        const int Run = 1 << 20;
        BorrowedMemory<T> values = matrix is CsrMatrix<T> sparse ? sparse.Values : ((RowMajorMatrix<T>)matrix).Values;
        for (long start = 0; start < values.Length; start += Run)
        {
            ReadOnlySpan<T> run = values.AsSpan(start, (int)Math.Min(Run, values.Length - start));
            for (; run.Length >= Vector<T>.Count; run = run[Vector<T>.Count..])
            {
                var lanes = new Vector<T>(run);
                Vector<T> whole = typeof(T) == typeof(float)
                    ? Vector.Floor(lanes.As<T, float>()).As<float, T>()
                    : Vector.Floor(lanes.As<T, double>()).As<double, T>();
                if (Vector.LessThanAny(lanes, Vector<T>.Zero) || (mustBeWhole && lanes != whole))
                    return false;
            }

            foreach (T value in run)
            {
                if (value < T.Zero || (mustBeWhole && !T.IsInteger(value)))
                    return false;
            }
        }

        return true;
    }

    private (long, long, long, long) Count()
    {
        var sparse = matrix as CsrMatrix<T>;
        long entries = 0, small = 0, adjacent = 0, cells = 0;
        foreach (int row in SampledRows())
        {
            ReadOnlySpan<int> columns = sparse is null ? default : sparse.RowColumns(row);
            ReadOnlySpan<T> values = sparse is null ? ((RowMajorMatrix<T>)matrix).Row(row) : sparse.RowValues(row);
            cells += matrix.Columns;
            for (int entry = 0, previous = -2; entry < (sparse is null ? values.Length : columns.Length); entry++)
            {
                double value = values.IsEmpty ? 1 : double.CreateTruncating(values[entry]);
                int column = sparse is null ? entry : columns[entry];
                if (value == 0)
                    continue;
                entries++;
                small += value <= 3 ? 1 : 0;
                adjacent += column == previous + 1 ? 1 : 0;
                previous = column;
            }
        }

        return (entries, small, adjacent, cells);
    }

    private IEnumerable<int> SampledRows()
    {
        int count = Math.Min(matrix.Rows, RowsJudged);
        for (int sample = 0; sample < count; sample++)
            yield return (int)((long)sample * matrix.Rows / count);
    }
}
