using System.Runtime.InteropServices;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Tells from a sample of a table's rows whether they are of a kind that has a recipe of its own. The rows are evenly
/// spaced, so the seed does not matter. A value that is not finite says no, and is left for the usual recipe to refuse.
/// </summary>
internal static unsafe class Recognition<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // These bound the work: the rows of counts, the entries of points, and the steps to their widest direction.
    private const int SampledRows = 512;
    private const int SampledEntries = 1 << 16;
    private const int PowerSteps = 4;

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

    // And their widest direction has under twice the variance of the next.
    private const double OneDirection = 3;

    // The median word of a sample is in at most 2% of its documents, and the median gene in 5% of deep cells or more.
    private const double WellFilled = 0.04;

    // Of a vocabulary that was cut to its commonest words that is true too, but few of them are in most documents.
    private const double CommonMass = 1.0 / 3;

    // In a few long texts, a word that is in no more than these is still rare.
    private const int FewRows = 5;

    /// <summary>
    /// An embedding has many coordinates in no order. Its rows are of one length, or else lengths say little and no few
    /// columns or one direction stand out, since groups along a line through the origin have no angle between them.
    /// </summary>
    /// <param name="table">The points.</param>
    /// <param name="rows">Those to go by, or null for all.</param>
    [MethodImpl(Jit.Hot)]
    public static bool IsEmbedding(StoredMatrix<T> table, int[]? rows)
    {
        int columns = table.Columns, apart = columns / 3;
        if (table is CsrMatrix<T> || columns <= MostMeasurements)
            return false;

        // Zero rows stand for missing items, and say nothing of the others.
        List<double[]> sample = [];
        double[] means = new double[columns], variances = new double[columns];
        double lengths = 0, squares = 0, zeros = 0, near = 0, far = 0;
        foreach (int item in Sample(rows, table.Rows, Math.Max(SampledEntries / columns, 32)))
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(table, item);
            double[] row = new double[columns];
            for (int column = 0; column < columns; column++)
                means[column] += row[column] = Precision<T>.ToDouble(values[column]);
            double square = Dot(row, row);
            if (square == 0)
                continue;
            sample.Add(row);
            (lengths, squares, zeros) = (lengths + Math.Sqrt(square), squares + square, zeros + row.AsSpan().Count(0));
        }

        foreach (double[] row in sample)
        {
            AddScaled(row, -1.0 / sample.Count, means);
            near += Dot(row.AsSpan(1), row) / (columns - 1);
            far += Dot(row.AsSpan(apart), row) / (columns - apart);
            for (int column = 0; column < columns; column++)
                variances[column] += row[column] * row[column];
        }

        double total = variances.Sum(), ofLengths = squares - lengths * lengths / sample.Count;
        Array.Sort(variances);
        return 2 * zeros < (double)sample.Count * columns && ofLengths < TellingLengths * total
            && near - far < Ordered * total / columns
            && (ofLengths < EqualLengths * squares
                || (variances[columns / 2] > EvenSpread * total / columns
                    && TakeWidest(sample) < OneDirection * TakeWidest(sample)));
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
        Dictionary<int, (int Rows, double Mass)> totals = [];
        double mass = 0, entries = 0;
        foreach (int row in sample)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(table, row);
            ReadOnlySpan<int> columns = TableRows<T>.Columns(table, row);
            for (int entry = 0; entry < values.Length; entry++)
            {
                if (values[entry] == T.Zero)
                    continue;
                int column = columns.IsEmpty ? entry : columns[entry];
                ref (int Rows, double Mass) total =
                    ref CollectionsMarshal.GetValueRefOrAddDefault(totals, column, out _);
                double value = Precision<T>.ToDouble(values[entry]);
                (total, mass, entries) = ((total.Rows + 1, total.Mass + value), mass + value, entries + 1);
            }
        }

        int[] used = new int[totals.Count];
        (int place, double common) = (0, 0);
        foreach ((int rows, double sum) in totals.Values)
            (used[place++], common) = (rows, common + (2 * rows > sample.Length ? sum : 0));
        Array.Sort(used);
        return mass > 1.5 * entries && common > CommonMass * mass
            && used[used.Length / 2] > Math.Max(WellFilled * sample.Length, FewRows);
    }

    /// <summary>Takes the direction of most variance out of centred rows, and returns that variance.</summary>
    private static double TakeWidest(List<double[]> rows)
    {
        double[] direction = [.. rows.MaxBy(row => Dot(row, row))!];
        double variance = 0;
        for (int step = 0; step < PowerSteps; step++)
        {
            double[] product = new double[direction.Length];
            double inverseLength = 1 / Math.Sqrt(Dot(direction, direction));
            foreach (double[] row in rows)
                AddScaled(product, Dot(row, direction) * inverseLength, row);
            (direction, variance) = (product, Math.Sqrt(Dot(product, product)));
        }

        foreach (double[] row in rows)
            AddScaled(row, -Dot(row, direction) / variance / variance, direction);
        return variance;
    }

    /// <summary>Over the length of the first.</summary>
    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        fixed (double* left = first, right = second)
            return SmallVectors.Dot(left, right, first.Length);
    }

    private static void AddScaled(double[] target, double scale, double[] source)
    {
        fixed (double* sum = target, term = source)
            SmallVectors.AddScaled(sum, scale, term, target.Length);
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
