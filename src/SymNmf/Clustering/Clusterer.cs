using SymNmf.Clustering;

#pragma warning disable RS0026 // The overloads differ in their first parameter, so no call can be ambiguous.

namespace SymNmf;

/// <summary>
/// The whole clustering job in one call: from a graph, points or documents to labels and H. It chooses the graph,
/// the start and, if asked, k. Results are the same at any thread count. Cancellation while a graph is being built
/// throws an <see cref="OperationCanceledException"/>, and after that returns the result so far. The time limit
/// always returns it, with no factor if it came too early.
/// </summary>
public static class Clusterer
{
    /// <summary>Clusters the vertices of a graph.</summary>
    /// <param name="graph">The weights, not normalised.</param>
    /// <param name="clusters">k, or null to have it chosen.</param>
    /// <param name="options">The settings.</param>
    /// <param name="start">
    /// A factor to go on from, with the iterations of <see cref="SymmetricNmf.FactorizeWarm"/>.
    /// </param>
    /// <param name="cancellationToken">Ends the work.</param>
    /// <exception cref="ArgumentException">
    /// The input is empty or has nothing to go by, or an option is out of range.
    /// </exception>
    /// <exception cref="MatrixEntryException">An entry is not finite, or is negative where it may not be.</exception>
    /// <exception cref="InsufficientMemoryException">Some step would pass the memory limit.</exception>
    public static ClusterResult<T> ClusterGraph<T>(
        SymmetricOperator<T> graph, int? clusters, ClusterOptions? options = null, RowMajorMatrix<T>? start = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(graph);
        using var pipeline = new Pipeline<T>(clusters, options, start, cancellationToken);
        return pipeline.Cluster(graph);
    }

    /// <summary>Clusters the vertices of a graph by their links and their features together.</summary>
    /// <param name="graph">The weights of the links, not normalised.</param>
    /// <param name="features">
    /// A row for each vertex. One that has none gets a row of NaN, a sparse row with no entries, or counts of zero.
    /// </param>
    /// <param name="clusters">k, or null to have it chosen.</param>
    /// <param name="options">The settings. Those about points and documents apply to the features.</param>
    /// <param name="featureOptions">What the features are, and how they count.</param>
    /// <param name="cancellationToken">Ends the work.</param>
    /// <inheritdoc cref="ClusterGraph" path="/exception"/>
    public static ClusterResult<T> ClusterGraphWithFeatures<T>(
        SymmetricOperator<T> graph, StoredMatrix<T> features, int? clusters, ClusterOptions? options = null,
        FeatureOptions? featureOptions = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(features);
        using var pipeline = new Pipeline<T>(clusters, options, null, cancellationToken);
        return FeatureClustering<T>.Run(pipeline, graph, features, featureOptions ?? new());
    }

    /// <summary>Divides one cluster by the edges inside it, and leaves the others as they are.</summary>
    /// <param name="graph">The weights, not normalised.</param>
    /// <param name="labels">The cluster of each vertex, from 0, or −1 for none.</param>
    /// <param name="cluster">The one to divide.</param>
    /// <param name="parts">Into how many.</param>
    /// <param name="options">The settings for clustering its members.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>
    /// New labels. The largest part keeps the number, and the others take the next free ones, by size.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// There is no such cluster, or it is too small or has no edges inside.
    /// </exception>
    public static int[] Split<T>(
        SymmetricOperator<T> graph, ReadOnlySpan<int> labels, int cluster, int parts = 2,
        ClusterOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(graph);
        int[] result = labels.ToArray();
        Splitting<T>.Run(graph, result, cluster, parts, options ?? new(), cancellationToken);
        return result;
    }

    /// <summary>Clusters points or embeddings.</summary>
    /// <param name="points">One point a row, dense or sparse.</param>
    /// <param name="clusters">k, or null to have it chosen.</param>
    /// <param name="options">The settings.</param>
    /// <param name="start">
    /// A factor to go on from, with the iterations of <see cref="SymmetricNmf.FactorizeWarm"/>.
    /// </param>
    /// <param name="cancellationToken">Ends the work.</param>
    /// <inheritdoc cref="ClusterGraph" path="/exception"/>
    public static ClusterResult<T> ClusterPoints<T>(
        StoredMatrix<T> points, int? clusters, ClusterOptions? options = null, RowMajorMatrix<T>? start = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(points);
        using var pipeline = new Pipeline<T>(clusters, options, start, cancellationToken);
        return pipeline.Cluster(InputForm.Points, points);
    }

    /// <summary>The same for 16-bit floats, row after row. Embeddings are read in place.</summary>
    public static ClusterResult<float> ClusterPoints(
        BorrowedMemory<Half> values, int rows, int columns, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default) =>
        ClusterPoints(NarrowMatrix.Of(values, rows, columns), clusters, options, null, cancellationToken);

    /// <summary>The same for 8-bit integers, row after row. Embeddings are read in place.</summary>
    public static ClusterResult<float> ClusterPoints(
        BorrowedMemory<sbyte> values, int rows, int columns, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default) =>
        ClusterPoints(NarrowMatrix.Of(values, rows, columns), clusters, options, null, cancellationToken);

    /// <summary>Clusters documents by their term counts.</summary>
    /// <param name="counts">One row for each document, one column for each term.</param>
    /// <param name="clusters">k, or null to have it chosen.</param>
    /// <param name="options">The settings.</param>
    /// <param name="start">
    /// A factor to go on from, with the iterations of <see cref="SymmetricNmf.FactorizeWarm"/>.
    /// </param>
    /// <param name="cancellationToken">Ends the work.</param>
    /// <inheritdoc cref="ClusterGraph" path="/exception"/>
    public static ClusterResult<T> ClusterDocuments<T>(
        StoredMatrix<T> counts, int? clusters, ClusterOptions? options = null, RowMajorMatrix<T>? start = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(counts);
        using var pipeline = new Pipeline<T>(clusters, options, start, cancellationToken);
        return pipeline.Cluster(InputForm.Documents, counts);
    }

    /// <summary>
    /// Builds the graph that <see cref="ClusterPoints{T}"/> uses with the same arguments, and stops there.
    /// </summary>
    /// <inheritdoc cref="ClusterGraph" path="/exception"/>
    public static ClusterGraph<T> GraphOfPoints<T>(
        StoredMatrix<T> points, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(points);
        using var pipeline = new Pipeline<T>(clusters, Untimed(options), null, cancellationToken);
        return pipeline.BuildGraph(InputForm.Points, points);
    }

    /// <summary>
    /// Builds the graph that <see cref="ClusterDocuments"/> uses with the same arguments, and stops there.
    /// </summary>
    /// <inheritdoc cref="ClusterGraph" path="/exception"/>
    public static ClusterGraph<T> GraphOfDocuments<T>(
        StoredMatrix<T> counts, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(counts);
        using var pipeline = new Pipeline<T>(clusters, Untimed(options), null, cancellationToken);
        return pipeline.BuildGraph(InputForm.Documents, counts);
    }

    /// <summary>Part of a graph is of no use, so no time limit applies to building one alone.</summary>
    private static ClusterOptions? Untimed(ClusterOptions? options) => options is { Solver.TimeLimit: not null }
        ? options with { Solver = options.Solver with { TimeLimit = null } }
        : options;
}
