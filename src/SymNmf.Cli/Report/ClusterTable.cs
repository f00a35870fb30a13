using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>A row for each cluster: its size, silhouette, stability, strongest members and top terms.</summary>
internal static class ClusterTable
{
    private const int MostRows = 500;
    private const int LongestName = 40;

    // More rows than this are sorted by size, and the rest are folded away.
    private const int MostShown = 30;

    public static void Draw(Html html, ClusterFacts clusters, IReadOnlyList<string[]> members)
    {
        IEnumerable<int> all = Enumerable.Range(0, clusters.Sizes.Count);
        if (clusters.Sizes.Count > MostShown)
            all = all.OrderByDescending(cluster => clusters.Sizes[cluster]);
        int[] listed = [.. all.Take(MostRows)];
        html.Add($"<section><h2>Clusters</h2>");
        DrawRows(html, clusters, members, [.. listed.Take(MostShown), .. clusters.Uncovered > 0 ? [-1] : (int[])[]]);
        if (listed.Length > MostShown)
        {
            html.Add($"<details><summary>The next {listed.Length - MostShown} by size, ");
            html.Add($"of {clusters.Sizes.Count:N0} in all</summary>");
            DrawRows(html, clusters, members, listed[MostShown..]);
            html.Add($"</details>");
        }

        html.Add(
            $"<p class='hint'>A silhouette near 1 means that members are far more alike than they are like any other ");
        html.Add($"cluster; near 0 or below, they are not.");
        if (clusters.Stability is not null)
            html.Add($" A stability near 1 means that other searches find the same cluster.");
        html.Add($"</p></section>\n");
    }

    /// <summary>A cut never falls inside a surrogate pair.</summary>
    public static string Shorten(string name, int longest = LongestName) =>
        name.Length > longest ? name[..(char.IsLowSurrogate(name[longest]) ? longest - 1 : longest)] + "…" : name;

    private static void DrawRows(Html html, ClusterFacts clusters, IReadOnlyList<string[]> members, int[] rows)
    {
        double largest = Math.Max(1, clusters.Sizes.Append(clusters.Uncovered).Max());
        html.Add(
            $"<table class='clusters'><tr><th>Cluster</th><th colspan='2'>Size</th><th colspan='2'>Silhouette</th>");
        if (clusters.Stability is not null)
            html.Add($"<th colspan='2' class='stability'>Stability</th>");
        html.AddLiteral($"<th>Strongest members</th>{(clusters.TopTerms is null ? "" : "<th>Top terms</th>")}</tr>\n");
        foreach (int cluster in rows)
        {
            int size = cluster < 0 ? clusters.Uncovered : clusters.Sizes[cluster];
            html.Add($"<tr><td class='name'><i style='background:{Html.Colour(cluster)}'></i>");
            html.Add($"{(cluster < 0 ? "none" : Words.Number(cluster, "0"))}</td>");
            Bar(html, Words.Number(size, "N0"), size / largest, cluster);
            if (cluster >= 0)
            {
                double silhouette = clusters.Silhouettes![cluster];
                Bar(html, Words.Number(silhouette, "0.00"), Math.Clamp(silhouette, 0, 1), cluster);
                if (clusters.Stability?.Clusters[cluster] is { } stability)
                    Bar(html, Words.Number(stability, "0.00"), stability, cluster);
                html.Add($"<td class='list'>{List(members[cluster])}</td>");
                if (clusters.TopTerms is { } terms)
                    html.Add($"<td class='list'>{List(terms[cluster])}</td>");
            }

            html.Add($"</tr>\n");
        }

        html.Add($"</table>");
    }

    private static void Bar(Html html, string label, double share, int cluster) =>
        html.Add($"<td class='number'>{label}</td><td class='bar'><div><div style='width:{100 * share:0.#}%;background:{Html.Colour(cluster)}'></div></div></td>");

    private static string List(IEnumerable<string> names) => string.Join(", ", names.Select(name => Shorten(name)));
}
