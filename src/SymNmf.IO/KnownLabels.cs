namespace SymNmf.IO;

/// <summary>Labels from a file, matched to the rows of a matrix.</summary>
public sealed class KnownLabels
{
    /// <summary>With this many labels or more, all of them being different shows that they are names.</summary>
    internal const int FewestToDiffer = 10;

    // The classes of vertices after their first.
    private readonly ILookup<int, int> further;

    internal KnownLabels(
        string?[] labels, List<string> notes, List<ReadWarning> warnings,
        List<(int Vertex, string Label)>? furtherLabels = null)
    {
        Dictionary<string, int> numbers = [];
        List<string> names = [];
        int Number(string? label)
        {
            // pandas writes 7 as 7.0 in a column with gaps.
            string? key = label is [.., >= '0' and <= '9', '.', '0'] ? label[..^2] : label;
            if (key is null || IsMissing(key))
                return -1;
            if (numbers.TryAdd(key, names.Count))
                names.Add(label!);
            return numbers[key];
        }

        int[] classes = Array.ConvertAll(labels, Number);
        further = (furtherLabels ?? []).Select(pair => (pair.Vertex, Class: Number(pair.Label)))
            .Where(pair => pair.Class >= 0 && pair.Class != classes[pair.Vertex]).Distinct()
            .ToLookup(pair => pair.Vertex, pair => pair.Class);
        if (IsOverlapping)
        {
            notes.Add(
                $"The known groups overlap: {Plural.Of(further.Count, "vertex is", "vertices are")} in more than one.");
        }

        int unlabelled = classes.AsSpan().Count(-1), labelled = labels.Length - unlabelled;
        if (unlabelled > 0)
            notes.Add($"{unlabelled} of the {labels.Length} vertices {(unlabelled == 1 ? "has" : "have")} no label.");
        bool areFew = labelled < unlabelled || (unlabelled > 0 && labelled < FewestToDiffer);
        bool sayLittle = labelled >= FewestToDiffer && (names.Count == 1 || 2 * names.Count > labelled);
        string counted = Plural.Of(names.Count, "class", "classes");
        string? doubt = areFew
            ? $"Only {labelled} of the {labels.Length} vertices have a known label, so ARI and NMI are of those alone."
            : sayLittle
            ? $"The {labelled} known labels form {counted}, so ARI and NMI say little. Check that they are classes."
            : null;
        if (doubt is not null && !IsOverlapping)
        {
            warnings.Add(new(ReadWarning.Truth, doubt));
            notes.Add(doubt);
        }

        (Classes, ClassNames, Notes, Warnings) = (classes, names, notes, warnings);
    }

    /// <summary>For each row, its place in <see cref="ClassNames"/>, or −1 if the file gives it no label.</summary>
    public ReadOnlyMemory<int> Classes { get; }

    /// <summary>Whether a row has several labels, of which <see cref="Classes"/> holds the first.</summary>
    public bool IsOverlapping => further.Count > 0;

    /// <summary>Every label of every row: a 1 in the column of its place in <see cref="ClassNames"/>.</summary>
    public CsrMatrix<double> Groups => field ??= ListGroups();

    /// <summary>The distinct labels as typed, in the order of the rows that first have them.</summary>
    public IReadOnlyList<string> ClassNames { get; }

    /// <summary>Sentences for the user about what was skipped or assumed, the warnings among them.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The reasons not to trust a score against these labels.</summary>
    public IReadOnlyList<ReadWarning> Warnings { get; }

    internal static bool IsMissing(string label) =>
        label is "" or "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NULL" or "null" or "<NA>" or "?";

    private CsrMatrix<double> ListGroups()
    {
        int[] starts = new int[Classes.Length + 1];
        List<int> columns = [];
        for (int row = 0; row < Classes.Length; row++)
        {
            if (Classes.Span[row] >= 0)
                columns.Add(Classes.Span[row]);
            if (further.Contains(row))
                columns.AddRange(further[row]);
            starts[row + 1] = columns.Count;
        }

        return new(Classes.Length, ClassNames.Count, starts, columns.ToArray());
    }
}
