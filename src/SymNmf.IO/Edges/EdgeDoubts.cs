using SymNmf.IO.Building;
using SymNmf.IO.Columns;
using SymNmf.IO.Readings;
using SymNmf.IO.Shaping;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>What only the whole list can show: that its first line may be a header, or that its lines may be points.</summary>
internal static class EdgeDoubts
{
    public const string HeaderAdvice = "If it is a header, add --header yes; if not, --header no silences this.";

    private const int FewestPoints = 16;

    public static void WarnOfHeader(EdgeReading reading, ChunkedList<Position> edges)
    {
        TypedSample sample = reading.Sample;
        if (sample.HasNames || sample.Context.Options.HasHeader is not null || edges.Count < 2)
            return;
        Fields first = sample.Rows[0];
        (int source, int target) = (reading.Source.Index, reading.Target.Index);
        bool areWords = reading.Weight is null && sample.Columns[^1].Type != ColumnType.Attributes
            && TextLayout.IsWord(first[source]) && TextLayout.IsWord(first[target]);

        // pandas numbers its columns.
        bool countsColumns = edges.Count >= FewestPoints && first.Text(0) == "0" && first.Text(1) == "1"
            && first.Text(2) is "" or "2";
        if ((areWords || countsColumns) && !FirstEndsRecur(edges))
        {
            sample.Context.Warn(ReadWarning.Header, $"Line {first.Line} was read as an edge, but neither "
                + $"{ReadContext.Show(first.Text(source))} nor {ReadContext.Show(first.Text(target))} appears in "
                + $"another edge. {HeaderAdvice}");
        }
    }

    /// <summary>
    /// Users and items that are numbered apart end at different ids, and meet on the diagonal by chance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WarnOfTwoSides(EdgeReading reading, ChunkedList<Position> edges)
    {
        (int lastSource, int lastTarget, long loops, long falling) = (0, 0, 0, 0);
        for (int chunk = 0; chunk < edges.ChunkCount; chunk++)
        {
            foreach ((int source, int target) in edges.Chunk(chunk))
            {
                (lastSource, lastTarget) = (Math.Max(lastSource, source), Math.Max(lastTarget, target));
                loops += source == target ? 1 : 0;
                falling += source > target ? 1 : 0;
            }
        }

        bool endApart = Math.Min(lastSource, lastTarget) < 0.85 * Math.Max(lastSource, lastTarget);
        if (edges.Count >= 64 && endApart && loops > 0 && falling > 0 && falling + loops < edges.Count)
            reading.WarnOfTwoSides();
    }

    /// <summary>
    /// Why integer ids look like coordinates, or null. Numbered vertices have few gaps, or else they are drawn from a
    /// range that starts near 0 and are joined by at least about one edge each.
    /// </summary>
    public static string? WhyPoints<T>(EdgeReading reading, VertexIds ids, long lines, StoredMatrix<T> adjacency)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (lines < FewestPoints || reading.Sample.HasNames || ids.Range is not (int lowest, int highest))
            return null;
        bool hasGaps = ids.Count <= 0.95 * (highest - lowest + 1);
        long pairs = adjacency.CountNonzeros() / 2;
        string? sign = hasGaps && lowest > 1 && lowest > 0.1 * (highest - lowest)
            ? $"its whole numbers run from {lowest} to {highest} with gaps, as coordinates do"
            : hasGaps && pairs < 0.9 * ids.Count
            ? "its pairs of whole numbers join up into no more than fragments of a graph"
            : null;

        // Small whole numbers that are measured fill stretches of their range, and meet again and again.
        if (sign is null && highest < 4096 && reading.Roles.Length <= 3)
        {
            int stretches = 0;
            for (int id = lowest; id <= highest; id++)
                stretches += ids.RowOf(id) >= 0 && ids.RowOf(id - 1) < 0 ? 1 : 0;
            bool isThirdAlike = reading.Weight is { Type: ColumnType.Whole } third && third.Distinct.Count >= 12
                && third.Max > highest / 2 && third.Max < 2 * highest;
            sign = isThirdAlike ? "its third column has whole numbers of the same range as the first two"
                : pairs < 0.45 * lines ? "most of its pairs of whole numbers are repeats"
                : ids.Count < 0.85 * (highest - lowest) && 8 * stretches < ids.Count
                ? "its whole numbers fill a few stretches of their range, as coordinates do"
                : null;
            sign = sign is not null && new PairEvidence(reading.Source, reading.Target).LooksLikeGraph ? null : sign;
        }

        return sign is null ? null : sign + KindGuess.EdgesOrPoints;
    }

    /// <summary>The same line again does not count, since files joined end to end repeat their header.</summary>
    private static bool FirstEndsRecur(ChunkedList<Position> edges)
    {
        (int one, int other) = (edges.Chunk(0)[0].Row, edges.Chunk(0)[0].Column);
        for (int chunk = 0; chunk < edges.ChunkCount; chunk++)
        {
            foreach (Position edge in edges.Chunk(chunk))
            {
                if ((edge.Row == one || edge.Row == other || edge.Column == one || edge.Column == other) && (edge.Row, edge.Column) != (one, other))
                    return true;
            }
        }

        return false;
    }
}
