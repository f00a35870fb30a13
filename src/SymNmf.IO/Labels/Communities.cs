using SymNmf.IO.Sources;

namespace SymNmf.IO.Labels;

/// <summary>Labels given as one community a line, as SNAP and MCL write them, perhaps after its name.</summary>
internal static class Communities
{
    /// <summary>Returns the lines as communities if they are few, long and made of the input's vertices.</summary>
    public static List<(string Name, string[] Members)>? Fit(List<LabelRow> rows, ReadResult input)
    {
        if (!rows.Exists(row => row.Fields.Length > 2) && rows.TrueForAll(row => row.Fields.Length == 2))
            return null;

        // Lines of uneven length may have been left whole, for want of a separator that splits them alike.
        bool areWhole = rows.TrueForAll(row => row.Fields.Length == 1);
        if (areWhole && 2 * rows.Count > input.Rows)
            return null;
        List<string[]> lines = rows.ConvertAll(row => row.Fields.Length > 1 ? row.Fields
            : row.Fields[0].Split([' ', ',', ';', '\t'], StringSplitOptions.RemoveEmptyEntries));
        HashSet<string> listed = [.. lines.SelectMany(line => line)];
        if (listed.Count <= 2.5 * rows.Count)
            return null;
        HashSet<string> vertices = [.. input.RowNames ?? new Graphs.RowNumbers(0, input.Rows + 1)];
        bool areNamed = lines.TrueForAll(line => line.Length > 0 && !vertices.Contains(line[0]));
        int known = listed.Count(vertices.Contains);
        return known <= 2 * rows.Count || 2 * known < listed.Count ? null
            : [.. lines.Select((line, index) => areNamed ? (line[0], line[1..]) : ($"{index}", line))];
    }

    public static string?[] Match(List<(string Name, string[] Members)> communities, ReadResult input,
        ReadContext context)
    {
        Dictionary<string, int> vertices =
            LabelsById.Vertices([.. communities.SelectMany(community => community.Members)], input, context);
        string?[] labels = new string?[input.Rows];
        long unknown = 0;
        foreach ((string name, string[] members) in communities)
        {
            foreach (string member in members)
            {
                if (!vertices.TryGetValue(member, out int vertex))
                {
                    unknown += member.Length > 0 ? 1 : 0;
                }
                else if ((labels[vertex] ??= name) != name)
                {
                    (context.FurtherLabels ?? throw context.Error("each line is a community, and vertex "
                        + $"{ReadContext.Show(member)} is in two of them. Keep one label for each vertex."))
                            .Add((vertex, name));
                }
            }
        }

        context.Notes.Add($"The labels were read as {Plural.Of(communities.Count, "community", "communities")}, each a "
            + "list of its vertices" + (unknown == 0 ? "." : $", of which {unknown} are not in the input."));
        return labels;
    }
}
