#pragma warning disable RS0026 // The overloads differ in their first parameter, so no call can be ambiguous.

namespace SymNmf;

/// <summary>Lets <see cref="Clusterer"/> take arrays, lists, tuples and strings. They are copied first.</summary>
public static class ClustererOverloads
{
    extension(Clusterer)
    {
        /// <summary>Clusters points that are each an array of coordinates.</summary>
        public static ClusterResult<T> ClusterPoints<T>(
            IEnumerable<T[]> points, int? clusters, ClusterOptions? options = null,
            CancellationToken cancellationToken = default)
            where T : unmanaged, IFloatingPointIeee754<T> =>
            Clusterer.ClusterPoints(
                points.ToMatrix(new(options?.Solver, cancellationToken)), clusters, options, null, cancellationToken);

        /// <summary>Clusters the rows of a rectangular array.</summary>
        public static ClusterResult<T> ClusterPoints<T>(
            T[,] points, int? clusters, ClusterOptions? options = null,
            CancellationToken cancellationToken = default)
            where T : unmanaged, IFloatingPointIeee754<T> =>
            Clusterer.ClusterPoints(
                points.ToMatrix(new(options?.Solver, cancellationToken)), clusters, options, null, cancellationToken);

        /// <summary>Clusters embeddings.</summary>
        public static ClusterResult<T> ClusterPoints<T>(
            IEnumerable<ReadOnlyMemory<T>> points, int? clusters, ClusterOptions? options = null,
            CancellationToken cancellationToken = default)
            where T : unmanaged, IFloatingPointIeee754<T> =>
            Clusterer.ClusterPoints(
                points.ToMatrix(new(options?.Solver, cancellationToken)), clusters, options, null, cancellationToken);

        /// <summary>Clusters by a symmetric matrix of similarities, given row by row.</summary>
        public static ClusterResult<T> ClusterGraph<T>(
            IEnumerable<T[]> graph, int? clusters, ClusterOptions? options = null,
            CancellationToken cancellationToken = default)
            where T : unmanaged, IFloatingPointIeee754<T> =>
            Clusterer.ClusterGraph(
                graph.ToMatrix(new(options?.Solver, cancellationToken)).AsSymmetric(), clusters, options, null,
                cancellationToken);

        /// <summary>Clusters by a symmetric matrix of similarities.</summary>
        public static ClusterResult<T> ClusterGraph<T>(
            T[,] graph, int? clusters, ClusterOptions? options = null,
            CancellationToken cancellationToken = default)
            where T : unmanaged, IFloatingPointIeee754<T> =>
            Clusterer.ClusterGraph(
                graph.ToMatrix(new(options?.Solver, cancellationToken)).AsSymmetric(), clusters, options, null,
                cancellationToken);

        /// <summary>Clusters weighted edges as <see cref="EdgeGraph"/> reads them, and gives labels by id.</summary>
        public static EdgeClusters<TId> ClusterGraph<TId, TWeight>(
            IEnumerable<(TId Source, TId Target, TWeight Weight)> edges, int? clusters, ClusterOptions? options = null,
            CancellationToken cancellationToken = default)
            where TId : notnull where TWeight : INumberBase<TWeight> =>
            new(EdgeGraph.From(edges, new(options?.Solver, cancellationToken)), clusters, options, cancellationToken);

        /// <summary>The same for edges without weights.</summary>
        public static EdgeClusters<TId> ClusterGraph<TId>(
            IEnumerable<(TId Source, TId Target)> edges, int? clusters, ClusterOptions? options = null,
            CancellationToken cancellationToken = default)
            where TId : notnull =>
            new(EdgeGraph.From(edges, new(options?.Solver, cancellationToken)), clusters, options, cancellationToken);

        /// <summary>Clusters raw texts, split into words as <see cref="TermCounts"/> does.</summary>
        public static ClusterResult<double> ClusterDocuments(
            IEnumerable<string?> texts, int? clusters, ClusterOptions? options = null,
            CancellationToken cancellationToken = default) =>
            Clusterer.ClusterDocuments(
                TermCounts.FromTexts(texts, options?.Solver, cancellationToken).Counts,
                clusters, options, null, cancellationToken);
    }
}
