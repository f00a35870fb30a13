using System.Globalization;

namespace SymNmf.Cli.Tests;

public sealed class BeyondLabelsTests : ToolTest
{
    /// <summary>Cliques a0–a7 and b0–b7, and a vertex that is linked to six of each.</summary>
    private string Bridged() => Write("bridged.edges", string.Concat(
        from side in "ab"
        from vertex in Enumerable.Range(0, 8)
        from other in Enumerable.Range(0, vertex).Select(other => $"{side}{other}").Concat(vertex < 6 ? ["=both"] : [])
        select $"{side}{vertex} {other}\n"));

    [Fact]
    public void A_vertex_between_two_cliques_is_shared()
    {
        ToolRun run = Run("cluster", Bridged(), "-k 2 --json --memberships", Place("shares.csv"));
        string[][] lines = [.. File.ReadLines(Place("shares.csv")).Select(line => line.Split(','))];

        Assert.Equal(1, run.Number("overlapping"));
        Assert.Equal(["vertex", "cluster", "share"], lines[0]);
        Assert.Equal(16, lines.Count(line => line[2] == "1"));
        Assert.All(lines.Where(line => line[0] == "'=both"), line =>
            Assert.Equal(0.5, JsonElement.Parse(line[2]).GetDouble(), 0.06));
        Assert.Equal(19, lines.Length);
        Assert.Equal(0, Run("cluster", Bridged(), "-k 2 --json --overlap-threshold 0.95 --memberships", Place("x.csv"))
            .Number("overlapping"));

        // The file is also a form of --truth.
        Assert.Equal(1, Run("cluster", Bridged(), "-k 2 --json --truth", Place("shares.csv")).Number("bestMatchF1"));
    }

    [Fact]
    public void Overlapping_truth_gives_F1_in_place_of_ARI()
    {
        string communities = Write("groups.txt", "a0 a1 a2 a3 a4 a5 a6 a7 =both\nb0 b1 b2 b3 =both\n");
        ToolRun run = Run("cluster", Bridged(), "-k 2 --json --truth", communities);
        Assert.Equal((1 + 2.0 * 5 / (5 + 9)) / 2, run.Number("bestMatchF1"), 1e-12);
        Assert.False(run.Json.TryGetProperty("ari", out _));

        string matrix = Write("groups.npy", 12, 3, (vertex, group) => group == 2 || vertex / 6 == group ? 1 : 0);
        Assert.Equal((1 + (2 + 2.0 / 3) / 3) / 2, Run("cluster", Cliques(2, 6), "-k 2 --json --truth", matrix)
            .Number("bestMatchF1"), 1e-12);
    }

    [Fact]
    public void The_tree_is_a_linkage_matrix()
    {
        // Four cliques of 5, with volumes of 21. The first is linked to the third, and the second to the fourth.
        int[] labels = Run("cluster", Cliques(4, 5, 0, "11 1 1", "16 6 1"), "-k 4 --tree", Place("tree.csv")).Clusters;
        string[][] rows = [.. File.ReadLines(Place("tree.csv")).Select(line => line.Split(','))];

        Assert.Equal(["left", "right", "height", "clusters"], rows[0]);
        Assert.Contains(
            rows[1..3], row => row[..2].Order().SequenceEqual(new[] { $"{labels[0]}", $"{labels[10]}" }.Order()));
        Assert.All(rows[1..3], row => Assert.Equal(5.25 / 6.25, JsonElement.Parse(row[2]).GetDouble(), 1e-6));
        Assert.Equal(["4", "5", "1", "4"], rows[3]);
    }

    [Theory]
    [InlineData("graph")]
    [InlineData("joint")]
    public void Features_are_matched_by_id_and_place_vertices_without_edges(string method)
    {
        IEnumerable<string> ids =
            ["b9", "a9", .. Enumerable.Range(0, 16).Select(index => $"{"ba"[index % 2]}{7 - index / 2}")];
        string table = Write("words.csv", "id,ant,apple,bee,bean\n" + string.Concat(ids.Select((id, row) =>
            id[0] == 'a' ? $"{id},{1 + row % 5},{1 + row % 3},0,0\n" : $"{id},0,0,{1 + row % 5},{1 + row % 3}\n")));
        ToolRun run =
            Run("cluster", Bridged(), $"-k 2 --feature-kind counts --feature-method {method} --features", table);
        Dictionary<string, string> clusters = run.Rows.ToDictionary(row => row[0], row => row[1]);

        Assert.Equal(19, clusters.Count);
        Assert.NotEqual(clusters["a0"], clusters["b0"]);
        Assert.Equal((clusters["a0"], clusters["b0"]), (clusters["a9"], clusters["b9"]));
        Assert.Contains("2 rows of features, such as 'b9', had no edges", run.Error);
        Assert.Contains("No features for 1 vertex", run.Error);
        Assert.Matches($"terms +{clusters["a0"]}: a(nt|pple), a(nt|pple)", run.Error);
    }

    [Fact]
    public void Features_without_ids_go_by_order_or_by_vertex_number()
    {
        string points =
            Write("points.npy", 14, 2, (row, column) => (row is < 6 or 13 ? 0 : 9) + Math.Sin(row * (column + 1.3)));
        string edges = Write("x.edges", string.Join('\n', CliqueEdges(2, 6).Reverse().Select(edge => string.Join(' ',
            edge.Split(' ').Select(id => int.Parse(id, CultureInfo.InvariantCulture) - 1)))));
        foreach (string graph in (string[])[Cliques(2, 6, isolated: 2), edges])
        {
            int[] labels = Run("cluster", graph, "-k 2 --feature-weight 0.4 --features", points).Clusters;
            Assert.Equal([labels[6], labels[0]], labels[12..]);
            Assert.NotEqual(labels[0], labels[6]);
        }

        Run("cluster", Cliques(2, 6), "-k 2 --features", points).Refuses(1, "14 rows have no ids", "12 vertices");
        Run("cluster", Bridged(), "-k 2 --features", points).Refuses(1, "have no ids");
        Run("cluster", Bridged(), "-k 2 --features", Write("ids.csv", "id,x\np,0.5\nq,1.5\n"))
            .Refuses(1, "'p'", "not vertices");
        Run("cluster", points, "-k 2 --features", points).Refuses(2, "goes with a graph");
    }

    [Theory]
    [InlineData("--overlap-threshold 0.5", "no effect")]
    [InlineData("--overlap-threshold 2 --memberships x.csv", "at most 1")]
    [InlineData("--feature-weight 0.5", "--features FILE")]
    [InlineData("--features f.csv --feature-weight 2", "from 0 to 1")]
    [InlineData("--features f.csv --init h.npy", "own start")]
    [InlineData("--features f.csv --feature-method joint --update mu", "hals and bpp")]
    [InlineData("--features f.csv --similarity hypergraph", "graph of neighbours")]
    [InlineData("--features f.csv --tree f.csv", "both use")]
    [InlineData("--tree x.csv --memberships x.csv", "both use")]
    [InlineData("--tree x.npy", "plain CSV")]
    [InlineData("--tree -", "standard output")]
    public void What_cannot_be_combined_is_refused_before_reading(string flags, string reason) =>
        Run("cluster", Place("absent.edges"), "-k 2 " + flags).Refuses(2, reason);

    [Theory]
    [InlineData("--tree")]
    [InlineData("--memberships")]
    [InlineData("--features")]
    public void What_needs_the_whole_graph_is_refused_under_mpi(string flag)
    {
        var terminal = new Terminal(() => Stream.Null, Stream.Null, TextWriter.Null, IsInteractive: false);
        Parsing.Arguments given =
            Parsing.CommandLine.Parse(["cluster", "x.mtx", "-k", "2", "--mpi", flag, "y.csv"], terminal)!;
        Assert.Contains("--mpi", Assert.Throws<ToolException>(() => Parsing.SettingsReader.Read(given)).Message);
    }
}
