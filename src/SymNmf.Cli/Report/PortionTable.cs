using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>The share of something that falls to a cluster, or with −1 to none.</summary>
internal readonly record struct Portion(int Cluster, double Share);

/// <summary>Rows that are each divided among clusters, as a bar and in words.</summary>
internal static class PortionTable
{
    private const int MostDrawn = 20;
    private const int MostNamed = 3;
    private const int LongestName = 56;

    /// <summary>Each row's shares descend.</summary>
    public static void Draw(Html html, string heading, IReadOnlyList<(string Name, Portion[] Shares)> rows)
    {
        if (rows.Count == 0)
            return;
        html.Add($"<table class='portions'><tr><th>{heading}</th><th colspan='2'>Clusters</th></tr>\n");
        foreach ((string name, Portion[] shares) in rows)
        {
            html.Add($"<tr><td>{ClusterTable.Shorten(name, LongestName)}</td><td><div class='stack'>");
            foreach ((int cluster, double share) in shares.Take(MostDrawn))
                html.Add($"<i style='width:{100 * share:0.#}%;background:{Html.Colour(cluster)}'></i>");
            html.Add($"</div></td><td>");
            Portion[] named = [.. shares.Take(MostNamed).Where((part, place) => place == 0 || part.Share >= 0.01)];
            foreach ((int cluster, double share) in named)
            {
                html.Add(
                    $"<span><b>{(cluster < 0 ? "none" : Words.Number(cluster, "0"))}</b> {100 * share:0}%</span> ");
            }

            html.Add($"{(shares.Length > named.Length ? "…" : "")}</td></tr>\n");
        }

        html.Add($"</table>");
    }
}
