using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>The graph that a clustering is of, the matrix that is factored for it, and how they were made.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class ClusterGraph<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    internal ClusterGraph(BuiltGraph<T> built, double? regularization)
    {
        (Built, Regularization) = (built, regularization);
        DistinctMatrix = regularization is not { } addend ? built.Weights
            : built.Weights is StoredOperator<T> ? built.Weights.Normalize(addend)
            : new NormalizedOperator<T>(built.Weights, addend);
    }

    /// <summary>A, the weights, with a row for every item. The copies of an item share its edges equally.</summary>
    public SymmetricOperator<T> Weights =>
        field ??= Expand(Built.Weights, Built.Weights is StoredOperator<T> { IsNormalized: true });

    /// <summary>X, the matrix that H is a factor of and that the residual is measured against.</summary>
    public SymmetricOperator<T> Matrix => field ??= Expand(DistinctMatrix, isNormalized: true);

    /// <summary>The multiple of the mean degree added to every degree, or null if X is A itself.</summary>
    public double? Regularization { get; }

    /// <summary>How the points or documents became a graph, or null if the graph was given.</summary>
    public Similarity? Similarity => Built.Recipe?.Similarity;

    /// <summary>Whether the search for neighbours may have missed a few.</summary>
    public bool IsApproximate => Built.IsApproximate;

    /// <summary>Whether each coordinate was divided by its standard deviation.</summary>
    public bool IsStandardized => Built.IsStandardized;

    /// <summary>The columns of points, from 0, that decide nearly all distances unless they are standardised.</summary>
    public IReadOnlyList<int> DominantColumns => Built.DominantColumns;

    /// <summary>The graph in a few words. The wording may change.</summary>
    public string Description => Built.Description;

    /// <summary>What was merged, dropped or decided on the way, and why. The wording may change.</summary>
    public IReadOnlyList<string> Notes => Built.Notes;

    /// <summary>The time taken to build the graph.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>A new array with the label of each vertex of the built graph, in which copies are one vertex.</summary>
    internal int[] DistinctLabels(int[] labels) =>
        Built.Copies is { } copies ? Array.ConvertAll(copies.Firsts, item => labels[item]) : [.. labels];

    /// <summary>The graph of the distinct items.</summary>
    internal BuiltGraph<T> Built { get; }

    internal SymmetricOperator<T> DistinctMatrix { get; }

    internal ClusterGraph<T> With(BuiltGraph<T> built, double? regularization) =>
        new(built, regularization) { Elapsed = Elapsed };

    private SymmetricOperator<T> Expand(SymmetricOperator<T> distinct, bool isNormalized) =>
        Built.Copies is { } copies ? new SharedRowsOperator<T>(distinct, copies, isNormalized ? 0.5 : 1) : distinct;
}
