using SymNmf.Partitions;

namespace SymNmf;

/// <summary>
/// How clusters nest, by average linkage: the two branches with the most weight between them, over what their volumes
/// would give by chance, are joined first.
/// </summary>
public sealed class ClusterTree
{
    private readonly int[] labels;

    private ClusterTree(int[] labels, int leaves, double[] linkage) =>
        (this.labels, Leaves, Linkage) = (labels, leaves, new(linkage, linkage.Length / 4, 4));

    /// <summary>k, the number of clusters.</summary>
    public int Leaves { get; }

    /// <summary>
    /// SciPy's linkage matrix, (k − 1) × 4. Row i makes branch k + i, and holds the two branches that it joins, its
    /// height, and the number of clusters under it. The height is chance / (chance + weight): under ½ for branches
    /// that attract each other, and 1 for those with no link.
    /// </summary>
    public RowMajorMatrix<double> Linkage { get; }

    /// <summary>Builds the tree of any clustering.</summary>
    /// <param name="graph">The weights, not normalised.</param>
    /// <param name="labels">The cluster of each vertex, from 0, or −1 for none.</param>
    /// <param name="options">The threads and the memory limit.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">There is not one label for each vertex, or one is out of range.</exception>
    public static ClusterTree Build<T>(
        SymmetricOperator<T> graph, ReadOnlySpan<int> labels, ComputeOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(graph);
        int[] copy = labels.ToArray();
        return Build(graph, copy, copy, ClusterMeasures.Sizes(labels, graph.Size).Length, options, cancellationToken);
    }

    /// <summary>Merges the clusters into fewer, which are numbered in the order of their lowest old numbers.</summary>
    /// <param name="clusters">How many to leave, from 1 to <see cref="Leaves"/>.</param>
    /// <returns>A label for each vertex. −1 stays.</returns>
    public int[] Cut(int clusters)
    {
        if (clusters < 1 || clusters > Leaves)
        {
            throw new ArgumentOutOfRangeException(
                nameof(clusters), $"A tree of {Leaves} clusters can be cut to 1 to {Leaves}, and not to {clusters}.");
        }

        int[] tops = [.. Enumerable.Range(0, 2 * Leaves - clusters)];
        for (int row = Leaves - clusters - 1; row >= 0; row--)
            tops[(int)Linkage[row, 0]] = tops[(int)Linkage[row, 1]] = tops[Leaves + row];
        Dictionary<int, int> numbers = [];
        for (int leaf = 0; leaf < Leaves; leaf++)
        {
            numbers.TryAdd(tops[leaf], numbers.Count);
            tops[leaf] = numbers[tops[leaf]];
        }

        return Array.ConvertAll(labels, label => label < 0 ? -1 : tops[label]);
    }

    /// <summary>
    /// The vertices of the graph may each stand for several of the items that <see cref="Cut"/> labels.
    /// </summary>
    internal static ClusterTree Build<T>(
        SymmetricOperator<T> graph, int[] vertexLabels, int[] itemLabels, int leaves, ComputeOptions? options,
        CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] linkage = new double[4 * Math.Max(leaves - 1, 0)];
        if (leaves > 1)
        {
            GroupGraph<T>.Use(
                graph, vertexLabels, leaves, options, (executor, links) => Join(executor, links, linkage), token);
        }

        return new(itemLabels, leaves, linkage);
    }

    /// <summary>From the graph of the factor's columns.</summary>
    internal static ClusterTree Build(
        KeptGraph columns, ClusterAssignment clusters, ComputeOptions? options, CancellationToken token)
    {
        double[] linkage = new double[4 * Math.Max(clusters.Count - 1, 0)];
        using var executor = Executor.Create(options);
        var computation = new Operators.Computation(executor, token);
        LinkGraph links = columns.Select(executor, clusters.Columns);
        computation.ThrowIfCancelled();
        if (clusters.Count > 1)
            Join(executor, links, linkage);
        computation.ThrowIfCancelled();
        return new([.. clusters.Labels], clusters.Count, linkage);
    }

    private static void Join(Executor executor, LinkGraph clusters, double[] rows)
    {
        var linkage = new Linkage(executor, clusters, default);
        linkage.MergeLinked(1);
        linkage.MergeSmallest(1);
        var branches = new (int Number, int Leaves, double Volume)[clusters.Count];
        for (int leaf = 0; leaf < branches.Length; leaf++)
            branches[leaf] = (leaf, 1, clusters.Volumes[leaf]);
        int row = 0;
        double height = 0;
        foreach ((int survivor, int absorbed, double weight) in linkage.Mergers)
        {
            var (left, right) = (branches[survivor], branches[absorbed]);
            double chance = left.Volume / linkage.Volume * right.Volume;

            // Heights rise by themselves, but for the rounding of weights.
            height = Math.Max(height, weight > 0 ? chance / (chance + weight) : 1);
            branches[survivor] = (clusters.Count + row, left.Leaves + right.Leaves, left.Volume + right.Volume);
            Span<double> line = rows.AsSpan(4 * row++, 4);
            (line[0], line[1]) = (Math.Min(left.Number, right.Number), Math.Max(left.Number, right.Number));
            (line[2], line[3]) = (height, branches[survivor].Leaves);
        }
    }
}
