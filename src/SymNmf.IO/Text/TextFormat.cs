using SymNmf.IO.Graphs;
using SymNmf.IO.Sources;
using SymNmf.IO.Tables;

namespace SymNmf.IO.Text;

/// <summary>Recognises text that has a grammar of its own, and so must not be taken for columns.</summary>
internal static class TextFormat
{
    private const string ExportGraph = "Export the graph as GraphML, or as a CSV list of edges";

    /// <summary>Looks past a byte-order mark and the zeros of UTF-16.</summary>
    public static bool IsXml(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart((ReadOnlySpan<byte>)[0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0, 9, 10, 13, 32]);
        if (head is not [(byte)'<', ..])
            return false;
        string start = Encoding.Latin1.GetString(head).Replace("\0", "", StringComparison.Ordinal).ToLowerInvariant();
        return Array.Exists(["<?xml", "<!--", "<!doctype", "<graphml", "<gexf", "<html"],
            mark => start.StartsWith(mark, StringComparison.Ordinal));
    }

    public static bool IsJson(ReadOnlySpan<byte> line) => Fields.Trim(line) is [(byte)'[' or (byte)'{']
        or [(byte)'{', (byte)'"' or (byte)' ' or (byte)'}', ..]
        or [(byte)'[', (byte)'"' or (byte)'\'' or (byte)'[' or (byte)'{' or (byte)' ' or (byte)'-' or (byte)']', ..]
        or [(byte)'[', >= (byte)'0' and <= (byte)'9', ..] || line.StartsWith("[null"u8);

    /// <summary>Returns null for plain columns, and refuses the formats that are known but not read.</summary>
    public static FileFormat? Of(TextHead head, ReadContext context)
    {
        if (context.Options.Kind == InputKind.Neighbors || context.Extension is ".SIF" or ".ADJLIST")
            return FileFormat.AdjacencyList;
        if (head.Rows.Count == 0 || context.Options is { Separator: not null } or { HasHeader: not null })
            return null;
        List<string> top = head.Rows[..Math.Min(head.Rows.Count, 8)].ConvertAll(line =>
            Encoding.Latin1.GetString(Fields.Trim(line.AsSpan(0, Math.Min(line.Length, 120)))).ToLowerInvariant());
        if (top[0].Split(' ', '\t')[0] is "*vertices" or "*network")
            return FileFormat.Pajek;
        if (IsGml(top))
            return FileFormat.Gml;
        if (Foreign(top, head) is { } problem)
            throw context.Error(problem);
        if (SvmLightReader.Fits(head.Rows))
            return FileFormat.SvmLight;
        if (!char.IsAsciiDigit(top[0].FirstOrDefault()) || head.Rows.Count < 3)
            return null;

        List<Fields> rows = head.Rows[..1].ConvertAll(Words);
        if (rows[0].Count is < 2 or > 4 || !PlainNumber.IsDigits(rows[0][0]))
            return null;
        rows = head.Rows.ConvertAll(Words);
        if (MetisReader.Fits(rows, hasExtension: context.Extension is ".GRAPH" or ".METIS" or ".MGRAPH"))
            return FileFormat.Metis;
        return !IsCluto(rows, context) ? null : throw context.Error("this is a sparse CLUTO matrix, which is not read. "
            + "Convert it to Matrix Market, with one 'row column value' a line, or to SVMlight.");
    }

    private static Fields Words(byte[] line)
    {
        var fields = new Fields();
        fields.Split(line, Fields.Whitespace);
        return fields;
    }

    private static bool IsGml(List<string> top)
    {
        int graph = top.FindIndex(line => line.Split(' ', '\t')[0] is not ("creator" or "version" or "comment"));
        return graph >= 0 && string.Concat(top[graph..]).Replace(" ", "", StringComparison.Ordinal)
            .Replace("\t", "", StringComparison.Ordinal).StartsWith("graph[", StringComparison.Ordinal);
    }

    private static string? Foreign(List<string> top, TextHead head)
    {
        string code = top.Find(line => line is not ['/', '/' or '*', ..]) ?? "";
        string word = code.Split(' ', '\t', '{')[0];
        string problemLine = top.Find(line => line is not ("c" or ['c', ' ', ..])) ?? "";
        return word switch
        {
            "@relation" => "this is Weka's ARFF, which is not read. Save it as CSV from Weka's Explorer, "
                + "or load it with scipy.io.arff and write it with pandas.",
            "graph" or "digraph" or "strict" when code.Contains('{', StringComparison.Ordinal) || top is [_, "{", ..] =>
                $"this is Graphviz DOT, which is not read. Convert it to GML with gv2gml. Or: {ExportGraph}.",
            "dl" when code == "dl" || code.Contains('=', StringComparison.Ordinal) =>
                $"this is UCINET DL, which is not read. {ExportGraph}.",
            _ when problemLine.Split(' ') is ["p", "edge" or "edges" or "col" or "sp" or "max" or "tw", _, _] =>
                "this is a DIMACS graph, which is not read. Keep its lines of edges, without their first letter.",
            _ when IsJson(head.Rows[0]) => "this is JSON, which is not read as a matrix. Write a table with pandas' "
                + "to_csv or to_parquet, or a graph with NetworkX's write_graphml.",
            _ => null,
        };
    }

    /// <summary>Under "rows columns entries", each line has pairs of a column from 1 and a value.</summary>
    private static bool IsCluto(List<Fields> rows, ReadContext context)
    {
        if (SizeLine.Parse(rows[0]) is not { Sizes: [long count, long columns, _] } || count < rows.Count - 1)
            return false;
        foreach (Fields row in rows[1..])
        {
            for (int field = 0; field < row.Count; field += 2)
            {
                bool isIndex = PlainNumber.TryParseId(row[field], out long column) && column >= 1 && column <= columns;
                if (!isIndex || row.Count % 2 == 1)
                    return false;
            }
        }

        return rows.Exists(row => row.Count > 3) || context.Extension == ".MAT";
    }
}
