namespace SymNmf.Partitions;

/// <summary>Compares two sets of groups that may overlap, each an items × groups matrix.</summary>
internal static class BestMatch
{
    public static double F1<TFirst, TSecond>(CsrMatrix<TFirst> first, CsrMatrix<TSecond> second)
        where TFirst : unmanaged, IFloatingPointIeee754<TFirst>
        where TSecond : unmanaged, IFloatingPointIeee754<TSecond>
    {
        if (first.Rows != second.Rows)
        {
            throw new ArgumentException(
                $"The groups are of {first.Rows} and of {second.Rows} items. Give a row for each.");
        }

        int[] firstSizes = Sizes(first), secondSizes = Sizes(second), shared = new int[second.Columns];
        double[] firstBest = new double[first.Columns], secondBest = new double[second.Columns];
        CsrMatrix<TFirst> members = first.Transpose();
        List<int> met = [];
        for (int group = 0; group < first.Columns; group++)
        {
            ReadOnlySpan<int> items = members.RowColumns(group);
            for (int member = 0; member < items.Length; member++)
            {
                ReadOnlySpan<int> others = IsMember(members, group, member)
                    ? second.RowColumns(items[member])
                    : default;
                for (int entry = 0; entry < others.Length; entry++)
                {
                    if (IsMember(second, items[member], entry) && shared[others[entry]]++ == 0)
                        met.Add(others[entry]);
                }
            }

            foreach (int other in met)
            {
                double score = 2.0 * shared[other] / ((double)firstSizes[group] + secondSizes[other]);
                firstBest[group] = Math.Max(firstBest[group], score);
                (secondBest[other], shared[other]) = (Math.Max(secondBest[other], score), 0);
            }

            met.Clear();
        }

        return (Mean(firstBest, firstSizes) + Mean(secondBest, secondSizes)) / 2;
    }

    private static double Mean(double[] scores, int[] sizes) =>
        scores.Sum() / Math.Max(sizes.Count(size => size > 0), 1);

    private static bool IsMember<T>(CsrMatrix<T> groups, int row, int entry)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        groups.IsPattern || groups.RowValues(row)[entry] > T.Zero;

    private static int[] Sizes<T>(CsrMatrix<T> groups) where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] sizes = new int[groups.Columns];
        for (int item = 0; item < groups.Rows; item++)
        {
            ReadOnlySpan<int> columns = groups.RowColumns(item);
            for (int entry = 0; entry < columns.Length; entry++)
                sizes[columns[entry]] += IsMember(groups, item, entry) ? 1 : 0;
        }

        return sizes;
    }
}
