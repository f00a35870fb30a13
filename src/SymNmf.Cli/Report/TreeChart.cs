using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>The top of the tree, on its side, with as many rows as can be read.</summary>
internal static class TreeChart
{
    private const int Root = 20;
    private const int LowestJoin = 220;
    private const int Tips = 250;

    public static void Draw(Html html, Outline outline)
    {
        (Branch root, IReadOnlyList<Branch> rows) = (outline.Root, outline.Rows);
        double step = (double)(Axis.Bottom - Axis.Top) / rows.Count, next = Axis.Top + step / 2;

        // Well-separated clusters all join near 1, so the axis spans only the heights that are drawn.
        double Lowest(Branch branch) => branch.Parts is not var (larger, smaller) ? 1
            : rows.Contains(branch) ? branch.Height
            : Math.Min(Lowest(larger), Math.Min(Lowest(smaller), branch.Height));
        double low = Math.Min(Math.Floor(100 * Lowest(root)), 99) / 100;
        double high = Math.Max(Math.Ceiling(100 * root.Height) / 100, low + 0.01);
        double Place(double height) => LowestJoin - (LowestJoin - Root) * (height - low) / (high - low);
        double Start(Branch branch) => branch.Parts is null ? Tips : Place(branch.Height);
        Axis.OpenFigure(html, "Tree", "How the clusters nest");
        foreach (double mark in (double[])[low, (low + high) / 2, high])
        {
            html.Add($"<path class='rule' d='M{Place(mark):0.#} {Axis.Top}V{Axis.Bottom}'/>");
            html.Add($"<text x='{Place(mark):0.#}' y='{Axis.Bottom + 17}' text-anchor='middle'>{mark:0.###}</text>");
        }

        html.Add($"<text x='{(Root + Tips) / 2}' y='{Axis.Height - 6}' text-anchor='middle'>height</text>");
        Visit(root);
        html.Add($"</svg><figcaption>Branches that join under 0.5 have more links than chance would give; ");
        html.Add($"at 1 they have none. {(rows.Count < root.Clusters ? "A wedge is several clusters. " : "")}");
        html.Add($"On the right, the vertices.</figcaption></figure>");

        double Visit(Branch branch)
        {
            if (rows.Contains(branch))
            {
                DrawRow(html, outline, branch, Start(branch), next);
                return (next += step) - step;
            }

            (Branch larger, Branch smaller) = branch.Parts!.Value;
            double top = Visit(larger), bottom = Visit(smaller);
            html.Add($"<path class='twig' d='M{Start(larger):0.#} {top:0.#}H{Place(branch.Height):0.#}");
            html.Add($"V{bottom:0.#}H{Start(smaller):0.#}'/>");
            return (top + bottom) / 2;
        }
    }

    private static void DrawRow(Html html, Outline outline, Branch branch, double x, double y)
    {
        int shown = outline.Shown(branch.Cluster);
        string colour = Html.Colour(shown);
        if (branch.Parts is null)
            html.Add($"<circle cx='{Tips + 4}' cy='{y:0.#}' r='5' fill='{colour}'/>");
        else
            html.Add($"<path fill='{colour}' opacity='.8' d='M{x:0.#} {y:0.#}L{Tips + 8} {y - 6:0.#}v12z'/>");
        string name = (outline.StandsIn ? outline.Name(shown) + ": " : "") + (branch.Parts is null
            ? $"cluster {Words.Number(branch.Cluster, "0")}"
            : Words.Count(branch.Clusters, "cluster"));
        html.Add($"<text class='strong' x='{Tips + 16}' y='{y + 4:0.#}'>{name}</text>");
        html.Add($"<text x='{Axis.Width - 4}' y='{y + 4:0.#}' text-anchor='end'>{branch.Vertices:N0}</text>");
    }
}
