using SymNmf.IO.Binary;
using SymNmf.IO.Columns;
using SymNmf.IO.Documents;
using SymNmf.IO.Edges;
using SymNmf.IO.Graphs;
using SymNmf.IO.MatrixMarket;
using SymNmf.IO.Readings;
using SymNmf.IO.Shaping;
using SymNmf.IO.Sources;
using SymNmf.IO.Tables;
using SymNmf.IO.Text;

namespace SymNmf.IO;

/// <summary>
/// Hands an opened file to the reader of its format, and its matrix to the steps that all formats share.
/// </summary>
internal static class FormatDispatch
{
    public static ReadResult<T> Read<T>(InputSource source) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadContext context = source.Context;
        if (context.Options.Variable is { } variable && source.BinaryFormat is null or FileFormat.Npy)
            throw context.Error($"the file has no named variables, so '{variable}' cannot be chosen. Leave out --variable.");

        context.MendsGaps = true;
        ReadResult<T>? result = null;
        try
        {
            if (DocumentReader.IsAskedFor(context.Options))
                return DocumentReader.Read<T>(source);
            result = source.BinaryFormat is null ? ReadText<T>(source) : BinaryFile.Read<T>(source);
            return Shaper.Finish(result, context);
        }
        catch (Exception error)
        {
            result?.Dispose();
            if (error is OutOfMemoryException and not InsufficientMemoryException)
                throw context.Exhausted("ran out of memory", error);
            throw;
        }
    }

    private static ReadResult<T> ReadText<T>(InputSource source) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (TextFormat.IsXml(source.Content.Head))
            return GraphMLReader<T>.Read(source);
        var lines = new LineReader(source);
        if (MatrixMarketHeader.IsPresent(lines))
            return MatrixMarketReader.Read<T>(lines);

        var head = new TextHead(lines);
        switch (TextFormat.Of(head, lines.Context))
        {
            case FileFormat.Gml:
                return GmlReader<T>.Read(lines);
            case FileFormat.Pajek:
                return PajekReader<T>.Read(lines);
            case FileFormat.Metis:
                return MetisReader.Read<T>(lines);
            case FileFormat.AdjacencyList:
                return AdjacencyReader.Read<T>(lines, head);
            case FileFormat.SvmLight:
                return SvmLightReader.Read<T>(lines);
        }

        var layout = new TextLayout(lines, head);
        Reading reading = ReadingChoice.Choose(HeaderGuess.Sample(layout), head.FirstComment);
        return reading is EdgeReading edges
            ? EdgeListReader.Read<T>(layout, edges)
            : TableReader.Read<T>(layout, (TableReading)reading);
    }
}
