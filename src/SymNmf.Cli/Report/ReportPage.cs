using System.Text;
using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>One page about a run, with no script and nothing to fetch.</summary>
internal static class ReportPage
{
    public static void Write(Stream stream, Outcome outcome, Settings settings, ReportData data)
    {
        var html = new Html();
        ClusterFacts clusters = outcome.Clusters!;
        string name = Path.GetFileName(settings.InputName);
        html.Add($"<!doctype html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' content='width=device-width,initial-scale=1'><title>{name}: symnmf report</title>\n<style>\n");
        using (var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!))
            html.AddLiteral(style.ReadToEnd());
        html.Add($"</style></head><body><h1>{name}<small>symnmf {CommandLine.Name(settings.Verb)}</small></h1>\n");
        Headline(html, outcome, clusters);
        foreach (Warning warning in Warning.About(outcome, settings))
            html.Add($"<p class='warning'>{warning.Message}</p>\n");

        html.Add($"<div class='charts'>");
        if (data.Scatter is { } scatter)
            ScatterChart.Draw(html, scatter, outcome.Input.Rows);
        if (data is { Map.Length: > 0, Tree: not null })
            MapChart.Draw(html, data.Map, data.Tree, outcome.Input.Rows);
        if (data.Tree is { Root.Parts: not null })
            TreeChart.Draw(html, data.Tree);
        MatrixChart.Draw(html, data.Grid, data.Tree);
        ConvergenceChart.Draw(html, outcome.History, outcome.Summary.BestRun);
        html.Add($"</div>\n");
        ClusterTable.Draw(html, clusters, data.StrongestMembers);
        html.Add($"<div class='pair'>");
        data.Classes?.Draw(html);
        data.Bridges?.Draw(html);
        html.Add($"</div>\n");

        html.Add($"<section><h2>What was run</h2><dl><dt>command</dt><dd><code>symnmf {settings.Typed}</code></dd>\n");
        foreach (Summary.Line line in Summary.Of(outcome with { Clusters = null }, settings).Lines)
            html.Add($"<dt>{line.Label}</dt><dd>{line.Text}</dd>\n");
        html.Add($"<dt>version</dt><dd>{About.Version}</dd></dl></section></body></html>\n");
        stream.Write(Encoding.UTF8.GetBytes(html.ToString()));
    }

    private static void Headline(Html html, Outcome outcome, ClusterFacts clusters)
    {
        (string Label, double? Value, string Format)[] figures =
        [
            ("vertices", outcome.Input.Rows, "N0"),
            ("clusters", clusters.Sizes.Count, "N0"),
            (outcome.Summary.IsResidualEstimated ? "residual, estimated" : "residual", outcome.Summary.Residual, "0.0000"),
            ("iterations", outcome.Summary.Iterations, "N0"),
            ("stability", clusters.Stability?.Overall, "0.00"),
            ("modularity", clusters.Modularity, "0.000"),
            ("silhouette", clusters.Silhouette, "0.000"),
            ("normalised cut", clusters.NormalizedCut, "0.000"),
            ("ARI", clusters.Ari, "0.000"),
            ("NMI", clusters.Nmi, "0.000"),
            ("best-match F1", clusters.BestMatchF1, "0.000"),
        ];
        html.Add($"<div class='figures'>");
        foreach ((string label, double? value, string format) in figures.Where(figure => double.IsFinite(figure.Value ?? double.NaN)))
            html.Add($"<div><b>{Words.Number(value!.Value, format)}</b>{label}</div>");
        if (outcome.Levels.Count > 1)
            html.Add($"<div><b>{Words.List(outcome.Levels)}</b>natural levels</div>");
        html.Add($"</div>\n");
    }
}
