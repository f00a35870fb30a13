using SymNmf.IO.Sources;

namespace SymNmf.IO.Labels;

/// <summary>Matches a plain list of labels to the rows of a matrix.</summary>
internal static class LabelsByOrder
{
    public static string?[] Match(List<string> labels, ReadResult input, ReadContext context)
    {
        if (input.Dropped is (int[] kept, int total) && labels.Count >= total)
        {
            int header = labels.Count == total + 1 && IsHeader(labels, total) ? 1 : 0;
            if (labels.Count - header == total)
                return Array.ConvertAll(kept, row => labels[header + row]);
        }

        long[]? ids = IntegerIds(input);
        if (labels.Count > 1 && IsHeader(labels, input.Rows))
        {
            context.Notes.Add($"The first label, {ReadContext.Show(labels[0])}, was taken for a header.");
            labels.RemoveAt(0);
        }

        if (labels.Count == input.Rows)
        {
            if (input.Kind == InputKind.Edges && ids is null)
                context.Notes.Add("The labels have no ids, so they were matched to the vertices in the order of the output.");
            return [.. labels];
        }

        // A vertex without edges is absent from an edge list, but still has its line here.
        if (ids is [long lowest, ..] && ids[^1] - labels.Count is -1 or 0 && (lowest > 0 || ids[^1] < labels.Count))
        {
            int first = ids[^1] == labels.Count ? 1 : 0;
            context.Notes.Add($"There are more labels than vertices, so the labels were matched to the ids {first} to {ids[^1]}.");
            return Array.ConvertAll(ids, id => labels[(int)id - first]);
        }

        throw context.Error($"the file has {Plural.Of(labels.Count, "label")} for {Plural.Of(input.Rows, "vertex", "vertices")}. Give one label a line for each vertex, or lines of 'id,label'.");
    }

    private static bool IsLabelWord(string name) =>
        name.ToUpperInvariant() is "LABEL" or "LABELS" or "CLASS" or "CLUSTER" or "TARGET" or "COMMUNITY" or "CATEGORY" or "GROUP" or "TRUTH";

    /// <summary>A header is a word above numbers, or one line too many that occurs nowhere else.</summary>
    private static bool IsHeader(List<string> labels, int rows)
    {
        // pandas heads a series without a name with 0.
        if (labels.Count - 1 == rows && labels[0] == "0" && labels.IndexOf("0", 1) < 0 && !IsNumber(labels[1]))
            return true;
        if (labels.IndexOf(labels[0], 1) >= 0 || labels.Count == rows)
            return labels.Count == rows && IsLabelWord(labels[0]) && labels.IndexOf(labels[0], 1) < 0;
        return !IsNumber(labels[0]) && !KnownLabels.IsMissing(labels[0])
            && (labels.Count - 1 == rows || labels.FindIndex(1, label => !IsNumber(label)) < 0);
    }

    private static bool IsNumber(string label) => double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    /// <summary>The ascending ids of an edge list, if all are integers.</summary>
    private static long[]? IntegerIds(ReadResult input)
    {
        if (input.Kind != InputKind.Edges)
            return null;
        long[] ids = new long[input.Rows];
        for (int row = 0; row < ids.Length; row++)
        {
            if (!long.TryParse(input.RowName(row), NumberStyles.None, CultureInfo.InvariantCulture, out ids[row]) || (row > 0 && ids[row] <= ids[row - 1]))
                return null;
        }

        return ids;
    }
}
