namespace SymNmf.Cli.Report;

/// <summary>
/// The graph laid out in the plane, coloured by cluster, with the largest clusters named where there is room.
/// </summary>
internal static class MapChart
{
    private const int MostNames = 24;
    private const int Margin = 14;

    public static void Draw(Html html, ScatterPoint[] points, Outline outline, int vertices)
    {
        Func<double, double> across = Scale(points.Select(point => point.X), Axis.Width);
        Func<double, double> down = Scale(points.Select(point => point.Y), Axis.Height);
        ScatterPoint[] pixels =
            Array.ConvertAll(
                points, point => new ScatterPoint(across(point.X), down(point.Y), outline.Shown(point.Cluster)));
        Axis.OpenFigure(html, "Map", "A map of the clusters");
        ScatterChart.DrawDots(html, pixels);

        var groups = pixels.Where(point => point.Cluster >= 0).GroupBy(point => point.Cluster);
        List<(double X, double Y)> named = [];
        foreach (var members in groups.OrderByDescending(group => group.Count()).Take(MostNames))
        {
            double x = Quantile(members.Select(point => point.X), 0.5);
            double y = Quantile(members.Select(point => point.Y), 0.5);
            if (named.Exists(other => Math.Abs(other.X - x) < 26 && Math.Abs(other.Y - y) < 18))
                continue;
            named.Add((x, y));
            string name = outline.Name(members.Key);
            html.Add($"<text class='tag' x='{x:0.#}' y='{y + 5:0.#}' text-anchor='middle'>{name}</text>");
        }

        html.Add($"</svg><figcaption>{points.Length:N0} of {vertices:N0} vertices, near those they are linked to");
        html.Add($"{(outline.StandsIn ? ", coloured by branch of the tree" : "")}. ");
        html.Add($"Long distances and areas mean little.</figcaption></figure>");
    }

    /// <summary>A few far points would shrink all else, so the outermost are drawn at the edge.</summary>
    private static Func<double, double> Scale(IEnumerable<double> values, int length)
    {
        double low = Quantile(values, 0.002), span = Quantile(values, 0.998) - low;
        return value => span > 0
            ? Margin + (length - 2 * Margin) * Math.Clamp((value - low) / span, -0.02, 1.02)
            : length / 2.0;
    }

    private static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)(share * sorted.Length)];
    }
}
