using SymNmf.IO.Building;
using SymNmf.IO.Columns;
using SymNmf.IO.Edges;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Graphs;

/// <summary>Gathers a graph whose file lists its vertices too, so that those without edges keep their rows.</summary>
internal sealed class GraphParts<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostAttributes = 20;

    private readonly ReadContext context;
    private readonly NameTable names;
    private readonly VertexIds ids;
    private readonly EntryList<T> edges;

    // The code of each vertex that has a name or a label, in the place of a row.
    private readonly ChunkedList<Position> described;
    private readonly List<(string? Name, string? Label)> descriptions = [];
    private readonly List<string> unusedNumbers = [];
    private readonly List<string> vertexAttributes = [];
    private long weighted;

    public GraphParts(ReadContext context)
    {
        this.context = context;
        names = new(context);
        ids = new(names, context);
        edges = new(isPattern: false, context);
        described = new(context);
    }

    /// <summary>Returns the code of the vertex, and adds it if it is new.</summary>
    public int Vertex(ReadOnlySpan<byte> id) => id.IsEmpty || id.Contains((byte)0)
        ? throw context.Damaged("a vertex or the end of an edge has no id")
        : ids.Code(PlainNumber.TryParseId(id, out long number) ? number : ~names.Intern(id));

    public void Describe(int vertex, string? name, string? label)
    {
        if (name is null && label is null)
            return;
        context.ReserveText(16 + (name?.Length ?? 0) + (label?.Length ?? 0));
        described.Add(new(vertex, vertex));
        descriptions.Add((name, label));
    }

    public void Edge(int source, int target, double? weight)
    {
        weighted += weight is null ? 0 : 1;
        edges.Add(source, target, weight ?? 1);
    }

    /// <summary>Whether an attribute of a vertex holds its known label.</summary>
    public bool IsTruth(string attribute)
    {
        Remember(vertexAttributes, attribute);
        return attribute == context.Options.TruthColumn;
    }

    /// <summary>How well an attribute of an edge does as its weight: 0 for not at all.</summary>
    public int WeightRank(string attribute, bool isNumber)
    {
        int rank = context.Options.WeightColumn is { } chosen ? (attribute == chosen ? 1 : 0)
            : context.Options.Earlier?.Weight == EdgeReading.NoWeight ? 0
            : context.Options.Earlier?.Weight == attribute ? 4
            : context.Options.Kind == InputKind.Distances && new ColumnName(attribute).IsDistance ? 3
            : attribute is "weight" or "Weight" ? 2
            : attribute == "value" && isNumber ? 1 : 0;
        if (rank == 0 && isNumber && attribute is not ("id" or "key"))
            Remember(unusedNumbers, attribute);
        return rank;
    }

    public double ParseWeight(ReadOnlySpan<byte> text, long line) =>
        PlainNumber.TryParse(Fields.Trim(text), out double weight) && context.Holds(weight) ? weight
        : throw context.Error(line, $"the weight {ReadContext.Show(TextEncoding.Decode(text))} is not a finite "
            + "number in this precision. Correct it, or add --weight none.");

    public ReadResult<T> Finish(FileFormat format)
    {
        ids.Renumber(edges.Positions, described);
        if (ids.Count == 0)
            throw context.Error("there are no vertices. Check that the file was saved completely.");
        ReportWeights();
        SimilarIds.Report(ids, context);
        string?[] shown = new string?[described.Count > 0 ? ids.Count : 0], labels = new string?[shown.Length];
        for (int chunk = 0, at = 0; chunk < described.ChunkCount; chunk++)
        {
            foreach (Position vertex in described.Chunk(chunk))
                (shown[vertex.Row], labels[vertex.Row]) = descriptions[at++];
        }

        bool hasLabels = Array.Exists(labels, label => label is not null);
        if (context.Options.TruthColumn is { } truth && !hasLabels)
            throw context.Error($"no vertex has the attribute {ReadContext.Show(truth)}.{Offer(vertexAttributes)}");
        ReadResult<T> result = EdgeListReader.Graph(edges, VertexNames.Choose(shown, context) ?? ids, format, context);
        result.TruthLabels = hasLabels ? labels : null;
        return result;
    }

    private static void Remember(List<string> attributes, string attribute)
    {
        if (attributes.Count < MostAttributes && !attributes.Contains(attribute))
            attributes.Add(attribute);
    }

    private static string Offer(List<string> attributes) =>
        attributes.Count == 0 ? "" : $" There are: {string.Join(", ", attributes.ConvertAll(ReadContext.Show))}.";

    private void ReportWeights()
    {
        string? chosen = context.Options.WeightColumn;
        if (weighted > 0)
        {
            if (edges.Positions.Count - weighted is > 0 and long bare)
                context.Notes.Add($"{Plural.Of(bare, "edge has", "edges have")} no weight, and got 1.");
            return;
        }

        edges.DropValues();
        if (chosen is not (null or EdgeReading.NoWeight))
            throw context.Error($"no edge has the attribute {ReadContext.Show(chosen)}.{Offer(unusedNumbers)}");
        if (chosen is null && context.Options.Earlier?.Weight != EdgeReading.NoWeight && unusedNumbers.Count > 0)
        {
            context.Warn(ReadWarning.Columns, "No attribute of the edges is called weight, so they all count 1. "
                + $"Name one with --weight, or add --weight none.{Offer(unusedNumbers)}");
        }
    }
}
