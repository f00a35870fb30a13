using System.Runtime.InteropServices;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Tells from a sample of a table's rows whether they are of a kind that has a recipe of its own. The rows are evenly
/// spaced, so the seed does not matter. A value that is not finite says no, and is left for the usual recipe to refuse.
/// </summary>
internal static class Recognition<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // These bound the work: the rows of counts, and the entries of points.
    private const int SampledRows = 512;
    private const int SampledEntries = 1 << 16;

    // Tables of measurements seldom have more columns, and embeddings seldom fewer.
    private const int MostMeasurements = 95;

    // In images and spectra, adjacent columns correlate by about 0.8. In embeddings it is 0, or 0.25 in logits.
    private const double Ordered = 0.5;

    // The share of the variance that lies in the rows' lengths is under 0.1 in embeddings that were not normalised.
    private const double TellingLengths = 0.15;

    // Lengths that vary by under 3% were made equal, and perhaps rounded afterwards.
    private const double EqualLengths = 1e-3;

    // Otherwise, the median column of embeddings has two thirds of the mean variance or more.
    private const double EvenSpread = 0.6;

    // The median word of a sample is in at most 2% of its documents, and the median gene in 5% of deep cells or more.
    private const double WellFilled = 0.04;

    // In a few long texts, a word that is in no more than these is still rare.
    private const int FewRows = 5;

    /// <summary>An embedding has many coordinates of like spread, in no order, and its length says little.</summary>
    /// <param name="table">The points.</param>
    /// <param name="rows">Those to go by, or null for all.</param>
    [MethodImpl(Jit.Hot)]
    public static bool IsEmbedding(StoredMatrix<T> table, int[]? rows)
    {
        int columns = table.Columns, apart = columns / 3;
        if (table is CsrMatrix<T> || columns <= MostMeasurements)
            return false;

        // Zero rows stand for missing items, and say nothing of the others.
        int[] sample = [.. Sample(rows, table.Rows, Math.Max(SampledEntries / columns, 32))
            .Where(row => TableRows<T>.Values(table, row).ContainsAnyExcept(T.Zero))];
        double[] means = new double[columns], variances = new double[columns], centred = new double[columns];
        double lengths = 0, squares = 0, zeros = 0, near = 0, far = 0;
        foreach (int row in sample)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(table, row);
            double square = 0;
            for (int column = 0; column < columns; column++)
            {
                double value = Precision<T>.ToDouble(values[column]);
                (means[column], square) = (means[column] + value, square + value * value);
                zeros += value == 0 ? 1 : 0;
            }

            (lengths, squares) = (lengths + Math.Sqrt(square), squares + square);
        }

        foreach (int row in sample)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(table, row);
            for (int column = 0; column < columns; column++)
            {
                double value = centred[column] = Precision<T>.ToDouble(values[column]) - means[column] / sample.Length;
                variances[column] += value * value;
                near += column < 1 ? 0 : value * centred[column - 1];
                far += column < apart ? 0 : value * centred[column - apart];
            }
        }

        double total = variances.Sum();
        Array.Sort(variances);
        double ofLengths = squares - lengths * lengths / sample.Length;
        return 2 * zeros < (double)sample.Length * columns && ofLengths < TellingLengths * total
            && near / (columns - 1) - far / (columns - apart) < Ordered * total / columns
            && (ofLengths < EqualLengths * squares || variances[columns / 2] > EvenSpread * total / columns);
    }

    /// <summary>
    /// Most words are rare. Where even the median column is well filled, and with more than ones, the counts are
    /// measurements, and their signal is in the common columns.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static bool IsProfile(StoredMatrix<T> table)
    {
        if (table.CountsWords)
            return false;
        int[] sample = Sample(null, table.Rows, SampledRows);
        Dictionary<int, int> frequencies = [];
        double mass = 0, entries = 0;
        foreach (int row in sample)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(table, row);
            ReadOnlySpan<int> columns = TableRows<T>.Columns(table, row);
            for (int entry = 0; entry < values.Length; entry++)
            {
                if (values[entry] == T.Zero)
                    continue;
                CollectionsMarshal.GetValueRefOrAddDefault(frequencies, columns.IsEmpty ? entry : columns[entry], out _)++;
                (mass, entries) = (mass + Precision<T>.ToDouble(values[entry]), entries + 1);
            }
        }

        int[] used = [.. frequencies.Values];
        Array.Sort(used);
        return mass > 1.5 * entries && used[used.Length / 2] > Math.Max(WellFilled * sample.Length, FewRows)
            && 2 * used[^1] > sample.Length;
    }

    private static int[] Sample(int[]? rows, int all, int most)
    {
        int count = rows?.Length ?? all;
        int[] sample = new int[Math.Min(count, most)];
        for (int place = 0; place < sample.Length; place++)
        {
            int spaced = (int)((long)place * count / sample.Length);
            sample[place] = rows?[spaced] ?? spaced;
        }

        return sample;
    }
}
