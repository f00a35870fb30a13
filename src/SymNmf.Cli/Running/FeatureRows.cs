using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>Which row of a file of features belongs to each vertex.</summary>
/// <param name="Rows">The row of each vertex, the new ones last, or −1.</param>
/// <param name="NewVertices">The ids that have features and are in no edge of an edge list.</param>
/// <param name="Notes">How they were matched.</param>
internal sealed record FeatureRows(int[] Rows, List<string> NewVertices, List<string> Notes)
{
    public static FeatureRows Match(ReadResult graph, ReadResult features, string path)
    {
        // The order of an edge list's vertices is ours, so no other file can be in it.
        bool isEdgeList = IsEdgeList(graph);
        bool bothHaveIds = graph.RowNames is not null && features.RowNames is not null;
        if ((isEdgeList || features.RowNames is not null) && ById(graph, features, path) is { } matched)
            return matched;
        if (!bothHaveIds && !isEdgeList && graph.Rows == features.Rows)
        {
            return new(
                [.. Enumerable.Range(0, graph.Rows)], [], ["The features were matched to the vertices in order."]);
        }

        throw new ToolException(features.RowNames is { Count: > 0 } ids
            ? $"{path}: most of its ids, such as '{ids[0]}', are not vertices, such as '{graph.RowName(0)}'. "
                + "Use the ids of the graph."
            : $"{path}: its {Words.Count(features.Rows, "row")} have no ids, and do not fit the graph's "
                + $"{Words.Count(graph.Rows, "vertex", "vertices")}, such as '{graph.RowName(0)}'. "
                + "Add a column of ids, or give a row for each vertex number.");
    }

    private static FeatureRows? ById(ReadResult graph, ReadResult features, string path)
    {
        IReadOnlyList<string> vertices = graph.RowNames ?? Numbers(graph, features.RowNames);
        IReadOnlyList<string> ids = features.RowNames ?? Numbers(features, vertices);
        Dictionary<string, int> rowOf = new(ids.Count);
        foreach ((int row, string id) in ids.Index())
        {
            if (!rowOf.TryAdd(id, row))
                throw new ToolException($"{path}: two rows have the id '{id}'. Keep one row for each vertex.");
        }

        List<int> rows = [.. vertices.Select(vertex => rowOf.Remove(vertex, out int row) ? row : -1)];
        int matched = ids.Count - rowOf.Count;

        // Numbers that stand in for ids are a guess, which only a whole match confirms.
        int needed = features.RowNames is null ? vertices.Count
            : graph.RowNames is null && !IsEdgeList(graph) ? ids.Count
            : (Math.Min(ids.Count, vertices.Count) + 1) / 2;
        if (matched == 0 || matched < needed)
            return null;
        List<string> notes = [features.RowNames is null
            ? $"The features have no ids, so their first row was taken for vertex {ids[0]}, and so on."
            : "The features were matched to the vertices by id."];
        List<int> spare = [.. rowOf.Values.Order()];
        bool extends = IsEdgeList(graph);
        if (spare.Count > 0)
        {
            notes.Add($"{Words.Count(spare.Count, "row")} of features, such as '{ids[spare[0]]}', "
                + (extends ? "had no edges, and joined the graph." : "had no vertex, and did not count."));
        }

        return extends ? new([.. rows, .. spare], spare.ConvertAll(row => ids[row]), notes) : new([.. rows], [], notes);
    }

    /// <summary>Whether the vertices are known only from their edges.</summary>
    private static bool IsEdgeList(ReadResult graph) => graph.Kind == InputKind.Edges
        && graph.Format is not (FileFormat.GraphML or FileFormat.Gml or FileFormat.Pajek or FileFormat.Metis);

    /// <summary>
    /// Row numbers as ids. Only ids that count from 0 include 0, and only those that count from 1 include n.
    /// </summary>
    private static string[] Numbers(ReadResult file, IReadOnlyList<string>? others)
    {
        bool hasZero = others?.Contains("0") == true, hasLast = others?.Contains(Words.Number(file.Rows, "0")) == true;
        int first = hasZero ? 0 : hasLast ? 1 : file.IndexBase;
        return [.. Enumerable.Range(first, file.Rows).Select(number => Words.Number(number, "0"))];
    }
}
