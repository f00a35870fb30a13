using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>The top of the tree, on its side, with as many rows as can be read.</summary>
internal static class TreeChart
{
    private const int MostRows = 24;
    private const int Root = 14;
    private const int Tips = 270;

    public static void Draw(Html html, Branch root)
    {
        // The branch with the most vertices is opened next, so that the rows are of like size.
        HashSet<Branch> rows = [root];
        while (rows.Count < MostRows && rows.Where(row => row.Parts is not null).MaxBy(row => row.Vertices) is { } widest)
        {
            rows.Remove(widest);
            rows.UnionWith([widest.Parts!.Value.Larger, widest.Parts.Value.Smaller]);
        }

        double step = (double)(Axis.Bottom - Axis.Top) / rows.Count, next = Axis.Top + step / 2;
        double tallest = Math.Max(Math.Ceiling(10 * root.Height) / 10, 0.1);
        double Place(double height) => Tips - (Tips - Root) * height / tallest;
        html.Add($"<figure><h2>Tree</h2><svg viewBox='0 0 {Axis.Width} {Axis.Height}' role='img' aria-label='How the clusters nest'>");
        foreach (double mark in (double[])[0, tallest / 2, tallest])
        {
            html.Add($"<path class='rule' d='M{Place(mark):0.#} {Axis.Top}V{Axis.Bottom}'/>");
            html.Add($"<text x='{Place(mark):0.#}' y='{Axis.Bottom + 17}' text-anchor='middle'>{mark:0.##}</text>");
        }

        html.Add($"<text x='{(Root + Tips) / 2}' y='{Axis.Height - 6}' text-anchor='middle'>height</text>");
        Visit(root);
        html.Add($"</svg><figcaption>Branches that join under 0.5 have more links than chance would give; at 1 they have none.");
        html.Add($"{(rows.Count < root.Clusters ? " A wedge is a branch of several clusters, in the colour of its largest." : "")}");
        html.Add($"</figcaption></figure>");

        double Visit(Branch branch)
        {
            if (rows.Contains(branch))
            {
                DrawRow(html, branch, Place(branch.Height), next);
                return (next += step) - step;
            }

            (Branch larger, Branch smaller) = branch.Parts!.Value;
            double top = Visit(larger), bottom = Visit(smaller);
            html.Add($"<path class='twig' d='M{Place(larger.Height):0.#} {top:0.#}H{Place(branch.Height):0.#}");
            html.Add($"V{bottom:0.#}H{Place(smaller.Height):0.#}'/>");
            return (top + bottom) / 2;
        }
    }

    private static void DrawRow(Html html, Branch branch, double x, double y)
    {
        string colour = Html.Colour(branch.Cluster);
        if (branch.Parts is null)
            html.Add($"<circle cx='{Tips + 4}' cy='{y:0.#}' r='5' fill='{colour}'/>");
        else
            html.Add($"<path fill='{colour}' opacity='.8' d='M{x:0.#} {y:0.#}L{Tips + 8} {y - 6:0.#}v12z'/>");
        string name = branch.Parts is null ? $"cluster {Words.Number(branch.Cluster, "0")}" : Words.Count(branch.Clusters, "cluster");
        html.Add($"<text class='strong' x='{Tips + 16}' y='{y + 4:0.#}'>{name}</text>");
        html.Add($"<text x='{Axis.Width - 4}' y='{y + 4:0.#}' text-anchor='end'>{branch.Vertices:N0}</text>");
    }
}
