using System.Net;
using SymNmf.IO.Text;

namespace SymNmf.IO.Graphs;

/// <summary>Reads the Graph Modelling Language: nested lists of keys and values.</summary>
internal sealed class GmlReader<T>(LineReader lines) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly GraphParts<T> graph = new(lines.Context);
    private byte[] line = [];
    private int length;
    private int at;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read(LineReader lines)
    {
        var reader = new GmlReader<T>(lines);
        for (int graphs = 0; reader.Next() is { IsEmpty: false } token;)
        {
            if (!Ascii.EqualsIgnoreCase(token, "graph"u8))
                reader.Value();
            else if (graphs++ == 0)
                reader.ReadGraph();
            else
                throw reader.Error("a second graph begins. Save each graph in a file of its own.");
        }

        return reader.graph.Finish(FileFormat.Gml);
    }

    private void ReadGraph()
    {
        for (Open(); Key() is { } key;)
        {
            if (key == "node")
                ReadNode();
            else if (key == "edge")
                ReadEdge();
            else
                Value();
        }
    }

    private void ReadNode()
    {
        (int? vertex, string? name, string? label) = (null, null, null);
        for (Open(); Key() is { } key;)
        {
            ReadOnlySpan<byte> value = Value();
            if (key == "id")
                vertex = graph.Vertex(value);
            else if (graph.IsTruth(key))
                label = Decode(value);
            else if (key == "label" || (key == "name" && name is null))
                name = Decode(value);
        }

        graph.Describe(vertex ?? throw Error("the node has no id. Complete or remove it."), name, label);
    }

    private void ReadEdge()
    {
        (int? source, int? target, double? weight, int best) = (null, null, null, 0);
        for (Open(); Key() is { } key;)
        {
            ReadOnlySpan<byte> value = Value();
            if (key == "source")
                source = graph.Vertex(value);
            else if (key == "target")
                target = graph.Vertex(value);
            else if (graph.WeightRank(key, PlainNumber.TryParse(value, out _)) is int rank && rank > best)
                (weight, best) = (graph.ParseWeight(value, lines.Line), rank);
        }

        if (source is null || target is null)
            throw Error("an edge needs a source and a target. Complete or remove it.");
        graph.Edge(source.Value, target.Value, weight);
    }

    private string Decode(ReadOnlySpan<byte> value)
    {
        TextEncoding.NoteIfNotUtf8(value, lines.Context);
        return WebUtility.HtmlDecode(TextEncoding.Decode(value));
    }

    private void Open()
    {
        if (Required() is not [(byte)'['])
            throw Error("a list in [ and ] was expected. Check the brackets.");
    }

    /// <summary>Null at the end of a list.</summary>
    private string? Key() => Required() switch
    {
        [(byte)']'] => null,
        [(byte)'[' or (byte)'"', ..] => throw Error("a key was expected. Check the brackets and quotation marks."),
        var key => Encoding.Latin1.GetString(key),
    };

    /// <summary>A number, or a string without its quotes. A list is passed over, and comes back empty.</summary>
    private ReadOnlySpan<byte> Value()
    {
        ReadOnlySpan<byte> token = Required();
        if (token is [(byte)']'])
            throw Error("a key has no value. Complete or remove it.");
        if (token is not [(byte)'['])
            return token[0] == '"' ? token[1..^1] : token;
        for (long depth = 1; depth > 0;)
            depth += Required() switch { [(byte)'['] => 1, [(byte)']'] => -1, _ => 0 };
        return default;
    }

    private ReadOnlySpan<byte> Required() => Next() is { IsEmpty: false } token ? token
        : throw Error("the GML ends inside a list. The file is cut off; copy or save it again.");

    /// <summary>Empty at the end of the file. It stays valid until the next call.</summary>
    private ReadOnlySpan<byte> Next()
    {
        while (true)
        {
            while (at < length && line[at] is (byte)' ' or (byte)'\t')
                at++;
            if (at < length && line[at] != '#')
                break;
            (at, length) = (0, 0);
            if (!Append())
                return default;
        }

        int start = at++;
        if (line[start] == '"')
            CloseString();
        while (line[start] is not ((byte)'"' or (byte)'[' or (byte)']') && at < length && !" \t[]"u8.Contains(line[at]))
            at++;
        return line.AsSpan(start..at);
    }

    private void CloseString()
    {
        for (int more = 0; line.AsSpan(at..length).IndexOf((byte)'"') < 0; more++)
        {
            at = length;
            if (more == RecordReader.MaxLinesInRecord || length > lines.Context.Options.MaxLineBytes || !Append())
                throw Error("a quotation mark opens a string and nothing closes it. Close or remove it.");
        }

        at += line.AsSpan(at..length).IndexOf((byte)'"') + 1;
    }

    private bool Append()
    {
        if (!lines.TryRead(out ReadOnlySpan<byte> next))
            return false;
        if (line.Length <= (long)length + next.Length)
            lines.Context.Resize(ref line, (int)Math.Min(2L * (length + 1L + next.Length), Array.MaxLength));
        next.CopyTo(line.AsSpan(length));
        line[length + next.Length] = (byte)' ';
        length += next.Length + 1;
        return true;
    }

    private MatrixFileException Error(string problem) => lines.Context.Error(lines.Line, problem);
}
