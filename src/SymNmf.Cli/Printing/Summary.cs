using System.Text;
using SymNmf.Cli.Parsing;

namespace SymNmf.Cli.Printing;

/// <summary>Labelled lines for a person to read, on standard error and in the report.</summary>
internal sealed class Summary
{
    private const int MostListed = 24;

    public List<Line> Lines { get; } = [];

    public static Summary Of(InputFacts input, Settings settings)
    {
        var summary = new Summary();
        summary.Add("input", $"{settings.InputName}: {Words.Prose(input.Format)}{(input.Variable is null ? "" : ", variable " + input.Variable)}, "
            + $"{Words.Number(input.Rows, "N0")} x {Words.Number(input.Columns, "N0")}, {Words.Count(input.Nonzeros, "non-zero")}");
        if (settings.Verb != Verb.Nmf)
            summary.Add("kind", Words.Of(input.Kind) + (input.KindReason is null ? "" : $" (guessed: {input.KindReason})"));
        foreach (string note in input.Notes)
            summary.Add("note", note);
        return summary;
    }

    public static Summary Of(Outcome outcome, Settings settings)
    {
        Summary summary = Of(outcome.Input, settings);
        SolveSummary solve = outcome.Summary;
        if (outcome.Graph is { } graph)
            summary.Add("graph", graph.Description);
        summary.Add("rank", Words.Number(outcome.Rank, "0") + outcome.IsRankClear switch
        {
            null => "",
            true => outcome.Levels.Count > 0 ? " (a level that stands out)" : " (at a clear gap)",
            false => " (a guess)",
        });
        if (outcome.Levels.Count > 1)
            summary.Add("levels", $"{Words.List(outcome.Levels)} clusters look natural");
        if (outcome.StartReason is { } reason)
            summary.Add("start", $"{Words.Of(solve.Start)}: {reason}");
        summary.Add("method", $"{Words.Of(solve.Update)}{(solve.IsAccelerated ? " (accelerated)" : "")}, sketch {Words.Of(solve.Sketch)}{(settings.Solver.Refine ? "" : " (not refined)")}, "
            + $"{Words.Of(solve.Start)} start, {(settings.IsSinglePrecision ? "single" : "double")} precision, "
                + $"{solve.NativeLibrary ?? "managed"} backend"
            + (outcome.MpiRanks is { } ranks ? $", {Words.Count(ranks, "MPI rank")}" : ""));
        string ending = solve.StopReason switch
        {
            StopReason.Converged => "converged",
            StopReason.IterationLimit => "hit the iteration limit",
            StopReason.TimeLimit => "hit the time limit",
            _ => "interrupted",
        };
        summary.Add("solve", $"{ending} after {Words.Count(solve.Iterations, "iteration")}, residual {(solve.IsResidualEstimated ? "about " : "")}{Words.Number(solve.Residual, "G6")}"
            + (settings.Solver.Restarts > 1 ? $", best of {Words.Count(outcome.History.Count == 0 ? 1 : outcome.History[^1].Run + 1, "run")}" : ""));
        if (outcome.Clusters is { } clusters)
            summary.AddClusters(clusters);
        summary.AddTimes(outcome.Seconds);
        return summary;
    }

    public void Add(string label, string text) => Lines.Add(new(label, text));

    public void AddTimes(Timings seconds) => Add("seconds", $"read {Words.Number(seconds.Read, "0.000")}"
        + (seconds.Graph > 0 ? $", graph {Words.Number(seconds.Graph, "0.000")}" : "") + (seconds.Solve > 0 ? $", solve {Words.Number(seconds.Solve, "0.000")}" : "")
        + (seconds.Total > 0 ? $", total {Words.Number(seconds.Total, "0.000")}" : ""));

    /// <summary>Prints these lines, what was written and the warnings on standard error.</summary>
    public void Print(Settings settings, Terminal terminal, IReadOnlyList<string> written, List<Warning> warnings)
    {
        if (written.Count > 0)
            Add("wrote", string.Join(", ", written));
        if (settings.OutputPath is null)
        {
            string result = (settings.Verb & Verb.Labelling) != 0 ? "the labels were" : "the matrix was";
            Add("note", $"--json has standard output, so {result} not printed. Add -o FILE for that.");
        }

        if (!settings.IsQuiet)
            terminal.Error.Write(Format(Lines));
        foreach (Warning warning in warnings)
            terminal.Error.WriteLine("warning: " + Words.Printable(warning.Message));
    }

    public override string ToString() => Format(Lines);

    private static string Format(List<Line> lines)
    {
        var text = new StringBuilder();
        foreach (Line line in lines)
            text.Append(line.Label.PadRight(10)).Append(Words.Printable(line.Text)).Append('\n');
        return text.ToString();
    }

    public void AddClusters(ClusterFacts clusters)
    {
        var sizes = new StringBuilder();
        for (int cluster = 0; cluster < Math.Min(clusters.Sizes.Count, MostListed); cluster++)
            sizes.Append(cluster == 0 ? ", of sizes " : " ").Append(clusters.Sizes[cluster]);
        Add("clusters", Words.Number(clusters.Sizes.Count, "0") + sizes + (clusters.Sizes.Count > MostListed ? " ..." : "")
            + (clusters.Uncovered > 0 ? $"; {Words.Count(clusters.Uncovered, "vertex", "vertices")} uncovered" : ""));
        if (clusters.Stability is { } stability)
        {
            IEnumerable<string> each = stability.Clusters.Take(MostListed).Select(value => Words.Number(value, "0.00"));
            Add("stability", $"{Words.Number(stability.Overall, "0.00")}, by cluster {string.Join(' ', each)}"
                + (stability.Clusters.Count > MostListed ? " ..." : ""));
        }

        (string Name, double? Value)[] measures =
        [
            ("modularity", clusters.Modularity),
            ("silhouette", clusters.Silhouette),
            ("normalised cut", clusters.NormalizedCut),
        ];
        string quality = string.Join(", ", measures.Where(static measure => measure.Value is not null)
            .Select(static measure => $"{measure.Name} {Words.Number(measure.Value!.Value, "0.0000")}"));
        if (quality.Length > 0)
            Add("quality", quality);
        if (clusters is { Ari: { } ari, Nmi: { } nmi })
            Add("truth", $"ARI {Words.Number(ari, "0.0000")}, NMI {Words.Number(nmi, "0.0000")}");
        if (clusters.BestMatchF1 is { } match)
            Add("truth", $"best-match F1 {Words.Number(match, "0.0000")}");
        if (clusters.Overlapping is { } overlapping)
            Add("overlap", $"{Words.Count(overlapping, "vertex", "vertices")} in more than one cluster");
        for (int cluster = 0; cluster < clusters.TopTerms?.Count; cluster++)
            Add("terms", $"{cluster}: {string.Join(", ", clusters.TopTerms[cluster])}");
    }

    internal sealed record Line(string Label, string Text);
}
