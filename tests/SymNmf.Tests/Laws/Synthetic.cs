namespace SymNmf.Tests.Laws;

internal readonly record struct Edge(int From, int To, double Weight = 1);

/// <summary>Graphs, points and documents about a given truth, which is the group of each item.</summary>
internal static class Synthetic
{
    /// <summary>The number of words that a topic has to itself, and of those that all topics share.</summary>
    public const int TopicWords = 100;

    /// <summary>Groups of these sizes in a random order.</summary>
    public static int[] Truth(IEnumerable<int> sizes, Random random)
    {
        int[] truth = Blocks(sizes);
        random.Shuffle(truth);
        return truth;
    }

    /// <summary>Groups of between the size and twice that.</summary>
    public static int[] Truth(int groups, int size, Random random) =>
        Truth([.. Enumerable.Range(0, groups).Select(_ => random.Next(size, 2 * size))], random);

    /// <summary>Groups of these sizes, one after another.</summary>
    public static int[] Blocks(IEnumerable<int> sizes) =>
        [.. sizes.SelectMany((size, group) => Enumerable.Repeat(group, size))];

    public static int[][] Members(int[] truth) =>
    [
        .. Enumerable.Range(0, truth.Length).GroupBy(item => truth[item]).OrderBy(group => group.Key)
            .Select(group => group.ToArray()),
    ];

    public static int Pick(this Random random, int[] items) => items[random.Next(items.Length)];

    /// <summary>A number whose logarithm is uniform.</summary>
    public static double Magnitude(this Random random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());

    /// <summary>Each vertex makes so many links inside its group, and on average so many to any vertex.</summary>
    public static List<Edge> Edges(int[] truth, int inside, double anywhere, Random random)
    {
        int[][] members = Members(truth);
        List<Edge> edges = [];
        for (int vertex = 0; vertex < truth.Length; vertex++)
        {
            for (int link = 0; link < inside; link++)
                edges.Add(new(vertex, random.Pick(members[truth[vertex]])));
            for (int link = (int)(anywhere + random.NextDouble()); link > 0; link--)
                edges.Add(new(vertex, random.Next(truth.Length)));
        }

        return edges;
    }

    public static IEnumerable<Edge> Clique(int first, int size) =>
        Cases.Clique(first, size).Select(pair => new Edge(pair.Item1, pair.Item2));

    /// <summary>Adds cliques that each hang on one edge, and returns the truth with their vertices.</summary>
    public static int[] HangCliques(List<Edge> edges, int[] truth, int count, int size, Random random)
    {
        List<int> longer = [.. truth];
        for (int clique = 0; clique < count; clique++)
        {
            int host = random.Next(truth.Length);
            edges.AddRange([.. Clique(longer.Count, size), new(longer.Count, host)]);
            longer.AddRange(Enumerable.Repeat(truth[host], size));
        }

        return [.. longer];
    }

    /// <summary>Loops are dropped, and of repeated edges the last counts.</summary>
    public static CsrMatrix<double> Matrix(int vertices, IEnumerable<Edge> edges)
    {
        Dictionary<int, double>[] rows = [.. Enumerable.Range(0, vertices).Select(_ => new Dictionary<int, double>())];
        foreach ((int from, int to, double weight) in edges.Where(edge => edge.From != edge.To))
            rows[from][to] = rows[to][from] = weight;
        return Compress(rows, vertices);
    }

    public static RowMajorMatrix<double> DenseArray(CsrMatrix<double> matrix)
    {
        double[] values = new double[matrix.Rows * matrix.Columns];
        foreach ((int row, int column, double weight) in Naive.Entries(matrix))
            values[row * matrix.Columns + column] = weight;
        return new(values, matrix.Rows, matrix.Columns);
    }

    /// <summary>Unit Gaussians about the points of a grid, in as many of the dimensions as it needs.</summary>
    public static List<double[]> Points(int[] truth, int dimensions, Random random, double step = 12)
    {
        int side = Math.Max(2, (int)Math.Ceiling(Math.Pow(truth.Max() + 1, 1.0 / dimensions)));
        double[] Point(int group) =>
        [
            .. Enumerable.Range(0, dimensions)
                .Select(axis => step * (Math.Floor(group / Math.Pow(side, axis)) % side) + random.Normal()),
        ];
        return [.. truth.Select(Point)];
    }

    /// <summary>Unit vectors: a large shared part, their group's direction at some strength, and noise.</summary>
    public static List<double[]> Embeddings(int[] truth, double strength, Random random, int dimensions = 100)
    {
        double[] Direction(int _) => [.. Enumerable.Range(0, dimensions).Select(_ => random.Normal())];
        double[][] centres = [.. Enumerable.Range(0, truth.Max() + 2).Select(Direction)];
        return [.. truth.Select(group =>
        {
            double[] point = [.. Direction(0).Select(
                (noise, axis) => 2 * centres[^1][axis] + strength * centres[group][axis] + noise)];
            double length = Math.Sqrt(point.Sum(value => value * value));
            return Array.ConvertAll(point, value => value / length);
        })];
    }

    /// <summary>Counts of 60 genes that nearly every cell has, at depths that differ tenfold.</summary>
    public static List<double[]> Profiles(int[] truth, double strength, Random random)
    {
        double[][] rates = [.. Enumerable.Range(0, truth.Max() + 1)
            .Select(_ => Enumerable.Range(0, 60).Select(_ => Math.Exp(strength * random.Normal())).ToArray())];
        return [.. truth.Select(group =>
        {
            double depth = random.Magnitude(5, 50);
            double Count(double mean) => Math.Round(Math.Max(mean + Math.Sqrt(mean) * random.Normal(), 0));
            return Array.ConvertAll(rates[group], rate => Count(depth * rate));
        })];
    }

    /// <summary>The words of each document: a share from its topic's own, and the rest from the common ones.</summary>
    public static List<int[]> Documents(int[] truth, int length, double onTopic, Random random)
    {
        int Word(int topic) => TopicWords * (random.NextDouble() < onTopic ? topic + 1 : 0) + random.Next(TopicWords);
        return [.. truth.Select(topic => Enumerable.Range(0, length).Select(_ => Word(topic)).ToArray())];
    }

    /// <summary>There is a column for every word of every topic that occurs.</summary>
    public static CsrMatrix<double> Counts(List<int[]> documents)
    {
        static Dictionary<int, double> Row(int[] words) =>
            words.CountBy(word => word).ToDictionary(count => count.Key, count => (double)count.Value);
        int topics = documents.SelectMany(words => words).Max() / TopicWords + 1;
        return Compress([.. documents.Select(Row)], topics * TopicWords);
    }

    private static CsrMatrix<double> Compress(Dictionary<int, double>[] rows, int width)
    {
        int[] starts = new int[rows.Length + 1];
        for (int row = 0; row < rows.Length; row++)
            starts[row + 1] = starts[row] + rows[row].Count;
        (int[] columns, double[] values) = (new int[starts[^1]], new double[starts[^1]]);
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row].Keys.CopyTo(columns, starts[row]);
            rows[row].Values.CopyTo(values, starts[row]);
            Array.Sort(columns, values, starts[row], rows[row].Count);
        }

        return new(rows.Length, width, starts, columns, values);
    }
}
