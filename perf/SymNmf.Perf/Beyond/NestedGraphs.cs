namespace SymNmf.Perf.Beyond;

/// <summary>
/// Planted graphs that a partition does not describe. Vertex v is in group v mod the number of groups.
/// </summary>
internal static class NestedGraphs
{
    /// <summary>
    /// The first vertices are also in a second group. A vertex has about 20 edges in each of its groups, or in both
    /// together if they are divided, and 4 to anywhere.
    /// </summary>
    public static SymmetricOperator<double> Overlapping(int vertices, int groups, int shared, bool isDivided, int seed)
    {
        var random = new Random(seed);
        List<int>[] ends = [.. Enumerable.Range(0, groups).Select(_ => new List<int>())];
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            int degree = isDivided && vertex < shared ? 10 : 20;
            ends[vertex % groups].AddRange(Enumerable.Repeat(vertex, degree));
            if (vertex < shared)
                ends[(vertex + random.Next(1, groups)) % groups].AddRange(Enumerable.Repeat(vertex, degree));
        }

        IEnumerable<(int, int)> inside = ends.SelectMany(group =>
            Enumerable.Range(0, group.Count / 2)
                .Select(_ => (group[random.Next(group.Count)], group[random.Next(group.Count)])));
        return Graph(vertices, inside.Concat(Edges(vertices, 1, 4, random)));
    }

    /// <summary>A vertex has about 20 edges in its lower group, 6 in its upper group and 2 to anywhere.</summary>
    public static SymmetricOperator<double> TwoLevels(int vertices, int upper, int lower, int seed)
    {
        var random = new Random(seed);
        IEnumerable<(int, int)> inside = Edges(vertices, lower, 20, random).Concat(Edges(vertices, upper, 6, random));
        return Graph(vertices, inside.Concat(Edges(vertices, 1, 2, random)));
    }

    private static IEnumerable<(int, int)> Edges(int vertices, int groups, int degree, Random random) =>
        Enumerable.Range(0, vertices * degree / 2)
            .Select(edge => (edge % vertices, random.Next(vertices / groups) * groups + edge % groups));

    private static SymmetricOperator<double> Graph(int vertices, IEnumerable<(int From, int To)> edges)
    {
        List<int>[] rows = [.. Enumerable.Range(0, vertices).Select(_ => new List<int>())];
        foreach ((int from, int to) in edges.Where(edge => edge.From != edge.To && !rows[edge.From].Contains(edge.To)))
        {
            rows[from].Add(to);
            rows[to].Add(from);
        }

        int[] starts = new int[vertices + 1];
        for (int row = 0; row < vertices; row++)
            starts[row + 1] = starts[row] + rows[row].Count;
        return new CsrMatrix<double>(vertices, vertices, starts, rows.SelectMany(row => row.Order()).ToArray())
            .AsSymmetric();
    }
}
