namespace SymNmf.Text;

/// <summary>Numbers words as they first appear.</summary>
internal sealed class Vocabulary
{
    /// <summary>About what a string takes beside its letters, with its places in a list and a dictionary.</summary>
    public const int BytesPerWord = 72;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> numbers =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    public List<string> Words { get; } = [];

    /// <summary>About what the words and their table take.</summary>
    public long Bytes { get; private set; }

    public int Number(ReadOnlySpan<char> word)
    {
        if (numbers.TryGetValue(word, out int number))
            return number;
        Words.Add(word.ToString());
        Bytes += BytesPerWord + 2 * word.Length;
        return numbers.Dictionary[Words[^1]] = Words.Count - 1;
    }
}
