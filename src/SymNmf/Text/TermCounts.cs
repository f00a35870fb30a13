using SymNmf.Operators;
using SymNmf.Text;

#pragma warning disable RS0026 // The overloads differ in their type parameters, so no call can be ambiguous.

namespace SymNmf;

/// <summary>
/// Counts the words of raw texts. Words are split by Unicode's rules and folded to lower case, and scripts without
/// spaces give pairs of characters. No list of stop words is used, so any language will do.
/// </summary>
public static class TermCounts
{
    // Texts are split in parallel, in parts of about this many characters.
    private const int PartLength = 1 << 19;

    /// <summary>Counts in double precision.</summary>
    /// <inheritdoc cref="FromTexts{T}"/>
    public static TermCounts<double> FromTexts(
        IEnumerable<string?> texts, ComputeOptions? options = null, CancellationToken cancellationToken = default) =>
        FromTexts<double>(texts, options, cancellationToken);

    /// <summary>
    /// Gives a row for each text, and a column for each word in the order in which they first appear.
    /// </summary>
    /// <param name="texts">The documents, which are read once and not kept. Null is an empty one.</param>
    /// <param name="options">The threads and the memory limit.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InsufficientMemoryException">The counts would pass the memory limit.</exception>
    public static TermCounts<T> FromTexts<T>(
        IEnumerable<string?> texts, ComputeOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(texts);
        using var executor = Executor.Create(options);
        var computation = new Computation(executor, cancellationToken);
        var vocabulary = new Vocabulary();
        List<CountedPart> parts = [];
        foreach (List<string?>[] batch in Parts(texts, cancellationToken).Chunk(2 * executor.Threads))
        {
            var counted = new CountedPart[batch.Length];
            double work = 64.0 * PartLength * (batch.Length - 1);
            computation.ForTasks(batch.Length, work, (in piece) => counted[piece.Start] = new(batch[piece.Start]));
            foreach (CountedPart part in counted)
                executor.Arena.Hold(part.Join(vocabulary), "Counting the words");
            parts.AddRange(counted);
        }

        return new(Gather<T>(computation, parts, vocabulary.Words.Count), vocabulary.Words.AsReadOnly());
    }

    private static IEnumerable<List<string?>> Parts(IEnumerable<string?> texts, CancellationToken token)
    {
        List<string?> part = [];
        long length = 0;
        foreach (string? text in texts)
        {
            token.ThrowIfCancellationRequested();
            part.Add(text);
            if ((length += 16 + (text?.Length ?? 0)) < PartLength)
                continue;
            yield return part;
            (part, length) = ([], 0);
        }

        yield return part;
    }

    private static CsrMatrix<T> Gather<T>(Computation computation, List<CountedPart> parts, int terms)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] firsts = new int[parts.Count + 1];
        for (int part = 0; part < parts.Count; part++)
            firsts[part + 1] = checked(firsts[part] + parts[part].Documents);
        var rows = new SparseRows<T>(firsts[^1], terms);
        for (int part = 0; part < parts.Count; part++)
            parts[part].WriteLengths(rows, firsts[part]);
        rows.AllocateEntries(computation.Arena);
        computation.ForTasks(
            parts.Count, 128.0 * rows.Entries, (in piece) => parts[piece.Start].Write(rows, firsts[piece.Start]));
        return rows.ToMatrix();
    }
}
