using SymNmf.IO.Building;
using SymNmf.IO.Readings;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>Reads a whole edge list into its symmetric adjacency matrix, or the matrix between its two sides.</summary>
internal static class EdgeListReader
{
    private const int EdgesShown = 5;

    public static ReadResult<T> Read<T>(TextLayout layout, EdgeReading reading)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadContext context = layout.Context;
        var names = new NameTable(context);
        var ids = new VertexIds(names, context);
        var parser = new EdgeListParser(layout, reading, names);
        var edges = new EntryList<T>(isPattern: !parser.IsWeighted, context);
        for (var batch = new EntryBatch(); parser.Read(batch);)
            Store(batch, ids, edges);

        EdgeDoubts.WarnOfHeader(reading, edges.Positions);
        ReadResult<T> result = Finish(edges, ids, FileFormat.EdgeList, context, reading);
        if (reading is { Reason: EdgeReading.WholeNumbers, IsTwoSided: false } && context.Options.Kind is null
            && reading.Sample.Columns[^1].Type != Columns.ColumnType.Attributes)
        {
            result.KindDoubt ??= EdgeDoubts.WhyPoints(reading, ids, edges.Positions.Count, result.Matrix);
            if (result.KindDoubt is null)
                EdgeDoubts.WarnOfTwoSides(reading, edges.Positions);
        }

        return result;
    }

    public static ReadResult<T> Finish<T>(
        EntryList<T> edges, VertexIds ids, FileFormat format, ReadContext context, EdgeReading? reading = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (edges.Positions.Count == 0)
            throw context.Error("there are no edges. Check that the file was saved completely.");
        ids.Renumber(edges.Positions);
        SimilarIds.Report(ids, context);
        List<string> firstEdges = Show(edges, ids);
        ReadResult<T>? result = reading?.IsTwoSided ?? context.Options.Kind == InputKind.Bipartite
            ? TwoSides.Read(edges, ids, format, reading, context)
            : null;
        result ??= Graph(edges, ids, format, context);
        result.KindReason ??= reading?.Reason;
        result.KindDoubt = reading?.KindDoubt;
        result.Columns = reading?.Sample.Describe(reading.Roles) ?? [];
        result.FirstEdges = firstEdges;
        return result;
    }

    /// <summary>The undirected graph of edges between rows that have these names.</summary>
    public static ReadResult<T> Graph<T>(
        EntryList<T> edges, IReadOnlyList<string> ids, FileFormat format, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(format, CsrBuilder<T>.Build(edges, ids.Count, ids.Count, Symmetry.Undirected, context))
        {
            Kind = InputKind.Edges,
            IsKindKnown = true,
            RowNames = ids,
            ColumnNames = ids,
        };

    private static List<string> Show<T>(EntryList<T> edges, VertexIds ids) where T : unmanaged, IFloatingPointIeee754<T>
    {
        List<string> shown = [];
        for (int edge = 0; edge < Math.Min(edges.Positions.Count, EdgesShown); edge++)
        {
            (int one, int other) = edges.Positions.Chunk(0)[edge];
            string? weight = edges.Values?.Chunk(0)[edge].ToString(null, CultureInfo.InvariantCulture);
            shown.Add($"{ReadContext.Show(ids[one])} - {ReadContext.Show(ids[other])}"
                + (weight is null ? "" : ", weight " + weight));
        }

        return shown;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store<T>(EntryBatch batch, VertexIds ids, EntryList<T> edges) where T : unmanaged, IFloatingPointIeee754<T>
    {
        long[] sources = batch.Rows, targets = batch.Columns;
        double[] weights = batch.Values;
        for (int edge = 0; edge < batch.Count; edge++)
            edges.Add(ids.Code(sources[edge]), ids.Code(targets[edge]), weights[edge]);
    }
}
