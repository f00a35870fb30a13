using SymNmf.IO.Building;
using SymNmf.IO.Columns;
using SymNmf.IO.Edges;
using SymNmf.IO.MatrixMarket;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO;

/// <summary>
/// Visits the entries of a Matrix Market file, or the edges of a list with integer ids, in bounded memory.
/// Entries come as stored: mirror images and repeats are the caller's business (see <see cref="Symmetry"/>).
/// </summary>
internal sealed class EntryStream : IDisposable
{
    private readonly InputSource source;
    private readonly LineReader? lines;
    private readonly MatrixMarketParser? matrix;
    private readonly EdgeListParser? edges;

    private EntryStream(InputSource source)
    {
        this.source = source;
        lines = source.BinaryFormat is null && !TextFormat.IsXml(source.Content.Head) ? new(source) : null;
        if (lines is not null && MatrixMarketHeader.IsPresent(lines))
            matrix = new(lines);
        else if (lines is not null && FindEdges(lines) is { } parser)
            edges = parser;
        else
            throw source.Context.Error("only Matrix Market files, edge lists and dense .npy files can be read in parts. Convert it to one of them.");
    }

    public FileFormat Format => matrix is null ? FileFormat.EdgeList : FileFormat.MatrixMarket;

    /// <summary>The declared size, whose indices come counted from 0. Null for an edge list, whose ids come as typed.</summary>
    public MatrixMarketHeader? Header => matrix?.Header;

    public Symmetry Symmetry => Header?.Symmetry ?? Symmetry.Undirected;

    /// <summary>Whether there are no values, so that repeats count once.</summary>
    public bool IsPattern => Header?.IsPattern ?? !edges!.IsWeighted;

    public IReadOnlyList<string> Notes => source.Context.Notes;

    public IReadOnlyList<ReadWarning> Warnings => source.Context.Warnings;

    /// <summary>Opens a file, to refuse values that <typeparamref name="T"/> cannot hold.</summary>
    public static EntryStream Open<T>(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        var source = InputSource.Open(ReadContext.For<T>(path, options, cancellation));
        try
        {
            return new(source);
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Before the first read, narrows the stream to one of several ranges of lines, if it can be cut.
    /// </summary>
    public bool TryKeepRange(int part, int parts)
    {
        if (edges is { AreLinesIndependent: false } || Header is { IsArray: true } || !lines!.TryKeepRange(part, parts))
            return false;
        matrix?.IsPartial = true;
        return true;
    }

    /// <summary>Refills the batch, and returns false at the end of the file.</summary>
    public bool Read(EntryBatch batch) => matrix?.Read(batch) ?? edges!.Read(batch);

    public void Dispose() => source.Dispose();

    private static EdgeListParser? FindEdges(LineReader lines)
    {
        var head = new TextHead(lines);
        if (TextFormat.Of(head, lines.Context) is not null)
            return null;
        var layout = new TextLayout(lines, head);
        if (ReadingChoice.Choose(HeaderGuess.Sample(layout), head.FirstComment) is not EdgeReading reading)
            return null;
        if (reading.KindDoubt is { } doubt)
            lines.Context.Warn("ambiguousKind", $"The input was taken for edges, but {doubt}.");
        return !reading.IsTwoSided ? new(layout, reading, names: null) : throw lines.Context.Error(
            "the two columns number different vertices, and such a bipartite graph cannot be read in parts. "
            + "Write it first with 'symnmf graph --as edges'.");
    }
}
