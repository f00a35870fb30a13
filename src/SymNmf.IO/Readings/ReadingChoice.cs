using SymNmf.IO.Columns;
using SymNmf.IO.Documents;
using SymNmf.IO.Shaping;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Readings;

/// <summary>Weighs the readings of a sample. A close second is a warning, and a dead heat a refusal.</summary>
internal static class ReadingChoice
{
    public static Reading Choose(TypedSample sample, string firstComment = "")
    {
        if (sample.Context.Options is { Earlier: { } earlier } given)
            sample.Context.Options = earlier.Complete(given, sample);
        Reading reading = Weigh(sample, firstComment);
        if (reading is EdgeReading && sample.Context.Options is { TruthColumn: not null } or { IdColumn: not null })
        {
            throw sample.Context.Error("the rows are edges, so no column holds an id or a label for each vertex. "
                + "Give labels with --truth FILE, or read the rows as points with --as points.");
        }

        reading.Adopt();
        if (reading is EdgeReading && sample.Context.Options.Kind is null)
            Prose.WarnIfPresent(sample, reading.Roles);
        return reading;
    }

    private static Reading Weigh(TypedSample sample, string firstComment)
    {
        ReadContext context = sample.Context;
        ReadOptions options = context.Options;
        if (Given(sample) is { } given)
            return given;
        if ((sample.Header is { } header ? [header] : sample.Rows).Find(HasSplitNames) is { } split)
        {
            throw context.Error(split.Line, "this edge from NetworkX has more than two names before its attributes, "
                + "so the names hold the separator. Write it with delimiter='\\t', or as GraphML.");
        }

        if (options.Kind is InputKind.Matrix or InputKind.Points || IsEdgeArray(sample))
            return new TableReading(sample);

        bool isBipartite = firstComment.StartsWith("% bip ", StringComparison.Ordinal);
        bool isKonect = isBipartite || firstComment.StartsWith("% sym ", StringComparison.Ordinal)
            || firstComment.StartsWith("% asym ", StringComparison.Ordinal);
        List<EdgeReading> edges = new EdgeCandidates(sample, isKonect).All;
        edges.Sort((one, other) => other.Score.CompareTo(one.Score));
        EdgeReading? best = edges.FirstOrDefault();
        if (best is not null)
        {
            best.IsKonect = isKonect;
            best.IsTwoSided |= isBipartite || options.Kind == InputKind.Bipartite;
        }

        bool isAsked = options.Kind is InputKind.Edges or InputKind.Bipartite || options.WeightColumn is not null;
        string? sign = isKonect ? "it starts with a KONECT comment"
            : context.Extension is ".EDGES" or ".EDGELIST" or ".EL" or ".NCOL" ? "its extension says so" : null;
        if (best is not { IsTwoSided: true } && !isAsked && (options.Kind == InputKind.Counts || options.Transpose))
            return new TableReading(sample);
        if (isAsked || sign is not null)
        {
            if (best is null)
            {
                throw context.Error(sample.Rows.FirstOrDefault()?.Line
                    ?? 1, "an edge needs two ends, and there is one column.");
            }

            best.Reason = sign ?? best.Reason;
            return WithRivalEnds(edges);
        }

        var table = new TableReading(sample);
        bool needsTable = options is { TruthColumn: not null } or { IdColumn: not null };
        if (best is null || needsTable || (best.Score < 0 && table.Coordinates.Count == 0))
            return table;
        return Decide(table, edges);
    }

    private static Reading Decide(TableReading table, List<EdgeReading> edges)
    {
        EdgeReading best = edges[0];
        ReadContext context = table.Sample.Context;
        double lead = best.Score - table.Score;
        if (lead == 0 && table.Coordinates.Count <= 3 && best.Reason == EdgeReading.WholeNumbers)
        {
            throw context.Error("these columns of whole numbers may be an edge list or a table. "
                + $"Choose with --as edges or --as {(table.Sample.HasNames ? "points" : "matrix")}.");
        }

        Reading winner = lead > 0 ? WithRivalEnds(edges) : table;
        if (Math.Abs(lead) < Reading.ClearLead && context.Options.Kind is null)
        {
            winner.KindDoubt = $"{best.Ends} can be ids or values{KindGuess.EdgesOrPoints}, "
                + "or --as bipartite for pairs such as users and items";
        }

        return winner;
    }

    private static EdgeReading WithRivalEnds(List<EdgeReading> edges)
    {
        if (edges is [var best, var rival, ..] && best.Score - rival.Score < Reading.ClearLead)
        {
            best.Sample.Context.Warn(ReadWarning.Columns, $"The ends of the edges were taken from {best.Ends}, but "
                + $"{rival.Ends} fit too. Settle it with {best.Flags} or {rival.Flags}.");
        }

        return edges[0];
    }

    private static EdgeReading? Given(TypedSample sample)
    {
        ReadOptions options = sample.Context.Options;
        Column? source = sample.Find(options.SourceColumn, "--source");
        Column? target = sample.Find(options.TargetColumn, "--target");
        if (source is null && target is null)
            return null;
        if (source is null || target is null)
            throw sample.Context.Error("--source and --target go together. Name both ends of the edge.");
        bool isTwoSided = options.Kind is InputKind.Bipartite or InputKind.Counts or InputKind.Points
            || (options.Kind is null && EndNames.Find([source, target]) is { IsTwoSided: true });
        return new(sample, source, target, "the ends were named") { IsTwoSided = isTwoSided };
    }

    private static bool HasSplitNames(Text.Fields row) =>
        row.Count > 3 && row[row.Count - 1] is [(byte)'{', (byte)'}'] or [(byte)'{', (byte)'\'', .., (byte)'}'];

    /// <summary>Two or three long rows of numbers hold one edge a column.</summary>
    private static bool IsEdgeArray(TypedSample sample) =>
        sample is { IsWhole: true, HasNames: false, Rows.Count: 2 or 3, Columns.Length: > 8 }
        && Array.TrueForAll(sample.Columns, column => column.IsNumeric);
}
