using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>The matrix with its vertices ordered by cluster. Good clusters are blocks on the diagonal.</summary>
internal static class MatrixChart
{
    private const int Shades = 12;

    public static void Draw(Html html, ClusterGrid grid, Outline? outline)
    {
        // Where each colour begins, and where the last ends.
        List<int> starts = outline is { StandsIn: true } ? [0] : [.. grid.ClusterStarts];
        foreach (Branch row in outline is { StandsIn: true } ? outline.Rows : [])
            starts.Add(starts[^1] + row.Vertices);
        int bins = grid.Means.Rows, vertices = grid.BinStarts[^1];
        double[] sizes = [.. grid.Means.ToArray().Select(Math.Abs)], sorted = [.. sizes.Where(size => size > 0).Order()];

        // A few tiny, dense clusters would otherwise leave all else white.
        double darkest = sorted.Length == 0 ? 1 : sorted[(int)(0.97 * (sorted.Length - 1))];

        // A bin may straddle clusters. A cell is coloured if its two bins have one in common: the earlier bin's last is the later one's first.
        int[] first = [.. grid.BinStarts.SkipLast(1).Select(start => ClusterAt(starts, start))];
        int[] last = [.. grid.BinStarts.Skip(1).Select(end => ClusterAt(starts, end - 1))];
        int Shared(int earlier, int later) => earlier == later || last[earlier] == first[later] ? first[later] : -1;
        var cells =
            from row in Enumerable.Range(0, bins)
            from column in Enumerable.Range(0, bins)
            let shade = (int)Math.Round(Shades * Math.Pow(Math.Min(1, sizes[row * bins + column] / darkest), 0.7))
            select (Row: row, Column: column, Cluster: Shared(Math.Min(row, column), Math.Max(row, column)), Shade: shade);

        string order = outline is { StandsIn: true } ? "the tree" : "cluster";
        Axis.OpenFigure(html, $"Matrix, ordered by {order}", $"The matrix ordered by {order}");
        html.Add($"<g transform='translate(34 14) scale({424.0 / bins:0.#####})' shape-rendering='crispEdges'>");
        foreach (var tint in cells.Where(cell => cell.Shade > 0).GroupBy(cell => (cell.Cluster, cell.Shade)))
        {
            html.Add($"<path stroke='{Html.Colour(tint.Key.Cluster)}' opacity='{(double)tint.Key.Shade / Shades:0.##}' transform='translate(0 .5)' d='");
            foreach ((int row, int column, _, _) in tint)
                html.Add($"M{column} {row}h1");
            html.Add($"'/>");
        }

        for (int cluster = 0; cluster < starts.Count - 1; cluster++)
        {
            double start = (double)bins * starts[cluster] / vertices, strip = bins / 60.0;
            double length = (double)bins * starts[cluster + 1] / vertices - start;
            html.Add($"<path fill='{Html.Colour(cluster)}' d='M{start:0.###} {-1.6 * strip:0.###}h{length:0.###}v{strip:0.###}H{start:0.###}zM{-1.6 * strip:0.###} {start:0.###}v{length:0.###}h{strip:0.###}V{start:0.###}z'/>");
        }

        html.Add($"<rect class='frame' width='{bins}' height='{bins}'/></g></svg><figcaption>Darker is stronger, grey is between clusters.");
        html.Add($"{(bins < vertices ? $" About {Words.Count((vertices + bins / 2) / bins, "row")} a cell." : "")}</figcaption></figure>");
    }

    private static int ClusterAt(List<int> starts, int position) =>
        position >= starts[^1] ? -1 : starts.Count(start => start <= position) - 1;
}
