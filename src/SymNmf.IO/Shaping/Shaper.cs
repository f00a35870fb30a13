using SymNmf.IO.Edges;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Shaping;

/// <summary>The steps from the matrix as stored to the matrix as meant, which are the same for every format.</summary>
internal static class Shaper
{
    public static ReadResult<T> Finish<T>(ReadResult<T> result, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        InputKind? asked = context.Options.Kind;
        OptionUse.Check(result, context);
        if (OptionUse.IsPlainArray(result))
            result = ArrayColumns.Choose(result, context);
        if (context.Gaps.Count > 0)
            result = GapMender.Mend(result, context);
        if (context.Options.Transpose)
            result = Transposer.Transpose(result, context);
        if (!result.IsKindKnown)
            result = AsEdgesIfMeant(result, context);
        if (!result.IsKindKnown && asked is null or InputKind.Matrix or InputKind.Distances)
            result = ColumnOrder.MatchRows(result, context);
        if (asked == InputKind.Distances)
            result = Distances.ToSimilarities(result, context);

        KindGuess.Settle(result, context);
        if (result.TruthLabels is { } labels)
            result.Truth = new(labels, [], []);
        (result.Notes, result.Warnings, result.TruthLabels) = (context.Notes, context.Warnings, null);
        return result;
    }

    private static ReadResult<T> AsEdgesIfMeant<T>(ReadResult<T> array, ReadContext context)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        InputKind? asked = context.Options.Kind;
        if (asked == InputKind.Neighbors)
            return EdgeArray.FromNeighbors(array, context);
        bool isDense = array.Matrix is RowMajorMatrix<T>, isSquare = array.Matrix.Rows == array.Matrix.Columns;
        if (asked == InputKind.Edges || (isDense && (asked, array.Matrix.Columns) is (InputKind.Bipartite, 2 or 3))
            || (asked == InputKind.Distances && isDense && !isSquare && array.Matrix.Columns == 3))
        {
            return EdgeArray.FromEdges(array, context);
        }

        if (asked is not null || !KindGuess.IsEdgeIndex(array))
            return array;
        ReadResult<T> graph = EdgeArray.FromEdges(array, context);
        graph.KindDoubt = "it has two long rows of whole numbers, so its columns may be edges or points; "
            + "choose with --as edges, or --as points with --transpose";
        return graph;
    }
}
