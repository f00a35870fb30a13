namespace SymNmf.Cli.Report;

/// <summary>Two-dimensional points, coloured by cluster.</summary>
internal static class ScatterChart
{
    public static void Draw(Html html, Scatter scatter, int vertices)
    {
        const double Width = Axis.Right - Axis.Left, Height = Axis.Bottom - Axis.Top;
        ScatterPoint[] points = scatter.Points;
        double left = points.Min(point => point.X), right = points.Max(point => point.X), bottom = points.Min(point => point.Y), top = points.Max(point => point.Y);

        // One scale serves both axes, since the graph was built from distances.
        double perPixel = 1.08 * Math.Max((right - left) / Width, (top - bottom) / Height) is > 0 and var span ? span : Math.Max(1, Math.Abs(left) + Math.Abs(top)) / Width;
        var x = new Axis((left + right - perPixel * Width) / 2, (left + right + perPixel * Width) / 2, Axis.Left, Axis.Right, scatter.XName);
        var y = new Axis((bottom + top - perPixel * Height) / 2, (bottom + top + perPixel * Height) / 2, Axis.Bottom, Axis.Top, scatter.YName);
        html.Add($"<figure><h2>Points</h2>");
        Axis.OpenChart(html, "The points, coloured by cluster", x, y);
        DrawDots(html, Array.ConvertAll(points, point => point with { X = x.Place(point.X), Y = y.Place(point.Y) }));
        html.Add($"</svg><figcaption>{points.Length:N0} of {vertices:N0} points, coloured by cluster.");
        html.Add($"</figcaption></figure>");
    }

    /// <summary>The coordinates are pixels.</summary>
    public static void DrawDots(Html html, ScatterPoint[] points)
    {
        double width = points.Length > 1000 ? 3.5 : 6;
        foreach (IGrouping<int, ScatterPoint> cluster in points.GroupBy(point => point.Cluster))
        {
            html.Add($"<path class='dots' stroke='{Html.Colour(cluster.Key)}' stroke-width='{width}' d='");
            foreach (ScatterPoint point in cluster)
                html.Add($"M{point.X:0.#} {point.Y:0.#}h0");
            html.Add($"'/>");
        }
    }
}
