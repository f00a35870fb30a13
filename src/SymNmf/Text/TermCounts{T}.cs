namespace SymNmf;

/// <summary>How often each document has each word. <see cref="TermCounts"/> makes it.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class TermCounts<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    internal TermCounts(CsrMatrix<T> counts, IReadOnlyList<string> terms) =>
        (Counts, Terms, counts.CountsWords) = (counts, terms, true);

    /// <summary>One document a row, with sorted columns.</summary>
    public CsrMatrix<T> Counts { get; }

    /// <summary>The word of each column.</summary>
    public IReadOnlyList<string> Terms { get; }
}
