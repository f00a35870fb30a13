using SymNmf.IO.Building;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Edges;

/// <summary>Numbers the two ends of the edges apart, so that user 1 is not item 1.</summary>
internal static class TwoSides
{
    /// <summary>
    /// Returns the rectangular matrix, or under <c>--as edges</c> the graph of both sides. Returns null if that graph
    /// needs no care, because no id is on both sides.
    /// </summary>
    public static ReadResult<T>? Read<T>(
        EntryList<T> edges, VertexIds ids, FileFormat format, EdgeReading? reading, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        context.Reserve(80.0 * ids.Count);
        int[] rowOf = new int[ids.Count], columnOf = new int[ids.Count];
        bool isShared = false;
        for (int chunk = 0; chunk < edges.Positions.ChunkCount; chunk++)
        {
            foreach (Position edge in edges.Positions.Chunk(chunk))
            {
                rowOf[edge.Row] = columnOf[edge.Column] = 1;
                isShared |= rowOf[edge.Column] + columnOf[edge.Row] > 0;
            }
        }

        bool wantsGraph = context.Options.Kind == InputKind.Edges;
        if (wantsGraph && !isShared)
            return null;
        List<string> rows = Number(rowOf, ids), columns = Number(columnOf, ids);
        int offset = wantsGraph ? rows.Count : 0;
        for (int chunk = 0; chunk < edges.Positions.ChunkCount; chunk++)
        {
            foreach (ref Position edge in edges.Positions.Chunk(chunk))
                edge = new(rowOf[edge.Row], offset + columnOf[edge.Column]);
        }

        (string one, string other) = (reading?.Source.Name?.Text ?? "left", reading?.Target.Name?.Text ?? "right");
        if (wantsGraph)
        {
            context.Notes.Add("The graph is bipartite: its two columns number different vertices, which are named "
                + $"{ReadContext.Show($"{one}:{rows[0]}")}, {ReadContext.Show($"{other}:{columns[0]}")} and so on.");
            List<string> both = [.. rows.Select(id => $"{one}:{id}"), .. columns.Select(id => $"{other}:{id}")];
            return EdgeListReader.Graph(edges, both, format, context);
        }

        if (!context.Options.Transpose)
        {
            context.Notes.Add($"The data is two-sided (bipartite): {Plural.Of(rows.Count, "row")} for "
                + $"{ReadContext.Show(one)} and {Plural.Of(columns.Count, "column")} for {ReadContext.Show(other)}. "
                + "To cluster the columns, add --transpose; to cluster both as one graph, --as edges.");
        }

        return new(format, CsrBuilder<T>.Build(edges, rows.Count, columns.Count, Symmetry.General, context))
        {
            Kind = InputKind.Bipartite,
            IsKindKnown = true,
            KindReason = "its two ends are things of two kinds",
            RowNames = rows,
            ColumnNames = columns,
        };
    }

    /// <summary>Replaces each mark by its rank among the marks, and returns the marked ids.</summary>
    private static List<string> Number(int[] marks, VertexIds ids)
    {
        List<string> marked = [];
        for (int vertex = 0; vertex < marks.Length; vertex++)
        {
            if (marks[vertex] == 0)
                continue;
            marks[vertex] = marked.Count;
            marked.Add(ids[vertex]);
        }

        return marked;
    }
}
