using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>
/// A first line such as "60 243" that has the fields of an edge, but may count the vertices and edges. It is held
/// back until the end of the file shows which it is.
/// </summary>
internal sealed class LeadingCounts(SizeLine line, bool isWeighted)
{
    private const int FewestEdges = 4;

    private long highest;

    public static LeadingCounts? Of(EdgeReading reading)
    {
        List<Fields> rows = reading.Sample.Rows;
        if (reading is not { Sample.Header: null, Source.Index: 0, Target.Index: 1, IsKonect: false }
            || reading.Sample.Context.Options.HasHeader is not null || rows.Count <= FewestEdges
            || SizeLine.Parse(rows[0]) is not { } size || size.Sizes.Length != (reading.Weight is null ? 2 : 3))
        {
            return null;
        }

        // No id is above the number of vertices, and the last count covers the rows seen.
        bool coversIds = reading.Source.Max <= size.Sizes[0];
        return coversIds && 2 * size.Sizes[^1] >= rows.Count - 1 ? new(size, reading.Weight is not null) : null;
    }

    public void See(EntryBatch batch)
    {
        for (int edge = 0; edge < batch.Count; edge++)
            highest = Math.Max(highest, Math.Max(batch.Rows[edge], batch.Columns[edge]));
    }

    /// <summary>Adds the line to the batch, which has room, unless it counts the other rows.</summary>
    public void Settle(long rows, EntryBatch batch, ReadContext context)
    {
        const string Advice = "Settle it with --header yes, which skips the line, or --header no.";
        (long vertices, long second, long edges) = (line.Sizes[0], line.Sizes[1], line.Sizes[^1]);
        bool countsVertices = highest <= (isWeighted ? Math.Max(vertices, second) : vertices);
        if (countsVertices && (edges == rows || 2 * edges == rows))
        {
            string taken = $"Line {line.Line} gives the number of vertices and edges, and was not read as an edge.";
            if (edges > vertices)
                context.Notes.Add(taken);
            else
                context.Warn(ReadWarning.Header, $"{taken} It could be one, though. {Advice}");
            return;
        }

        batch.Add(vertices, second, isWeighted ? edges : 1);
        if (countsVertices && vertices <= highest + 1 && edges > vertices + 1 && (!isWeighted || vertices == second))
        {
            context.Warn(ReadWarning.Header, $"Line {line.Line} was read as an edge, but it may give the number of "
                + $"vertices and edges, though {Plural.Of(rows, "edge follows", "edges follow")}. {Advice}");
        }
    }
}
