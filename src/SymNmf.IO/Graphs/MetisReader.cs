using SymNmf.IO.Building;
using SymNmf.IO.Edges;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Graphs;

/// <summary>
/// Reads a METIS graph: "vertices edges [format [constraints]]", then each vertex's neighbours from 1.
/// </summary>
internal static class MetisReader
{
    /// <summary>Whether the first lines fit this better than an edge list or a table under a size line.</summary>
    public static bool Fits(List<Fields> rows, bool hasExtension)
    {
        if (Header.Parse(rows[0]) is not { } header || header.Vertices < rows.Count - 1)
            return false;
        long listed = 0;
        foreach (Fields row in rows[1..])
        {
            if (row.Count < header.Leading || (row.Count - header.Leading) % header.Step != 0)
                return false;
            for (int field = header.Leading; field < row.Count; field += header.Step, listed++)
            {
                if (!PlainNumber.TryParseId(row[field], out long vertex) || vertex < 1 || vertex > header.Vertices)
                    return false;
            }
        }

        // Lines of one width are a regular graph only if the counts say so.
        int width = rows[1].Count, uneven = rows[1..].FindAll(row => row.Count != width).Count;
        double share = (double)listed / (rows.Count - 1) * header.Vertices / (2.0 * header.Edges);
        bool isRegular = width != rows[0].Count && (hasExtension ? share is > 0.5 and < 2 : share == 1);
        return hasExtension ? uneven > 0 || isRegular : listed <= 2 * header.Edges && (uneven > 1 || isRegular);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read<T>(LineReader lines) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadContext context = lines.Context;
        var fields = new Fields();
        new RecordReader(lines, Fields.Whitespace).TryRead(fields);
        Header header = Header.Parse(fields) ?? throw context.Error(lines.Line, "this is no METIS header.");
        context.CheckShape(header.Vertices, header.Vertices);
        bool isPattern = header.Step == 1 || context.Options.WeightColumn == EdgeReading.NoWeight;
        var edges = new EntryList<T>(isPattern, context);
        long vertex = 0, balance = 0;
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            // A blank line is a vertex without edges.
            if (RecordReader.IsComment(line) || (vertex == header.Vertices && Fields.Trim(line).IsEmpty))
                continue;
            fields.Line = lines.Line;
            if (vertex == header.Vertices || !fields.Split(line, Fields.Whitespace))
            {
                throw context.Error(
                    lines.Line, $"this is not one of the {header.Vertices} lines that the METIS header declares.");
            }

            balance += AddNeighbors(edges, (int)vertex++, fields, header, context);
        }

        if (vertex < header.Vertices || edges.Positions.Count != header.Edges)
        {
            throw context.Error(lines.Line, $"the METIS header declares {header.Vertices} vertices and {header.Edges} "
                + $"edges, and there are {vertex} and {edges.Positions.Count}. The file is cut off, or the header is "
                + $"wrong.");
        }

        if (balance != 0)
        {
            throw context.Error(
                "a METIS graph lists each edge at both of its ends, with one weight, and this does not.");
        }

        if (header.Leading > 0)
            context.Notes.Add("The sizes and weights of the vertices were left out.");
        return EdgeListReader.Graph(edges, new RowNumbers(1, (int)vertex), FileFormat.Metis, context);
    }

    /// <summary>Keeps each edge at its lower end. Returns a sum of hashes, which its upper end takes back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long AddNeighbors<T>(
        EntryList<T> edges, int vertex, Fields fields, Header header, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        long balance = 0;
        for (int field = header.Leading; field < fields.Count; field += header.Step)
        {
            if (!PlainNumber.TryParseId(fields[field], out long other) || other < 1 || other-- > header.Vertices)
            {
                throw context.Error(fields.Line, $"{ReadContext.Show(fields.Text(field))} is not a METIS vertex "
                    + $"from 1 to {header.Vertices}. Correct the line or the header.");
            }

            double weight = header.Step == 1 ? 1 : NumberSpelling.Point.Parse(fields, field + 1, context);
            long hash = HashCode.Combine((int)Math.Min(vertex, other), (int)Math.Max(vertex, other), weight);
            balance += Math.Sign(other - vertex) * hash;
            if (other >= vertex)
                edges.Add(vertex, (int)other, weight);
        }

        return balance;
    }

    /// <param name="Vertices">The number of lines that follow.</param>
    /// <param name="Edges">The number of edges, each of which is listed twice.</param>
    /// <param name="Leading">The fields of a line before its first neighbour.</param>
    /// <param name="Step">2 if a weight follows each neighbour, or else 1.</param>
    private sealed record Header(long Vertices, long Edges, int Leading, int Step)
    {
        public static Header? Parse(Fields row)
        {
            // The format's three digits switch on sizes of vertices, weights of vertices, and weights of edges.
            string format = row.Text(2).PadLeft(3, '0');
            long weights = 1;
            bool isValid = row.Count <= 4 && format.Length == 3 && !format.AsSpan().ContainsAnyExcept('0', '1')
                && (row.Count < 4 || (PlainNumber.TryParseId(row[3], out weights) && weights < 1000));
            if (!isValid || !PlainNumber.TryParseId(row[0], out long vertices)
                || !PlainNumber.TryParseId(row[1], out long edges))
            {
                return null;
            }

            int leading = format[0] - '0' + (format[1] == '1' ? (int)Math.Max(weights, 1) : 0);
            return new(vertices, edges, leading, format[2] == '1' ? 2 : 1);
        }
    }
}
