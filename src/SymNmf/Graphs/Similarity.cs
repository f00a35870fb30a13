namespace SymNmf;

/// <summary>How points or documents become a graph.</summary>
public enum Similarity
{
    /// <summary>
    /// <see cref="Ranks"/> for points and <see cref="CosineAndLsa"/> for documents, unless they look like an
    /// <see cref="Embedding"/> or a <see cref="Profile"/>. With a named method, or a start from a factor,
    /// it is the paper's: <see cref="SelfTuning"/> and <see cref="Hypergraph"/>.
    /// </summary>
    Auto,

    /// <summary>Points: the r-th nearest neighbour weighs 1/(r + 1). If k is given, a metric is learnt first.</summary>
    Ranks,

    /// <summary>Points: <see cref="PointGraphKind.SelfTuning"/>.</summary>
    SelfTuning,

    /// <summary>Points: <see cref="PointGraphKind.FullKernel"/>.</summary>
    FullKernel,

    /// <summary>The neighbours of largest cosine, weighted by it: of points, or of documents' tf-idf weights.</summary>
    Cosine,

    /// <summary>Documents: cosine neighbours in the 100 leading dimensions of the tf-idf weights.</summary>
    Lsa,

    /// <summary>Documents: the sum of <see cref="Cosine"/> and <see cref="Lsa"/>, at equal total weight.</summary>
    CosineAndLsa,

    /// <summary>Documents: the hypergraph of <see cref="SymNmf.Hypergraph.FromCounts"/>.</summary>
    Hypergraph,

    /// <summary>Points: neighbours by cosine, weighted by rank, once the rows are of unit length and centred.</summary>
    Embedding,

    /// <summary>
    /// Well-filled counts, as of single cells: the same, on the principal components of log counts at equal depth.
    /// </summary>
    Profile,
}
