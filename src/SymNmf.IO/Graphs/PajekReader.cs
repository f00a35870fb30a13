using SymNmf.IO.Building;
using SymNmf.IO.Edges;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Graphs;

/// <summary>Reads a Pajek network: vertices from 1, then arcs and edges as pairs, lists or a matrix.</summary>
internal sealed class PajekReader<T>(LineReader lines) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ReadContext context = lines.Context;
    private readonly EntryList<T> edges = new(isPattern: false, lines.Context);
    private readonly Dictionary<int, string> names = [];
    private readonly Fields fields = new();
    private string section = "";
    private int vertices = -1;

    // The vertices of the first mode of a two-mode network, or 0.
    private int firstMode;
    private long cell;
    private bool isWeighted;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadResult<T> Read(LineReader lines) => new PajekReader<T>(lines).Read();

    private ReadResult<T> Read()
    {
        long skipped = 0;
        for (var records = new RecordReader(lines, Fields.Whitespace); records.TryRead(fields);)
        {
            if (fields[0].StartsWith("*"u8))
                StartSection();
            else if (!ReadLine())
                skipped++;
        }

        EndSection();
        if (vertices <= 0)
            throw context.Error("the Pajek file has no *Vertices. Check that it was saved completely.");
        if (skipped > 0)
            context.Notes.Add($"{Plural.Of(skipped, "line")} of partitions, vectors and the like were left out.");
        if (!isWeighted || context.Options.WeightColumn == EdgeReading.NoWeight)
            edges.DropValues();
        context.CheckShape(vertices, vertices, edges.Positions.Count + names.Count);
        context.Reserve(48.0 * vertices);
        string?[] named = new string?[names.Count > 0 ? vertices : 0];
        foreach ((int vertex, string name) in names)
            named[vertex] = name;
        IReadOnlyList<string> ids = VertexNames.Choose(named, context) ?? new RowNumbers(1, vertices);
        return EdgeListReader.Graph(edges, ids, FileFormat.Pajek, context);
    }

    private void StartSection()
    {
        EndSection();
        string previous = section;
        section = fields.Text(0).ToLowerInvariant();
        if (section != "*vertices")
            return;
        if (vertices >= 0)
        {
            // Partitions and vectors repeat the word above their values.
            section = previous is "*partition" or "*vector" or "*permutation" or "*cluster" ? previous
                : throw Error("a second network begins. Save each in a file of its own.");
            return;
        }

        if (!PlainNumber.TryParseId(fields[1], out long count))
            throw Error("*Vertices must be followed by their number.");
        context.CheckShape(count, count);
        vertices = (int)count;
        firstMode = PlainNumber.TryParseId(fields[2], out long first) && first < count ? (int)first : 0;
    }

    private void EndSection()
    {
        if (section == "*matrix" && cell != (long)(firstMode > 0 ? firstMode : vertices) * (vertices - firstMode))
            throw Error($"the matrix has {Plural.Of(cell, "entry", "entries")}, which does not fit its vertices.");
        cell = 0;
    }

    private bool ReadLine()
    {
        switch (section)
        {
            case "*vertices":
                TextEncoding.NoteIfNotUtf8(fields[1], context);
                context.ReserveText(16 + fields[1].Length);
                names[Vertex(0)] = fields.Text(1);
                return true;
            case "*arcs" or "*edges":
                // What follows the ends is a weight, or else a drawing option such as "c Blue".
                bool hasWeight = NumberSpelling.IsNumber(fields[2]);
                isWeighted |= hasWeight;
                edges.Add(Vertex(0), Vertex(1), hasWeight ? NumberSpelling.Point.Parse(fields, 2, context) : 1);
                return true;
            case "*arcslist" or "*edgeslist":
                for (int field = 1; field < fields.Count; field++)
                    edges.Add(Vertex(0), Vertex(field), 1);
                return true;
            case "*matrix":
                ReadCells();
                return true;
            default:
                return false;
        }
    }

    private void ReadCells()
    {
        int width = Math.Max(vertices - firstMode, 1);
        isWeighted = true;
        for (int field = 0; field < fields.Count; field++, cell++)
        {
            if (cell / width >= vertices)
                throw Error("the matrix has more entries than its vertices allow.");
            if (NumberSpelling.Point.Parse(fields, field, context) is not 0 and double weight)
                edges.Add((int)(cell / width), firstMode + (int)(cell % width), weight);
        }
    }

    private int Vertex(int field) =>
        PlainNumber.TryParseId(fields[field], out long number) && number >= 1 && number <= vertices ? (int)number - 1
        : throw Error(
        $"{ReadContext.Show(fields.Text(field))} is not a Pajek vertex from 1 to {Math.Max(vertices, 0)}. "
            + "Correct the line, or the number after *Vertices.");

    private MatrixFileException Error(string problem) => context.Error(lines.Line, problem);
}
