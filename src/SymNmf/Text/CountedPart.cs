using SymNmf.Operators;

namespace SymNmf.Text;

/// <summary>
/// The word counts of some documents, under numbers of their own until they join a common vocabulary.
/// </summary>
internal sealed unsafe class CountedPart
{
    private readonly List<(int Word, int Count)> entries = [];

    // Where each document's entries start, and then their end.
    private readonly int[] starts;
    private Vocabulary? own = new();
    private int[] columns = [];

    [MethodImpl(Jit.Hot)]
    public CountedPart(List<string?> texts)
    {
        starts = new int[texts.Count + 1];
        List<int> latestEntries = [];
        Span<char> buffer = stackalloc char[WordSplitter.BufferLength];
        for (int document = 0; document < texts.Count; starts[++document] = entries.Count)
        {
            for (var words = new WordSplitter(texts[document], buffer); words.MoveNext();)
            {
                int word = own.Number(words.Current);
                if (word == latestEntries.Count)
                    latestEntries.Add(-1);
                if (latestEntries[word] < starts[document])
                {
                    latestEntries[word] = entries.Count;
                    entries.Add((word, 0));
                }

                entries[latestEntries[word]] = (word, entries[latestEntries[word]].Count + 1);
            }
        }

        entries.TrimExcess();
    }

    public int Documents => starts.Length - 1;

    /// <summary>Returns the bytes that this part keeps, and has added to the vocabulary.</summary>
    public double Join(Vocabulary common)
    {
        long before = common.Bytes;
        (columns, own) = ([.. own!.Words.Select(word => common.Number(word))], null);
        return common.Bytes - before + 8.0 * entries.Capacity + 4.0 * (columns.Length + starts.Length);
    }

    public void WriteLengths<T>(SparseRows<T> rows, int first) where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int document = 0; document < Documents; document++)
            rows.Starts[first + document + 1L] = starts[document + 1] - starts[document];
    }

    [MethodImpl(Jit.Hot)]
    public void Write<T>(SparseRows<T> rows, int first) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var indices = new Span<int>(rows.Indices + rows.Starts[first], entries.Count);
        var values = new Span<T>(rows.Values + rows.Starts[first], entries.Count);
        for (int entry = 0; entry < entries.Count; entry++)
            (indices[entry], values[entry]) = (columns[entries[entry].Word], Precision<T>.From(entries[entry].Count));
        for (int document = 0; document < Documents; document++)
            indices[starts[document]..starts[document + 1]].Sort(values[starts[document]..starts[document + 1]]);
    }
}
