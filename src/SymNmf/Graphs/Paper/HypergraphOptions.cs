namespace SymNmf;

/// <summary>
/// Which terms count, and how ‖T‖ is found. If the limits would empty most documents, as in a very small corpus, the
/// upper one is lifted, and then if need be the lower one.
/// </summary>
public sealed record HypergraphOptions : ComputeOptions
{
    /// <summary>A term is kept if it is in at least this many documents. The default is 2.</summary>
    public int MinDocuments { get; init; } = 2;

    /// <summary>A term is kept if it is in at most this share of the documents. The default, 0.2, drops words that all topics use.</summary>
    public double MaxDocumentFraction { get; init; } = 0.2;

    /// <summary>
    /// Whether ‖T‖, against which residuals are measured, is computed rather than estimated. The cost grows with the
    /// square of the number of documents. By default it is computed if that takes up to 2·10⁹ steps.
    /// </summary>
    public bool? ExactNorm { get; init; }

    internal void Validate()
    {
        if (MinDocuments < 1)
            throw new ArgumentException($"MinDocuments is {MinDocuments}. It must be 1 or more.");
        if (MaxDocumentFraction is not (> 0 and <= 1))
            throw new ArgumentException(FormattableString.Invariant($"MaxDocumentFraction is {MaxDocumentFraction}. It must be above 0 and at most 1."));
    }
}
