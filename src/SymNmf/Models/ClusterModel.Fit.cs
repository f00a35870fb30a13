using SymNmf.Graphs;
using SymNmf.Models;
using SymNmf.Neighbors;
using SymNmf.Text;

#pragma warning disable RS0026 // The overloads differ in their first parameter, so no call can be ambiguous.

namespace SymNmf;

public sealed partial class ClusterModel
{
    /// <summary>Clusters a graph as <see cref="Clusterer.ClusterGraph"/> does, and makes a model of it.</summary>
    public static ClusterModel FitGraph<T>(
        SymmetricOperator<T> graph, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        FromResult(Clusterer.ClusterGraph(graph, clusters, options, null, cancellationToken), null, options,
            cancellationToken);

    /// <summary>Clusters edges as <see cref="EdgeGraph"/> reads them. The ids, as text, name the columns.</summary>
    public static ClusterModel FitGraph<TId, TWeight>(
        IEnumerable<(TId Source, TId Target, TWeight Weight)> edges, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where TId : notnull where TWeight : INumberBase<TWeight> =>
        FitNamed(EdgeGraph.From(edges, new(options?.Solver, cancellationToken)), clusters, options, cancellationToken);

    /// <summary>The same for edges without weights.</summary>
    public static ClusterModel FitGraph<TId>(
        IEnumerable<(TId Source, TId Target)> edges, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where TId : notnull =>
        FitNamed(EdgeGraph.From(edges, new(options?.Solver, cancellationToken)), clusters, options, cancellationToken);

    /// <summary>Clusters points as <see cref="Clusterer.ClusterPoints{T}"/> does, and makes a model of them.</summary>
    public static ClusterModel FitPoints<T>(
        StoredMatrix<T> points, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T> => FromResult(
        Clusterer.ClusterPoints(points, clusters, options, null, cancellationToken), points, options,
            cancellationToken);

    /// <summary>The same for an array of coordinates for each point.</summary>
    public static ClusterModel FitPoints<T>(
        IEnumerable<T[]> points, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T> =>
            FitPoints(points.ToMatrix(new(options?.Solver, cancellationToken)), clusters, options, cancellationToken);

    /// <summary>The same for a rectangular array with one point a row.</summary>
    public static ClusterModel FitPoints<T>(
        T[,] points, int? clusters, ClusterOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T> =>
            FitPoints(points.ToMatrix(new(options?.Solver, cancellationToken)), clusters, options, cancellationToken);

    /// <summary>The same for embeddings.</summary>
    public static ClusterModel FitPoints<T>(
        IEnumerable<ReadOnlyMemory<T>> points, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T> =>
            FitPoints(points.ToMatrix(new(options?.Solver, cancellationToken)), clusters, options, cancellationToken);

    /// <summary>The same for 16-bit floats, row after row. The model holds them in single precision.</summary>
    public static ClusterModel FitPoints(
        BorrowedMemory<Half> values, int rows, int columns, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FitPoints(NarrowMatrix.Of(values, rows, columns), clusters, options, cancellationToken);

    /// <summary>The same for 8-bit integers, row after row. The model holds them in single precision.</summary>
    public static ClusterModel FitPoints(
        BorrowedMemory<sbyte> values, int rows, int columns, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FitPoints(NarrowMatrix.Of(values, rows, columns), clusters, options, cancellationToken);

    /// <summary>
    /// Clusters documents as <see cref="Clusterer.ClusterDocuments"/> does, and makes a model of them.
    /// </summary>
    public static ClusterModel FitDocuments<T>(
        StoredMatrix<T> counts, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T> => FromResult(
        Clusterer.ClusterDocuments(counts, clusters, options, null, cancellationToken), counts, options,
            cancellationToken);

    /// <summary>The same for raw texts, split as <see cref="TermCounts"/> does. The words name the columns.</summary>
    public static ClusterModel FitDocuments(
        IEnumerable<string?> texts, int? clusters, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        TermCounts<double> words = TermCounts.FromTexts(texts, options?.Solver, cancellationToken);
        options = ClusterOptions.Beside(options, (double)words.Terms.Count * Vocabulary.BytesPerWord);
        return FitDocuments(words.Counts, clusters, options, cancellationToken).WithColumnNames(words.Terms);
    }

    /// <summary>
    /// Makes a model with the labels of a clustering. For points this builds a neighbour index, which takes about as
    /// long as their graph did.
    /// </summary>
    /// <param name="result">What <see cref="Clusterer"/> returned.</param>
    /// <param name="rows">The points or counts that it was given, or null for a graph.</param>
    /// <param name="options">The options that it was given.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The rows are not those of the result, or it has no cluster.</exception>
    /// <exception cref="InsufficientMemoryException">The model would pass the memory limit.</exception>
    public static ClusterModel FromResult<T>(
        ClusterResult<T> result, StoredMatrix<T>? rows = null, ClusterOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(result);
        return new(Describe(result, rows, result.Clusters.Columns, options ?? new(), cancellationToken));
    }

    /// <summary>The same for points that were given as 16-bit floats.</summary>
    public static ClusterModel FromResult(
        ClusterResult<float> result, BorrowedMemory<Half> values, int rows, int columns,
        ClusterOptions? options = null, CancellationToken cancellationToken = default) =>
        FromResult(result, NarrowMatrix.Of(values, rows, columns), options, cancellationToken);

    /// <summary>The same for points that were given as 8-bit integers.</summary>
    public static ClusterModel FromResult(
        ClusterResult<float> result, BorrowedMemory<sbyte> values, int rows, int columns,
        ClusterOptions? options = null, CancellationToken cancellationToken = default) =>
        FromResult(result, NarrowMatrix.Of(values, rows, columns), options, cancellationToken);

    private static ClusterModel FitNamed<TId>(
        EdgeGraph<TId> graph, int? clusters, ClusterOptions? options, CancellationToken token)
        where TId : notnull
    {
        options = ClusterOptions.Beside(options, graph.IdBytes + (double)graph.Ids.Count * Vocabulary.BytesPerWord);
        string[] names = Ids.DistinctNames(graph.Ids);
        return FitGraph(graph.Weights, clusters, options, token).WithColumnNames(names);
    }

    /// <summary>Cluster c of the model is column <c>columns[c]</c> of H.</summary>
    private static ModelState Describe<T>(
        ClusterResult<T> result, StoredMatrix<T>? rows, IReadOnlyList<int> columns, ClusterOptions options,
        CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        token.ThrowIfCancellationRequested();
        BuiltGraph<T> graph = result.Graph.Built;
        if (result.Clusters.Count == 0)
        {
            throw new ArgumentException(result.Summary.StopReason == StopReason.TimeLimit
                ? "The time limit was reached before there was a cluster, so no model can be made. Raise the limit."
                : "The clustering has no cluster, so no model can be made of it.");
        }

        if (graph.Recipe is not null)
            RequireRowsOf(graph, result.Labels.Length, rows);

        // Part of a model is of no use, so no time limit applies.
        options.Validate();
        using var job = new Job<T>(options.Solver with { TimeLimit = null }, token)
        {
            SearchProgress = options.SearchProgress,
        };
        job.Arena.Hold(result.Factor.StoredBytes + (rows?.StoredBytes ?? 0), "The input and the factor");
        int[] clusterOf = new int[result.Factor.Columns];
        Array.Fill(clusterOf, -1);
        for (int cluster = 0; cluster < columns.Count; cluster++)
            clusterOf[columns[cluster]] = cluster;
        int[] labels =
            Array.ConvertAll(result.Labels, label => label < 0 ? -1 : clusterOf[result.Clusters.Columns[label]]);
        var voters = Voters.Of(job, result.Factor, graph.Recipe is null ? null : graph.Copies?.Firsts, clusterOf);
        ItemSpace space = graph.Recipe switch
        {
            PointRecipe recipe => PointSpace.Build(job, recipe.Metric, graph, rows!, voters, columns.Count),
            DirectionRecipe => PointSpace.Build(job, PointMetric.Cosine, graph, rows!, voters, columns.Count),
            DocumentRecipe recipe => DocumentSpace.Build(job, recipe, graph, rows!, voters, columns.Count),
            _ => GraphSpace.Build(job, result.Graph.Weights, voters, columns.Count),
        };
        return new(columns.Count, labels, voters, space, FitSettings.Of(result.Graph, options));
    }

    private static void RequireRowsOf<T>(BuiltGraph<T> graph, int items, StoredMatrix<T>? rows)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (rows is null)
            throw new ArgumentNullException(nameof(rows), "A model needs the points or counts that were clustered.");
        int columns = graph.Placement?.Columns ?? rows.Columns;
        if (rows.Rows != items || rows.Columns != columns
            || (graph.Placement is PointMap { Projection: not null } && rows is CsrMatrix<T>))
        {
            throw new ArgumentException(
                $"The {rows.Rows} x {rows.Columns} table is not the one that was clustered.");
        }
    }
}
