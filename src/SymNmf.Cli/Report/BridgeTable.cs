using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Report;

/// <summary>The vertices in several clusters that have the most weight outside their own.</summary>
internal sealed record BridgeTable(int Count, IReadOnlyList<(string Name, Portion[] Shares)> Leaders)
{
    private const int MostRows = 12;

    public static BridgeTable Find<T>(CsrMatrix<T> memberships, SymmetricOperator<T> graph, Func<int, string> name)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] bridges = [.. Enumerable.Range(0, graph.Size).Where(vertex => memberships.RowColumns(vertex).Length > 1)];
        T[] ones = new T[graph.Size], degrees = new T[graph.Size];
        Array.Fill(ones, T.One);
        graph.Multiply(new(ones, graph.Size, 1), new(degrees, graph.Size, 1));
        Portion[] Shares(int vertex) =>
        [
            .. memberships.RowColumns(vertex).ToArray()
                .Zip(memberships.RowValues(vertex).ToArray(), (cluster, share) =>
                    new Portion(cluster, double.CreateTruncating(share)))
                .OrderByDescending(portion => portion.Share),
        ];
        double Outside(int vertex) => double.CreateTruncating(degrees[vertex]) * (1 - Shares(vertex)[0].Share);
        return new(bridges.Length,
            [.. bridges.OrderByDescending(Outside).Take(MostRows).Select(vertex => (name(vertex), Shares(vertex)))]);
    }

    public void Draw(Html html)
    {
        html.Add($"<section id='bridges'><h2>Bridges</h2>");
        PortionTable.Draw(html, "Vertex", Leaders);
        html.Add(
            $"<p class='hint'>{Words.Count(Count, "vertex belongs", "vertices belong")} to more than one cluster.");
        html.Add($"{(Count > Leaders.Count ? " These have the most weight outside their own." : "")}</p></section>\n");
    }
}
