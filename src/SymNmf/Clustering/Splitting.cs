using SymNmf.Partitions;

namespace SymNmf.Clustering;

/// <summary>Clusters the subgraph of one cluster, and numbers its parts.</summary>
internal static class Splitting<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Changes the labels in place. Members that no part reaches stay with the largest.</summary>
    public static void Run(
        SymmetricOperator<T> graph, int[] labels, int cluster, int parts, ClusterOptions options,
        CancellationToken token)
    {
        int[] sizes = ClusterMeasures.Sizes(labels, graph.Size);
        if (cluster < 0 || cluster >= sizes.Length)
        {
            throw new ArgumentOutOfRangeException(
                nameof(cluster), $"There is no cluster {cluster} among {sizes.Length}.");
        }

        if (parts < 2 || parts > sizes[cluster])
        {
            throw new ArgumentOutOfRangeException(
                nameof(parts),
                $"Cluster {cluster} has {sizes[cluster]} distinct members, and cannot make {parts} parts.");
        }

        int members = 0;
        int[] places = Array.ConvertAll(labels, label => label == cluster ? members++ : -1);
        CsrMatrix<T> inside = GroupGraph<T>.ToMatrix(graph, places, members, options.Solver, token);
        if (inside.ColumnIndices.Length == 0)
        {
            throw new ArgumentException(
                $"Cluster {cluster} has no edges inside it, so there is nothing to split it by.");
        }

        ClusterAssignment found = Clusterer.ClusterGraph(inside.AsSymmetric(), parts, options, null, token).Clusters;
        token.ThrowIfCancellationRequested();

        int[] numbers = new int[found.Count];
        int next = sizes.Length - 1;
        foreach (int part in Enumerable.Range(0, found.Count).OrderByDescending(part => found.Sizes[part]))
            numbers[part] = next++ < sizes.Length ? cluster : next - 1;
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            if (places[vertex] >= 0 && found.Labels[places[vertex]] is >= 0 and int part)
                labels[vertex] = numbers[part];
        }
    }
}
