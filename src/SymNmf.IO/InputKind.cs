namespace SymNmf.IO;

/// <summary>What the numbers in a file mean.</summary>
public enum InputKind
{
    /// <summary>Similarities: entry (i, j) links items i and j.</summary>
    Matrix,

    /// <summary>A list of edges, read into their symmetric adjacency matrix.</summary>
    Edges,

    /// <summary>One point a row.</summary>
    Points,

    /// <summary>One document a row, one term a column.</summary>
    Counts,

    /// <summary>
    /// Only to ask for: a square matrix or an edge list in which smaller means more alike. The result is the similarity
    /// graph of each item's nearest neighbours, of kind <see cref="Matrix"/> or <see cref="Edges"/>.
    /// </summary>
    Distances,

    /// <summary>
    /// Only to ask for: pairs of things of two kinds, such as users and items. The result has a row for each of the
    /// first and a column for each of the second, and is of kind <see cref="Counts"/>, or <see cref="Points"/> if a
    /// value is negative.
    /// </summary>
    Bipartite,

    /// <summary>
    /// Only to ask for: each row lists a vertex and its neighbours. The result is <see cref="Edges"/>.
    /// </summary>
    Neighbors,

    /// <summary>
    /// Only to ask for: raw text, with a document in each line of a file, row of a table, or file of a folder.
    /// The result is <see cref="Counts"/>, with the words as the names of its columns.
    /// </summary>
    Text,
}
