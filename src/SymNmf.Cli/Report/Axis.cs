using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>Maps values to pixels, and chooses round values to mark. A logarithmic axis holds exponents.</summary>
internal sealed record Axis(double Low, double High, double From, double To, string Title, bool IsLogarithmic = false)
{
    public const int Width = 480;
    public const int Height = 440;
    public const int Left = 100;
    public const int Right = Width - 16;
    public const int Top = 10;
    public const int Bottom = Height - 44;

    public double Place(double value) => From + (value - Low) / (High - Low) * (To - From);

    /// <summary>Opens a figure and its picture, which has no axes.</summary>
    public static void OpenFigure(Html html, string title, string description) =>
        html.Add($"<figure><h2>{title}</h2><svg viewBox='0 0 {Width} {Height}' role='img' aria-label='{description}'>");

    /// <summary>Opens the picture, and draws its grid and the labels of both axes.</summary>
    public static void OpenChart(Html html, string description, Axis x, Axis y)
    {
        html.Add($"<svg viewBox='0 0 {Width} {Height}' role='img' aria-label='{description}'>");
        foreach ((double value, string label) in x.Ticks())
            html.Add($"<path class='rule' d='M{x.Place(value):0.#} {Top}V{Bottom}'/><text x='{x.Place(value):0.#}' y='{Bottom + 17}' text-anchor='middle'>{label}</text>");
        foreach ((double value, string label) in y.Ticks())
            html.Add($"<path class='rule' d='M{Left} {y.Place(value):0.#}H{Right}'/><text x='{Left - 7}' y='{y.Place(value) + 4:0.#}' text-anchor='end'>{label}</text>");
        html.Add($"<path class='frame' d='M{Left} {Top}V{Bottom}H{Right}'/><text x='{(Left + Right) / 2}' y='{Height - 6}' text-anchor='middle'>{x.Title}</text>");
        html.Add(
            $"<text transform='translate(12 {(Top + Bottom) / 2}) rotate(-90)' text-anchor='middle'>{y.Title}</text>");
    }

    private IEnumerable<(double Value, string Label)> Ticks()
    {
        double rough = (High - Low) / 5, power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = IsLogarithmic ? Math.Max(1, Math.Round(rough)) : power * (rough / power) switch { < 1.5 => 1, < 3.5 => 2, < 7.5 => 5, _ => 10 };
        string format = step is < 1e-6 or > 1e5 ? "0.#####e0" : "F" + (int)Math.Max(0, -Math.Floor(Math.Log10(step) + 1e-9));
        for (int index = 0; index < 12 && (Math.Ceiling(Low / step) + index) * step is var value && value <= High; index++)
            yield return (value, IsLogarithmic ? Words.Number(Math.Pow(10, value), value < -4 ? "0e0" : "G6") : Words.Number(value + 0.0, format));
    }
}
