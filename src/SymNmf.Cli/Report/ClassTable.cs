using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>For the largest known classes, which clusters their members went to.</summary>
internal sealed record ClassTable(int Count, IReadOnlyList<(string Name, Portion[] Shares)> Largest)
{
    private const int MostRows = 30;

    public static ClassTable Find(KnownLabels truth, int[] labels)
    {
        CsrMatrix<double> members = truth.Groups.Transpose();
        (string, Portion[]) Row(int group)
        {
            int[] vertices = members.RowColumns(group).ToArray();
            IEnumerable<Portion> shares = vertices.CountBy(vertex => labels[vertex])
                .Select(count => new Portion(count.Key, (double)count.Value / vertices.Length));
            string name = $"{ClusterTable.Shorten(truth.ClassNames[group])} ({Words.Number(vertices.Length, "N0")})";
            return (name, [.. shares.OrderByDescending(portion => portion.Share)]);
        }

        IEnumerable<int> bySize =
            Enumerable.Range(0, members.Rows).OrderByDescending(group => members.RowColumns(group).Length);
        return new(members.Rows, [.. bySize.Take(MostRows).Select(Row)]);
    }

    public void Draw(Html html)
    {
        html.Add($"<section id='classes'><h2>Where the known classes went</h2>");
        PortionTable.Draw(html, "Class (size)", Largest);
        if (Count > Largest.Count)
            html.Add($"<p class='hint'>The {Largest.Count} largest of {Count:N0} classes.</p>");
        html.Add($"</section>\n");
    }
}
