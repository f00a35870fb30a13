using SymNmf.Cli.Running;

namespace SymNmf.Cli.Report;

/// <summary>What the report shows beyond the summary. Its size does not grow with the number of vertices.</summary>
internal sealed record ReportData(ClusterGrid Grid, IReadOnlyList<string[]> StrongestMembers, Scatter? Scatter)
{
    private const int Bins = 120;
    private const int MembersPerCluster = 6;
    private const int MostPoints = 4000;

    /// <summary>Null if there are no clusters.</summary>
    public Outline? Tree { get; private init; }

    /// <summary>Empty if there are no clusters, or if the points have a plane of their own.</summary>
    public ScatterPoint[] Map { get; private init; } = [];

    public BridgeTable? Bridges { get; private init; }

    public ClassTable? Classes { get; private init; }

    public static ReportData Gather<T>(
        ReadResult<T> input, ClusterResult<T> result, BeyondLabels<T> beyond, KnownLabels? truth,
        ComputeOptions options, CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Outline? outline = Branch.Of(beyond.Tree(result, token), result.Clusters.Sizes) is { } top ? new(top) : null;
        int[] order = outline?.Ordered(result.Labels) ?? result.Labels;
        var data = new ReportData(
            ClusterMeasures.BinByCluster(result.Graph.Matrix, order, Bins, options, token),
            Strongest(result.Clusters, input.RowName),
            input is { Kind: InputKind.Points, Matrix.Columns: 2 } ? Sample(input, result.Labels) : null);
        if (outline?.Root is not { } root)
            return data;
        return data with
        {
            Tree = outline,
            Map = data.Scatter is null ? MapLayout.Place(result, root, token) : [],
            Bridges = root.Parts is null
                ? null
                : BridgeTable.Find(beyond.Memberships(result, token), result.Graph.Weights, input.RowName),
            Classes = truth is null ? null : ClassTable.Find(truth, result.Labels),
        };
    }

    private static string[][] Strongest(ClusterAssignment clusters, Func<int, string> name)
    {
        PriorityQueue<int, double>[] best = [.. clusters.Sizes.Select(_ => new PriorityQueue<int, double>())];
        for (int vertex = 0; vertex < clusters.Labels.Length; vertex++)
        {
            if (clusters.Labels[vertex] < 0)
                continue;
            PriorityQueue<int, double> queue = best[clusters.Labels[vertex]];
            if (queue.Count < MembersPerCluster)
                queue.Enqueue(vertex, clusters.Strengths[vertex]);
            else
                queue.EnqueueDequeue(vertex, clusters.Strengths[vertex]);
        }

        return [.. best.Select(queue => queue.UnorderedItems.OrderByDescending(item => item.Priority).ThenBy(item => item.Element).Select(item => name(item.Element)).ToArray())];
    }

    /// <summary>One row at random from each stretch, since a fixed stride could follow a pattern in the rows.</summary>
    private static Scatter Sample<T>(ReadResult<T> input, int[] labels) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(0);
        var points = new ScatterPoint[Math.Min(labels.Length, MostPoints)];
        for (int index = 0; index < points.Length; index++)
        {
            int row = random.Next((int)((long)index * labels.Length / points.Length), (int)((index + 1L) * labels.Length / points.Length));
            points[index] = new(double.CreateTruncating(input.Matrix[row, 0]), double.CreateTruncating(input.Matrix[row, 1]), labels[row]);
        }

        return new(points, input.ColumnNames?[0] ?? "first column", input.ColumnNames?[1] ?? "second column");
    }
}

internal sealed record Scatter(ScatterPoint[] Points, string XName, string YName);

internal readonly record struct ScatterPoint(double X, double Y, int Cluster);
