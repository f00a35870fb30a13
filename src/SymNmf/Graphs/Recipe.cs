namespace SymNmf.Graphs;

/// <summary>
/// How the rows of a table become a graph, with every choice made that does not need the data. The graph comes with a
/// <see cref="Placement"/>, which puts a new row into the same space.
/// </summary>
/// <param name="Similarity">Never <see cref="Similarity.Auto"/>.</param>
/// <param name="Tuning">The constants.</param>
internal abstract record Recipe(Similarity Similarity, Tuning Tuning)
{
    /// <summary>The k that the graph is for, or null if that is to be chosen.</summary>
    public int? Clusters { get; init; }

    /// <summary>The most components that the graph may be left in.</summary>
    public int MostPieces { get; init; } = int.MaxValue;

    /// <summary>Whether the graph is for a named method, and so is not mended.</summary>
    public bool IsPlain { get; init; }

    /// <summary>Whether the graph is added to another, and so needs no edge for a row that is like no other.</summary>
    public bool IsSupplement { get; init; }

    public int? Neighbors { get; init; }

    public NeighborSearch Search { get; init; }

    /// <summary>The k that sizes are judged by.</summary>
    public int LikelyClusters => Clusters ?? Tuning.LikelyClusters;

    /// <summary>Whether the graph is so much better for knowing k that it is built again once k is chosen.</summary>
    public virtual bool NeedsCount => false;

    /// <summary>Near copies are this many times nearer than any other row, by squared distance or 1 − cosine.</summary>
    public virtual double CopyRatio => Tuning.Jump;

    /// <summary>The words for a row: point or document.</summary>
    public abstract string Noun { get; }

    /// <summary>What is wrong if the graph has no edge.</summary>
    public abstract string NoEdges { get; }

    /// <summary>The usual neighbours by cosine. Few rows have small groups.</summary>
    public int CosineNeighbors(int rows) => Math.Min(Tuning.CosineNeighbors, (int)Math.Ceiling(1.5 * Math.Sqrt(rows)));

    public abstract BuiltGraph<T> Build<T>(Job<T> job, StoredMatrix<T> table)
        where T : unmanaged, IFloatingPointIeee754<T>;
}
