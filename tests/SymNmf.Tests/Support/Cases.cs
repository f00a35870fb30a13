namespace SymNmf.Tests.Support;

/// <summary>Synthetic inputs with the troubles of real ones.</summary>
internal static class Cases
{
    public static CsrMatrix<double> Graph(int vertices, IEnumerable<(int, int)> edges)
    {
        var rows = Enumerable.Range(0, vertices).Select(_ => new SortedSet<int>()).ToArray();
        foreach ((int from, int to) in edges.Where(edge => edge.Item1 != edge.Item2))
            _ = rows[from].Add(to) & rows[to].Add(from);
        int[] starts = new int[vertices + 1];
        for (int row = 0; row < vertices; row++)
            starts[row + 1] = starts[row] + rows[row].Count;
        return new(vertices, vertices, starts, rows.SelectMany(row => row).ToArray());
    }

    /// <summary>Vertex v is in group v mod groups.</summary>
    public static List<(int, int)> PlantedEdges(int vertices, int groups, int degree, double mixing, Random random) =>
    [
        .. Enumerable.Range(0, vertices * degree / 2).Select(edge => (edge % vertices, random.NextDouble() < mixing
            ? random.Next(vertices)
            : random.Next(vertices / groups) * groups + edge % vertices % groups)),
    ];

    /// <summary>
    /// 1,200 vertices in 4 groups; then 30 cliques of 6 that each hang on one edge; a path of 60 that hangs on
    /// vertex 0; 20 loose triangles; and 5 vertices with no edges.
    /// </summary>
    public static CsrMatrix<double> Whiskered(int seed)
    {
        var random = new Random(seed);
        List<(int, int)> edges = PlantedEdges(1200, 4, 14, 0.25, random);
        for (int first = 1200; first < 1380; first += 6)
            edges.AddRange([.. Clique(first, 6), (first, random.Next(1200))]);
        edges.AddRange(Enumerable.Range(1380, 60).Select(vertex => (vertex, vertex == 1380 ? 0 : vertex - 1)));
        for (int first = 1440; first < 1500; first += 3)
            edges.AddRange(Clique(first, 3));
        return Graph(1505, edges);
    }

    public static IEnumerable<(int, int)> Clique(int first, int size) =>
        Enumerable.Range(first, size).SelectMany(a => Enumerable.Range(first, a - first).Select(b => (a, b)));

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>
    /// Unit Gaussians about the points of a grid with a step of 12, in as many of the dimensions as it needs.
    /// </summary>
    public static (List<double[]> Points, int[] Truth) Blobs(int[] sizes, int dimensions, int seed)
    {
        var random = new Random(seed);
        int side = Math.Max(2, (int)Math.Ceiling(Math.Pow(sizes.Length, 1.0 / dimensions)));
        int[] truth = [.. sizes.SelectMany((size, blob) => Enumerable.Repeat(blob, size))];
        double Centre(int blob, int axis) => 12 * (Math.Floor(blob / Math.Pow(side, axis)) % side);
        double[] Point(int blob) =>
            [.. Enumerable.Range(0, dimensions).Select(axis => Centre(blob, axis) + random.Normal())];
        return ([.. truth.Select(Point)], truth);
    }

    public static RowMajorMatrix<double> Table(List<double[]> rows) =>
        new(rows.SelectMany(row => row).ToArray(), rows.Count, rows[0].Length);

    /// <summary>
    /// Document d is on topic d mod topics: four words in five are from its 40, and the rest from 40 common ones.
    /// </summary>
    public static List<double[]> Documents(int count, int topics, Func<Random, int> length, int seed)
    {
        var random = new Random(seed);
        List<double[]> rows = [];
        for (int document = 0; document < count; document++)
        {
            rows.Add(new double[40 * (topics + 1)]);
            for (int word = length(random); word > 0; word--)
                rows[^1][40 * (random.NextDouble() < 0.8 ? document % topics : topics) + random.Next(40)]++;
        }

        return rows;
    }

    /// <summary>The ARI of the first labels.</summary>
    public static double Score(int[] labels, int[] truth) =>
        ClusterMeasures.AdjustedRandIndex(labels.AsSpan(0, truth.Length), truth);

    public static int[] Cyclic(int count, int groups) =>
        [.. Enumerable.Range(0, count).Select(index => index % groups)];

    /// <summary>
    /// H ≥ 0, each label is its row's largest entry, and the residual and modularity are those of plain loops.
    /// </summary>
    public static void AssertHonest<T>(ClusterResult<T> result, double tolerance = 1e-9)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Dense h = result.Factor.ToDense(), a = result.Graph.Weights.ToMatrix().ToDense();
        Assert.All(h.Enumerate(), entry => Assert.True(entry >= 0));
        for (int row = 0; row < h.RowCount; row++)
        {
            int expected = h.Row(row).Maximum() > 0 ? h.Row(row).MaximumIndex() : -1;
            Assert.Equal(expected, result.Labels[row] < 0 ? -1 : result.Clusters.Columns[result.Labels[row]]);
        }

        Assert.Equal(Expect.Residual(result.Graph.Matrix.ToMatrix().ToDense(), h), result.Summary.Residual, tolerance);
        a.SetDiagonal(new double[a.RowCount]);
        double[] degrees = [.. a.RowSums()];
        double total = degrees.Sum(), modularity = 0;
        foreach ((int row, int column, double weight) in a.EnumerateIndexed())
        {
            if (result.Labels[row] == result.Labels[column])
                modularity += (weight - degrees[row] * degrees[column] / total) / total;
        }

        Assert.Equal(modularity, result.Modularity, Math.Max(tolerance, 1e-6));
    }
}
