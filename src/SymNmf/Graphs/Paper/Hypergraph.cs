using SymNmf.Backends;
using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>Builds the hypergraph with edge-dependent vertex weights (EDVW) of Hayashi, Aksoy, Park and Park, 2020.</summary>
public static class Hypergraph
{
    /// <summary>Makes each document a vertex and each term a hyperedge. Memory is in proportion to the non-zero counts, which are not borrowed.</summary>
    /// <param name="counts">One row for each document, one column for each term.</param>
    /// <param name="options">Which terms to keep, and the threads.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The documents are all empty or all alike, or an option is out of range.</exception>
    /// <exception cref="MatrixEntryException">A count is negative or not finite.</exception>
    public static Hypergraph<T> FromCounts<T>(StoredMatrix<T> counts, HypergraphOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(counts);
        options ??= new();
        using var backend = new Backend<T>(Executor.Create(options));
        backend.Arena.Hold(counts.StoredBytes, "The table of counts");
        var computation = new Computation(backend.Executor, cancellationToken);
        return HypergraphBuilder<T>.Build(backend, computation, new(computation, counts, options), options.ExactNorm);
    }
}

/// <summary>The hypergraph of a corpus, and what was left out of it.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class Hypergraph<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    internal Hypergraph(HypergraphOperator<T> matrix, TermSelection<T> terms, int[] emptyDocuments, double stationaryError)
    {
        (Matrix, IsNormEstimated, EmptyDocuments, StationaryError) = (matrix, matrix.Summary.IsNormEstimated, emptyDocuments, stationaryError);
        (KeptTerms, MinDocuments, MaxDocuments, IsRelaxed) = (terms.Kept, terms.Least, terms.Most, terms.IsRelaxed);
    }

    /// <summary>T, documents × documents, which is never formed. It is normalised already: factor it as it is.</summary>
    public SymmetricOperator<T> Matrix { get; }

    /// <summary>The columns of the counts that were kept, in ascending order.</summary>
    public IReadOnlyList<int> KeptTerms { get; }

    /// <summary>The documents left with no term that tells documents apart, in ascending order. Their rows of T are exactly zero.</summary>
    public IReadOnlyList<int> EmptyDocuments { get; }

    /// <summary>The lower limit that was applied to the number of documents holding a term.</summary>
    public int MinDocuments { get; }

    /// <summary>The upper limit that was applied to the number of documents holding a term.</summary>
    public int MaxDocuments { get; }

    /// <summary>Whether a limit was lifted because it would have emptied most documents.</summary>
    public bool IsRelaxed { get; }

    /// <summary>Whether ‖T‖ is an estimate, and with it every residual. See <see cref="HypergraphOptions.ExactNorm"/>.</summary>
    public bool IsNormEstimated { get; }

    /// <summary>
    /// The largest of |(πP)ᵥ − πᵥ|/πᵥ for the stationary distribution used. It is under 10⁻⁸ (10⁻⁵ in single precision)
    /// unless the walk mixes so slowly that the search was cut short.
    /// </summary>
    public double StationaryError { get; }
}
