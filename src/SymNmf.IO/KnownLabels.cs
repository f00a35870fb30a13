namespace SymNmf.IO;

/// <summary>Labels from a file, matched to the rows of a matrix.</summary>
public sealed class KnownLabels
{
    /// <summary>With this many labels or more, all of them being different shows that they are names.</summary>
    internal const int FewestToDiffer = 10;

    internal KnownLabels(string?[] labels, List<string> notes, List<ReadWarning> warnings)
    {
        Dictionary<string, int> numbers = [];
        List<string> names = [];
        int[] classes = new int[labels.Length];
        for (int row = 0; row < labels.Length; row++)
        {
            // pandas writes 7 as 7.0 in a column with gaps.
            string? label = labels[row], key = label is [.., >= '0' and <= '9', '.', '0'] ? label[..^2] : label;
            if (key is null || IsMissing(key))
            {
                classes[row] = -1;
            }
            else if (!numbers.TryGetValue(key, out classes[row]))
            {
                numbers[key] = classes[row] = names.Count;
                names.Add(label!);
            }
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
        if (doubt is not null)
        {
            warnings.Add(new(ReadWarning.Truth, doubt));
            notes.Add(doubt);
        }

        (Classes, ClassNames, Notes, Warnings) = (classes, names, notes, warnings);
    }

    /// <summary>For each row, its place in <see cref="ClassNames"/>, or −1 if the file gives it no label.</summary>
    public ReadOnlyMemory<int> Classes { get; }

    /// <summary>The distinct labels as typed, in the order of the rows that first have them.</summary>
    public IReadOnlyList<string> ClassNames { get; }

    /// <summary>Sentences for the user about what was skipped or assumed, the warnings among them.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The reasons not to trust a score against these labels.</summary>
    public IReadOnlyList<ReadWarning> Warnings { get; }

    internal static bool IsMissing(string label) =>
        label is "" or "NA" or "N/A" or "n/a" or "#N/A" or "NaN" or "nan" or "NULL" or "null" or "<NA>" or "?";
}
