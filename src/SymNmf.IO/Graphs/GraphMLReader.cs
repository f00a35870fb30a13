using System.Xml;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Graphs;

/// <summary>Reads GraphML. A document type is skipped, so no entity is expanded and nothing else is opened.</summary>
internal sealed class GraphMLReader<T>(XmlReader xml, GraphMLReader<T>.Tokens tokens, ReadContext context)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MaxDepth = 100;

    private readonly GraphParts<T> graph = new(context);
    private readonly Dictionary<string, string> twins = [];
    private (string? Id, int Rank, string? Default) weightKey;
    private (string? Id, string? Default) truthKey;
    private string? nameKey;
    private int graphs;

    private long Line => ((IXmlLineInfo)xml).LineNumber;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read(InputSource source)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            IgnoreWhitespace = true,
        };
        try
        {
            using var tokens = new Tokens(source.Content, source.Context);

            // An editor that saves as UTF-16 leaves the declared encoding as it was, so the byte-order mark decides.
            using var wide = new StreamReader(tokens);
            using XmlReader xml = source.Content.Head is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..]
                ? XmlReader.Create(wide, settings)
                : XmlReader.Create(tokens, settings);
            return new GraphMLReader<T>(xml, tokens, source.Context).Read();
        }
        catch (Exception error) when (error is XmlException or ArgumentException)
        {
            throw source.Context.Damaged($"the XML cannot be read ({error.Message.TrimEnd('.')})", error);
        }
    }

    private ReadResult<T> Read()
    {
        xml.MoveToContent();
        if (xml.LocalName != "graphml")
        {
            throw context.Error(xml.LocalName.ToLowerInvariant() switch
            {
                "gexf" => "this is GEXF, which is not read. Export GraphML from Gephi, "
                    + "or convert it with NetworkX's read_gexf and write_graphml.",
                "html" => "this is a web page, not the data. Download the raw file.",
                _ => "this is XML but not GraphML. Export the graph as GraphML, or as a CSV list of edges.",
            });
        }

        // Nodes may hold graphs of their own, so the elements that are open form a stack.
        Stack<Item> open = [];
        while (Next())
        {
            if (xml.NodeType == XmlNodeType.EndElement && open.TryPeek(out Item? item) && item.Depth == xml.Depth)
                Close(open.Pop());
            else if (xml.NodeType == XmlNodeType.Element)
                Enter(open);
        }

        return graph.Finish(FileFormat.GraphML);
    }

    private void Enter(Stack<Item> open)
    {
        Item? item = null;
        switch (xml.LocalName)
        {
            case "key" when xml.Depth == 1:
                ReadKey();
                break;
            case "graph" when xml.Depth == 1 && ++graphs > 1:
                throw context.Error(Line, "a second graph begins. Save each graph in a file of its own.");
            case "hyperedge":
                throw context.Error(Line, "hyperedges are not read. Save pairs of a vertex and its hyperedge as CSV.");
            case "node" when xml.Depth % 2 == 0:
                // igraph numbers its nodes n0, n1 and so on, and keeps their ids in an attribute.
                bool isNumbered = xml.GetAttribute("id") is ['n', >= '0' and <= '9', ..];
                item = new(xml.Depth, Vertex("id"), null) { Value = truthKey.Default, TakesName = isNumbered };
                break;
            case "edge" when xml.Depth % 2 == 0:
                item = new(xml.Depth, Vertex("source"), Vertex("target")) { Value = weightKey.Default };
                break;
            case "data":
                (string? key, int depth) = (xml.GetAttribute("key"), xml.Depth);
                string text = ReadText();
                if (key is null || !open.TryPeek(out Item? owner) || owner.Depth != depth - 1)
                    break;
                key = twins.GetValueOrDefault(key, key);
                owner.Value = key == (owner.Target is null ? truthKey.Id : weightKey.Id) ? text : owner.Value;
                owner.Name = key == nameKey && owner.TakesName ? text : owner.Name;
                break;
        }

        if (item is not null && xml.IsEmptyElement)
            Close(item);
        else if (item is not null)
            open.Push(item);
    }

    private void Close(Item item)
    {
        if (item.Target is not { } target)
            graph.Describe(item.Source, item.Name, item.Value);
        else if (item.Value is null)
            graph.Edge(item.Source, target, null);
        else
            graph.Edge(item.Source, target, graph.ParseWeight(Encoding.UTF8.GetBytes(item.Value), Line));
    }

    private void ReadKey()
    {
        (string? id, string scope) = (xml.GetAttribute("id"), xml.GetAttribute("for") ?? "all");
        string name = xml.GetAttribute("attr.name") ?? id ?? "";
        bool isNumber = xml.GetAttribute("attr.type") is "int" or "long" or "float" or "double";
        string? fallback = ReadText() is { Length: > 0 } text ? text : null;
        if (scope is "edge" or "all" && graph.WeightRank(name, isNumber) is int rank and > 0)
        {
            // NetworkX declares a second key of the same name if some weights are whole and some are not.
            if (rank == weightKey.Rank && id is not null)
                twins[id] = weightKey.Id!;
            else if (rank > weightKey.Rank)
                weightKey = (id, rank, fallback);
        }

        if (scope is "node" or "all" && graph.IsTruth(name))
            truthKey = (id, fallback);
        if (scope is "node" or "all" && name == "name")
            nameKey = id;
    }

    /// <summary>Moves to the end of the element, and returns its first text.</summary>
    private string ReadText()
    {
        string? text = null;
        for (int depth = xml.IsEmptyElement ? -1 : xml.Depth; depth >= 0 && Next() && xml.Depth > depth;)
        {
            bool isDescription = xml.NodeType == XmlNodeType.Element && xml.LocalName == "desc" && !xml.IsEmptyElement;
            if (isDescription)
                ReadText();
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                text ??= xml.Value.Trim();
        }

        return text ?? "";
    }

    private int Vertex(string attribute) => xml.GetAttribute(attribute) is { Length: > 0 } id
        ? graph.Vertex(Encoding.UTF8.GetBytes(id))
        : throw context.Error(Line, $"the {xml.LocalName} has no {attribute}. Complete or remove it.");

    private bool Next()
    {
        tokens.Pending = 0;
        return xml.Read() && (xml.Depth <= MaxDepth ? true
            : throw context.Error(Line, $"elements are nested over {MaxDepth} deep. Export the graph again."));
    }

    /// <summary>Holds a tag or a text to the limit for a line, since XML need not have lines.</summary>
    internal sealed class Tokens(Stream content, ReadContext context) : ForwardStream
    {
        private const int ReadAhead = 1 << 14;

        private long longest = ReadAhead;

        public long Pending { get; set; }

        public override int Read(Span<byte> buffer)
        {
            if (Pending > (long)context.Options.MaxLineBytes + ReadAhead)
                throw context.Error($"a tag or text is longer than the limit of {context.Options.MaxLineBytes} bytes.");
            context.Reserve(8.0 * Math.Max(Pending - longest, 0));
            longest = Math.Max(longest, Pending);
            int count = content.Read(buffer[..Math.Min(buffer.Length, ReadAhead)]);
            Pending += count;
            return count;
        }
    }

    /// <summary>An open node, or an edge if it has a target. The value is its label or its weight.</summary>
    private sealed record Item(int Depth, int Source, int? Target)
    {
        public string? Value { get; set; }

        public string? Name { get; set; }

        public bool TakesName { get; init; }
    }
}
