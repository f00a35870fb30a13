namespace SymNmf.IO;

/// <summary>A doubt about how a file was read that could change the result.</summary>
public sealed class ReadWarning
{
    internal const string Header = "ambiguousHeader";
    internal const string Columns = "ambiguousColumns";
    internal const string SkippedLines = "skippedLines";
    internal const string Missing = "missingValues";
    internal const string SimilarIds = "similarIds";
    internal const string Distances = "possibleDistances";
    internal const string TwoSided = "possiblyTwoSided";
    internal const string Transposed = "possiblyTransposed";
    internal const string Truth = "doubtfulTruth";

    internal ReadWarning(string code, string message) => (Code, Message) = (code, message);

    /// <summary>A word for programs to test, such as <c>ambiguousHeader</c>.</summary>
    public string Code { get; }

    /// <summary>What was done, what else may have been meant, and the option that settles it.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
