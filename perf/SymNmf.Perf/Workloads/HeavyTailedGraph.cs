namespace SymNmf.Perf.Workloads;

/// <summary>
/// A planted partition of mean degree 16 with Pareto(1.5) degrees, Pareto(1) community sizes from 30 to 10,000, 20% of
/// the edges drawn without regard to community, and shuffled vertices. A larger graph has more communities.
/// </summary>
internal static class HeavyTailedGraph
{
    private const int EdgesPerVertex = 8;
    private const double Mixing = 0.2;

    public static Labelled<CsrMatrix<double>> Create(int vertices)
    {
        var random = new Random(0);
        int[] names = [.. Enumerable.Range(0, vertices)], labels = new int[vertices];
        random.Shuffle(names);
        List<int> firsts = [0];
        while (firsts[^1] < vertices)
        {
            int end = (int)Math.Min(firsts[^1] + Math.Min(30 / (1 - random.NextDouble()), 10_000), vertices);
            for (int vertex = firsts[^1]; vertex < end; vertex++)
                labels[names[vertex]] = firsts.Count - 1;
            firsts.Add(end);
        }

        double[] cumulative = new double[vertices + 1];
        for (int vertex = 0; vertex < vertices; vertex++)
            cumulative[vertex + 1] = cumulative[vertex] + Math.Min(Math.Pow(1 - random.NextDouble(), -1 / 1.5), 1000);
        long[] entries = new long[2L * EdgesPerVertex * vertices];
        for (int entry = 0; entry < entries.Length; entry += 2)
        {
            long source = Draw(0, vertices), community = labels[source];
            long target = random.NextDouble() < Mixing
                ? Draw(0, vertices)
                : Draw(firsts[(int)community], firsts[(int)community + 1]);
            (entries[entry], entries[entry + 1]) = (source << 32 | target, target << 32 | source);
        }

        Array.Sort(entries);
        int[] starts = new int[vertices + 1], columns = new int[entries.Length];
        int kept = 0;
        for (int entry = 0; entry < entries.Length; entry++)
        {
            int row = (int)(entries[entry] >> 32), column = (int)entries[entry];
            if (row == column || (entry > 0 && entries[entry] == entries[entry - 1]))
                continue;
            columns[kept++] = column;
            starts[row + 1]++;
        }

        for (int row = 0; row < vertices; row++)
            starts[row + 1] += starts[row];
        return new(new(vertices, vertices, starts, columns), labels);

        long Draw(int first, int end)
        {
            double position = double.Lerp(cumulative[first], cumulative[end], random.NextDouble());
            int place = Array.BinarySearch(cumulative, first, end - first, position);
            return names[place >= 0 ? place : ~place - 1];
        }
    }
}
