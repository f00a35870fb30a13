namespace SymNmf;

/// <summary>Whether the search for a point's neighbours may miss some, to save time.</summary>
public enum NeighborSearch
{
    /// <summary>The true neighbours. Beyond a few dimensions, the time grows with the square of the points.</summary>
    Exact,

    /// <summary>Exact where that is quick, and otherwise approximate. The choice depends only on the points.</summary>
    Auto,

    /// <summary>Nearly all true neighbours, in a time that grows little faster than the number of points.</summary>
    Approximate,
}
