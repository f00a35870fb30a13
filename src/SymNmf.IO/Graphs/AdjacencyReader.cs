using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Graphs;

/// <summary>Reads lines of a vertex and its neighbours. In Cytoscape's SIF, a relation stands between them.</summary>
internal static class AdjacencyReader
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read<T>(LineReader lines, TextHead head) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadContext context = lines.Context;
        bool isSif = context.Extension == ".SIF";
        var graph = new GraphParts<T>(context);
        var records = new RecordReader(lines, Separator(head, isSif, context)) { SuspectWidth = isSif ? 3 : 2 };
        var fields = new Fields();
        if (context.Options.HasHeader ?? StartsWithHeader(head))
        {
            records.TryRead(fields);
            context.Notes.Add($"Line {fields.Line} was taken for a header.");
        }

        while (records.TryRead(fields))
        {
            if (fields[0].IsEmpty || (isSif && fields.Count == 2))
            {
                throw context.Error(
                    fields.Line, $"expected a vertex, {(isSif ? "a relation, " : "")}and its neighbours.");
            }

            if (fields[1].StartsWith("{"u8))
            {
                throw context.Error(
                    fields.Line, "adjacency lists of several lines a vertex are not read. Use write_graphml.");
            }

            int vertex = graph.Vertex(fields[0] is [_, .., (byte)':'] && !isSif ? fields[0][..^1] : fields[0]);
            for (int field = isSif ? 2 : 1; field < fields.Count; field++)
            {
                // Nearest-neighbour searches list the vertex itself, and fill short rows with -1.
                if (!fields[field].IsEmpty && !fields[field].SequenceEqual("-1"u8)
                    && graph.Vertex(fields[field]) is var other
                    && (isSif || other != vertex))
                {
                    graph.Edge(vertex, other, null);
                }
            }
        }

        records.WarnOfSuspects();
        return graph.Finish(FileFormat.AdjacencyList);
    }

    /// <summary>The lines differ in length, so the first separator that most of them hold is taken.</summary>
    private static byte Separator(TextHead head, bool isSif, ReadContext context)
    {
        if ((TextLayout.GivenSeparator(context) ?? head.DeclaredSeparator) is { } given)
            return given;
        foreach (byte separator in isSif ? "\t"u8 : "\t;,"u8)
        {
            int lines = head.Rows.FindAll(line => line.AsSpan().Contains(separator)).Count;
            if (lines > 0 && (isSif || 2 * lines > head.Rows.Count))
                return separator;
        }

        return Fields.Whitespace;
    }

    private static bool StartsWithHeader(TextHead head) => head.Rows is [var first, _, ..]
        && (first is [(byte)',', ..] || (HasLetters(first) && !head.Rows[1..].Exists(HasLetters)));

    private static bool HasLetters(byte[] line) => line.AsSpan().ContainsAnyInRange((byte)'A', (byte)'z');
}
