namespace SymNmf.Tests.Laws;

/// <summary>References by plain loops, which share no code with the library.</summary>
internal static class Naive
{
    public static IEnumerable<Edge> Entries(CsrMatrix<double> matrix) =>
        from row in Enumerable.Range(0, matrix.Rows)
        from column in matrix.RowColumns(row).ToArray()
        select new Edge(row, column, matrix[row, column]);

    public static double Cut(CsrMatrix<double> graph, int[] labels) =>
        Entries(graph).Where(edge => labels[edge.From] != labels[edge.To]).Sum(edge => edge.Weight) / 2;

    public static double Modularity(CsrMatrix<double> graph, int[] labels)
    {
        Dictionary<int, double> volumes = [];
        foreach (Edge edge in Entries(graph))
            volumes[labels[edge.From]] = volumes.GetValueOrDefault(labels[edge.From]) + edge.Weight;
        double total = volumes.Values.Sum();
        return 1 - 2 * Cut(graph, labels) / total - volumes.Values.Sum(volume => Math.Pow(volume / total, 2));
    }

    /// <summary>Joins the two clusters of least mean distance until so many are left.</summary>
    public static int[] AverageLinkage(List<double[]> points, int count)
    {
        List<List<int>> clusters = [.. Enumerable.Range(0, points.Count).Select(point => new List<int> { point })];
        double Distance(int first, int second) =>
            Math.Sqrt(points[first].Zip(points[second], (left, right) => Math.Pow(left - right, 2)).Sum());
        double MeanDistance((int First, int Second) pair) => clusters[pair.First]
            .Average(first => clusters[pair.Second].Average(second => Distance(first, second)));
        while (clusters.Count > count)
        {
            (int later, int earlier) = Cases.Clique(0, clusters.Count).MinBy(MeanDistance);
            clusters[earlier].AddRange(clusters[later]);
            clusters.RemoveAt(later);
        }

        return [.. Enumerable.Range(0, points.Count).Select(point => clusters.FindIndex(set => set.Contains(point)))];
    }
}
