using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Tells from a sample of a table's rows whether they are of a kind that has a recipe of its own. A value that is not
/// finite gives no answer, and is left for the recipe to refuse.
/// </summary>
internal static class Recognition<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // This bounds the work. The rows are evenly spaced, so that the seed does not change the recipe.
    private const int Sampled = 512;

    /// <summary>
    /// An embedding has many coordinates of like spread, in no order, and its length says little. Measurements differ
    /// in their units, and each pixel or frequency is like the next.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static bool IsEmbedding(StoredMatrix<T> table, IReadOnlyList<int>? rows, Tuning tuning)
    {
        if (table is CsrMatrix<T> || table.Columns < tuning.EmbeddingColumns || (rows?.Count ?? table.Rows) < 2)
            return false;
        int columns = table.Columns, apart = columns / 3 + 1;
        int[] sample = Sample(rows, table.Rows, Math.Clamp((1 << 17) / columns, 32, Sampled));
        double[] means = new double[columns], variances = new double[columns], row = new double[columns];
        double lengths = 0, squares = 0, zeros = 0, near = 0, far = 0;
        foreach (int item in sample)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(table, item);
            double square = 0;
            for (int column = 0; column < columns; column++)
            {
                double value = Precision<T>.ToDouble(values[column]);
                (means[column], square) = (means[column] + value / sample.Length, square + value * value);
            }

            (lengths, squares) = (lengths + Math.Sqrt(square), squares + square);
            zeros += square == 0 ? 0 : values.Count(T.Zero);
            lengths += 0;
            variances[0] += square == 0 ? 1 : 0;
        }

        // Zero rows stand for missing items, and say nothing of the others' lengths.
        double present = sample.Length - variances[0];
        variances[0] = 0;
        foreach (int item in sample)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(table, item);
            for (int column = 0; column < columns; column++)
            {
                row[column] = Precision<T>.ToDouble(values[column]) - means[column];
                variances[column] += row[column] * row[column];
                near += column < 1 ? 0 : row[column] * row[column - 1] / (columns - 1);
                far += column < apart ? 0 : row[column] * row[column - apart] / (columns - apart);
            }
        }

        double total = variances.Sum();
        Array.Sort(variances);
        return zeros < present * columns / 2
            && squares - lengths * lengths / present < tuning.X4 * total
            && Math.Abs(near - far) < tuning.SmallShare * total / columns
            && variances[columns / 2] > tuning.X5 * total / columns;
    }

    /// <summary>
    /// Nearly all words are rare, so hardly any of a vocabulary is in most documents. Counts of which a good part is are
    /// measurements, and their signal is in the common columns.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static bool IsProfile(StoredMatrix<T> table, Tuning tuning)
    {
        int[] sample = Sample(null, table.Rows, Sampled), frequencies = new int[table.Columns];
        double mass = 0, entries = 0;
        foreach (int item in sample)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(table, item);
            ReadOnlySpan<int> columns = TableRows<T>.Columns(table, item);
            for (int entry = 0; entry < Math.Max(values.Length, columns.Length); entry++)
            {
                double value = values.IsEmpty ? 1 : Precision<T>.ToDouble(values[entry]);
                frequencies[columns.IsEmpty ? entry : columns[entry]] += value > 0 ? 1 : 0;
                (mass, entries) = (mass + value, entries + (value > 0 ? 1 : 0));
            }
        }

        int[] used = [.. frequencies.Where(frequency => frequency > 0).Order()];
        return used.Length > 0 && sample.Length >= tuning.X6 && mass > 1.5 * entries
            && used[used.Length / 2] >= Math.Max(tuning.X7 * sample.Length, 4) && used[^1] > sample.Length / 2;
    }

    private static int[] Sample(IReadOnlyList<int>? rows, int all, int most)
    {
        int count = rows?.Count ?? all, taken = Math.Min(count, most);
        return [.. Enumerable.Range(0, taken).Select(place => (int)((long)place * count / taken))
            .Select(place => rows?[place] ?? place)];
    }
}
