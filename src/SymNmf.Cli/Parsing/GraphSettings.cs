namespace SymNmf.Cli.Parsing;

/// <summary>How the input becomes the matrix to factor. Null is a flag that was not given.</summary>
internal sealed record GraphSettings
{
    public Symmetrization? Symmetrize { get; init; }

    public bool? Normalize { get; init; }

    public double? Regularization { get; init; }

    public Similarity? Similarity { get; init; }

    public int? Neighbors { get; init; }

    public NeighborSearch? Search { get; init; }

    public bool? Standardize { get; init; }

    public int? MinDocuments { get; init; }

    public double? MaxDocumentFraction { get; init; }
}
