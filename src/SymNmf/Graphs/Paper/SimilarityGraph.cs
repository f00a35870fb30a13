using SymNmf.Graphs;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>
/// Builds symmetric graphs. They own their entries, have the same bits at any thread count, and are not normalised:
/// call <see cref="NormalizedCut.Normalize"/> before clustering.
/// </summary>
public static class SimilarityGraph
{
    /// <summary>Joins points that are alike, by default by exact search. The graph has no self-edges.</summary>
    /// <param name="points">One point a row, dense or sparse.</param>
    /// <param name="options">The kind of graph, its neighbour counts and the threads.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">There are no points or no coordinates, or an option is out of range.</exception>
    /// <exception cref="MatrixEntryException">A coordinate is not finite.</exception>
    /// <exception cref="InsufficientMemoryException">The graph does not fit in the memory limit.</exception>
    public static SymmetricOperator<T> FromPoints<T>(StoredMatrix<T> points, PointGraphOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(points);
        options ??= new();
        options.Validate();
        using var executor = Executor.Create(options);
        executor.Arena.Hold(points.StoredBytes, "The table of points");
        SearchRun run = NearestNeighbors.Start(executor, points, options.Seed, options.Progress, cancellationToken);
        return PointGraph<T>.Build(run, points, options);
    }

    /// <summary>Makes a square matrix symmetric. A sparse one stays sparse; of a dense one, one triangle is stored.</summary>
    /// <param name="matrix">A directed graph, or a matrix of which one triangle is filled.</param>
    /// <param name="rule">How an entry and its mirror image combine.</param>
    /// <param name="options">The threads and the memory limit.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The matrix is not square.</exception>
    /// <exception cref="MatrixEntryException">An entry is not finite.</exception>
    public static SymmetricOperator<T> Symmetrize<T>(StoredMatrix<T> matrix, Symmetrization rule, ComputeOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (!Enum.IsDefined(rule))
            throw new ArgumentOutOfRangeException(nameof(rule), rule, "The rule must be Max, Mean or Sum.");
        if (matrix.Rows != matrix.Columns)
            throw new ArgumentException($"Only a square matrix can be symmetrized, and this one is {matrix.Rows} x {matrix.Columns}. If its rows are points or documents, build a graph from them.", nameof(matrix));
        using var executor = Executor.Create(options);
        executor.Arena.Hold(matrix.StoredBytes, "The matrix");
        EntryChecks<T>.Check(executor, matrix);
        var computation = new Computation(executor, cancellationToken);
        return matrix is CsrMatrix<T> sparse ? Symmetrizer<T>.Sparse(computation, sparse, rule) : Symmetrizer<T>.Dense(computation, (RowMajorMatrix<T>)matrix, rule);
    }
}
