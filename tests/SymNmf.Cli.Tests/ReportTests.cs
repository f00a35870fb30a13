using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace SymNmf.Cli.Tests;

public sealed partial class ReportTests : ToolTest
{
    [Fact]
    public void Ids_terms_and_paths_stay_text()
    {
        string page = Report(Write("a&b.edges", "<b>x =1+1\n</style><script> '{0}\n"), "-k 2");
        Assert.Contains("&lt;b&gt;x", page);
        Assert.Contains("&#39;{0}", page);
        Assert.Contains("a&amp;b.edges", page);
        Assert.DoesNotContain("<b>x", page);
        Assert.DoesNotContain("<script", page);

        page = Report(Corpus(), "-k 3 --as counts --terms", Write("terms.txt", string.Join('\n', Enumerable.Range(0, 45).Select(term => $"<u>{term}"))));
        Assert.Contains("&lt;u&gt;", page);
        Assert.DoesNotContain("<u>", page);
    }

    [Theory]
    [InlineData("-k 4")]
    [InlineData("-k 1")]
    [InlineData("-k 30 --restarts 2 --sketch lai --max-iter 20")]
    [InlineData("-k 4 --max-iter 0")]
    [InlineData("-k 4 --time-limit 0")]
    public void The_page_fetches_nothing_and_its_pictures_are_well_formed(string flags)
    {
        string page = Report(Sample, flags);
        Assert.DoesNotMatch(@"src=|href=|url\(|@import|NaN|Infinity|∞", page);
        Assert.NotEmpty(Pictures(page));
        Assert.Contains("Convergence", page);
    }

    [Fact]
    public void Two_dimensional_points_are_each_drawn_once()
    {
        string page = Report(Write("points.npy", 90, 2, (row, column) => row % 3 * 10 + Math.Sin(row * (column + 1.3))), "-k 3");
        XElement[] dots = [.. Pictures(page)[0].Elements("path").Where(path => (string?)path.Attribute("class") == "dots")];
        Assert.Equal([30, 30, 30], dots.Select(path => path.Attribute("d")!.Value.Count(letter => letter == 'M')));
    }

    [Fact]
    public void The_map_keeps_each_cluster_together()
    {
        string page = Report(Write("points.npy", 300, 5, (row, column) =>
            (row % 3 == column ? 9 : 0) + Math.Sin(row * (column + 1.3))), "-k 3");
        (int Cluster, double X, double Y)[] dots =
        [
            .. Pictures(page)[0].Elements("path").SelectMany((path, cluster) =>
                path.Attribute("d")!.Value.Replace("h0", "").Split('M')[1..].Select(dot => dot.Split(' ')).Select(dot =>
                    (cluster, double.Parse(dot[0], null), double.Parse(dot[1], null)))),
        ];
        Assert.Equal(300, dots.Length);
        Assert.All(dots, dot =>
            Assert.Equal(dot.Cluster, dots.Where(other => other != dot)
                .MinBy(other => double.Hypot(other.X - dot.X, other.Y - dot.Y)).Cluster));
    }

    [Fact]
    public void Bridges_and_classes_are_listed_with_their_shares()
    {
        string graph = Cliques(2, 6, 1, [.. Enumerable.Range(1, 12).Select(vertex => $"13 {vertex} 1")]);
        string page =
            Report(graph, "-k 2 --truth", Write("truth.txt", "<x>\n<x>\n<x>\ny\ny\ny\n<x>\nz\nz\nz\nz\nz\nNA\n"));
        Assert.Matches(@"<td>13</td>.*<b>\d</b> 5\d%.*<b>\d</b> [45]\d%", page);
        Assert.Matches(@"<td>&lt;x&gt; \(4\)</td>.*<b>\d</b> 75%.*<b>\d</b> 25%", page);
        Assert.Contains("1 vertex belongs to more", page);
    }

    [Fact]
    public void The_strongest_member_in_the_labels_leads_its_row()
    {
        string page = Report(Sample, "-k 4");
        foreach (IGrouping<string, string[]> cluster in Run("cluster", Sample, "-k 4").Rows.GroupBy(row => row[1]))
            Assert.Contains($"<td class='list'>{cluster.MaxBy(row => JsonElement.Parse(row[2]).GetDouble())![0]}, ", page);
    }

    [Fact]
    public void A_large_graph_and_a_long_history_give_a_small_page()
    {
        var random = new Random(2);
        string path = Write("x.edges", string.Concat(Enumerable.Range(0, 150_000).Select(_ => $"{random.Next(30_000)} {random.Next(30_000)}\n")));
        Assert.InRange(Report(path, "-k 4 --init random --max-iter 3").Length, 10_000, 250_000);
        Assert.InRange(Report(Cliques(2, 3), "-k 2 --tol 0 --max-iter 30000").Length, 10_000, 250_000);
    }

    private static XElement[] Pictures(string page) => [.. Svg().Matches(page).Select(match => XElement.Parse(match.Value))];

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Svg();

    private string Report(string input, string flags, params string[] rest)
    {
        Run("cluster", input, flags, [.. rest, "--report", Place("report.html")]).Succeed();
        return File.ReadAllText(Place("report.html"));
    }
}
