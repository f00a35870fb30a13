using SymNmf.Analysis;
using SymNmf.Backends;
using SymNmf.Graphs;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf;

/// <summary>Judges and describes a clustering. Cancellation ends a call with an <see cref="OperationCanceledException"/>.</summary>
public static class ClusterMeasures
{
    /// <summary>
    /// The adjusted Rand index: 1 for the same partition, about 0 for chance. Labels are only names, so all the
    /// vertices labelled −1 form one more group, as in scikit-learn.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static double AdjustedRandIndex(ReadOnlySpan<int> first, ReadOnlySpan<int> second) => new Contingency(first, second).AdjustedRandIndex();

    /// <summary>
    /// The mutual information over the arithmetic mean of the two entropies, from 0 to 1. All the vertices labelled −1
    /// form one more group, as in scikit-learn.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static double NormalizedMutualInformation(ReadOnlySpan<int> first, ReadOnlySpan<int> second) => new Contingency(first, second).NormalizedMutualInformation();

    /// <summary>
    /// Compares two sets of groups that may overlap: 1 if they are the same. Each group gets the F1 score of its
    /// closest counterpart, and the means of the two sets are averaged. Empty groups do not count.
    /// </summary>
    /// <param name="first">A row for each item and a column for each group. A positive entry is a membership.</param>
    /// <param name="second">The same for the other groups.</param>
    /// <exception cref="ArgumentException">The numbers of rows differ.</exception>
    public static double BestMatchF1<TFirst, TSecond>(CsrMatrix<TFirst> first, CsrMatrix<TSecond> second)
        where TFirst : unmanaged, IFloatingPointIeee754<TFirst>
        where TSecond : unmanaged, IFloatingPointIeee754<TSecond>
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        return BestMatch.F1(first, second);
    }

    /// <summary>Finds the silhouettes, the normalised cut and the modularity. The diagonal is left out.</summary>
    /// <param name="graph">The similarities. The paper's silhouettes are those of the matrix factored; the textbook cut is that of the graph before normalisation.</param>
    /// <param name="labels">The cluster of each vertex, from 0, or −1 for none.</param>
    /// <param name="options">The threads and backend.</param>
    /// <param name="cancellationToken">Ends the work.</param>
    /// <exception cref="ArgumentException">There is not one label for each vertex, or a label is below −1 or not below n.</exception>
    public static ClusterQuality Evaluate<T>(SymmetricOperator<T> graph, ReadOnlySpan<int> labels, ComputeOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(graph);
        int[] sizes = Sizes(labels, graph.Size);
        using var backend = Backend<T>.Create(options);
        return new ClusterAffinities<T>(labels.ToArray(), sizes).Measure(new(backend, graph, cancellationToken));
    }

    /// <summary>Orders the vertices by cluster, those labelled −1 last, and averages the matrix over a small square grid.</summary>
    /// <param name="graph">The matrix to picture.</param>
    /// <param name="labels">The cluster of each vertex, from 0, or −1 for none.</param>
    /// <param name="bins">The rows and columns of the grid, from 1 to 4096. It is lowered to n.</param>
    /// <param name="options">The threads and backend.</param>
    /// <param name="cancellationToken">Ends the work.</param>
    /// <exception cref="ArgumentException">There is not one label for each vertex, or a label is below −1 or not below n.</exception>
    public static ClusterGrid BinByCluster<T>(SymmetricOperator<T> graph, ReadOnlySpan<int> labels, int bins = 96, ComputeOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentOutOfRangeException.ThrowIfLessThan(bins, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bins, 4096);
        int[] sizes = Sizes(labels, graph.Size);
        bins = Math.Min(bins, graph.Size);
        using var backend = Backend<T>.Create(options);
        backend.Arena.Hold(8.0 * graph.Size + 8.0 * bins * bins, "The grid of the matrix");
        var binning = new Binning<T>(labels, sizes, bins);
        return binning.Average(new(backend, graph, cancellationToken));
    }

    /// <summary>For each cluster, the terms of largest mean tf-idf weight, best first, ties to the lower column. The weights are those of <see cref="Hypergraph.FromCounts"/>.</summary>
    /// <param name="counts">One row for each document, one column for each term.</param>
    /// <param name="labels">The cluster of each document, from 0, or −1 for none.</param>
    /// <param name="count">The most terms to give for a cluster.</param>
    /// <param name="options">Which terms to consider, and the threads.</param>
    /// <param name="cancellationToken">Ends the work.</param>
    /// <exception cref="ArgumentException">There is not one label for each document, a label is below −1 or not below n, or a count is negative or not finite.</exception>
    public static IReadOnlyList<IReadOnlyList<WeightedTerm>> TopTerms<T>(
        StoredMatrix<T> counts, ReadOnlySpan<int> labels, int count = 10, HypergraphOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(counts);
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        int[] sizes = Sizes(labels, counts.Rows);
        using var executor = Executor.Create(options);
        executor.Arena.Hold(counts.StoredBytes, "The table of counts");
        var computation = new Computation(executor, cancellationToken);
        return TermRanking.Rank(computation, new TermWeights<T>(computation, counts, options ?? new()), labels, sizes, count);
    }

    [MethodImpl(Jit.Hot)]
    internal static int[] Sizes(ReadOnlySpan<int> labels, int vertices)
    {
        if (labels.Length != vertices)
            throw new ArgumentException($"There are {labels.Length} labels for {vertices} vertices. Give one for each, with -1 for a vertex in no cluster.", nameof(labels));
        if (labels.IndexOfAnyExceptInRange(-1, vertices - 1) is >= 0 and int place)
            throw new ArgumentException($"Label {place} is {labels[place]}. Number the clusters from 0 to at most {vertices - 1}, with -1 for a vertex in no cluster.", nameof(labels));
        int largest = -1;
        foreach (int label in labels)
            largest = Math.Max(largest, label);
        int[] sizes = new int[largest + 1];
        foreach (int label in labels)
        {
            if (label >= 0)
                sizes[label]++;
        }

        return sizes;
    }
}
