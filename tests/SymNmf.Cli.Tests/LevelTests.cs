namespace SymNmf.Cli.Tests;

/// <summary>The natural levels of <c>-k auto</c>.</summary>
public sealed class LevelTests : ToolTest
{
    private const int Vertices = 360, Small = 30, Large = 120;

    [Fact]
    public void Groups_within_groups_are_two_levels_in_every_output()
    {
        ToolRun run = Run(
            "cluster", Nested(), "-k auto --json -o", Place("labels.csv"), "--levels", Place("levels.csv"),
            "--report", Place("report.html"));
        int[] counts = [.. run.Json.GetProperty("levels").EnumerateArray().Select(count => count.GetInt32())];
        Dictionary<string, string[]> columns = Columns(Place("levels.csv"));

        Assert.Equal([3, 12], counts);
        Assert.Equal(["vertex", "k3", "k12"], columns.Keys);
        Assert.Equal(Columns(Place("labels.csv"))["vertex"], columns["vertex"]);
        Assert.Equal(Columns(Place("labels.csv"))["cluster"], columns[$"k{run.Number("rank")}"]);
        AssertGroupsOf(Large, columns["k3"]);
        AssertGroupsOf(Small, columns["k12"]);
        Assert.Contains("levels    3 and 12 clusters", run.Error);
        Assert.Contains("<b>3 and 12</b>natural levels", File.ReadAllText(Place("report.html")));
    }

    [Fact]
    public void Where_eigenvalues_choose_k_the_one_level_is_the_result()
    {
        ToolRun run = Run("cluster", Corpus(), "-k auto --similarity hypergraph --levels", Place("levels.csv"));
        Assert.Equal(run.Rows.Select(row => row[1]), Columns(Place("levels.csv"))["k3"]);
    }

    [Fact]
    public void Names_are_quoted_as_in_the_labels()
    {
        string edges = Write("edges.csv", "source,target\n\"a,b\",=c\n=c,d\nd,\"a,b\"\ne,f\nf,g\ng,e\n");
        Run("cluster", edges, "-k auto --levels", Place("levels.csv")).Succeed();
        string[] lines = File.ReadAllLines(Place("levels.csv"));
        Assert.Contains(lines, line => line.StartsWith("\"a,b\",", StringComparison.Ordinal));
        Assert.Contains(lines, line => line.StartsWith("'=c,", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("-k 4", "levels.csv", "without -k auto")]
    [InlineData("-k auto --update hals", "levels.csv", "default method")]
    [InlineData("-k auto", "levels.npy", "plain CSV")]
    [InlineData("-k auto", "-", "standard output")]
    public void Levels_that_cannot_be_written_are_refused(string flags, string name, string words) =>
        Run("cluster", Sample, flags, "--levels", name == "-" ? name : Place(name)).Refuses(2, "--levels", words);

    private static void AssertGroupsOf(int size, string[] labels)
    {
        Assert.All(labels.Chunk(size), group => Assert.Single(group.Distinct()));
        Assert.Equal(Vertices / size, labels.Distinct().Count());
    }

    private static Dictionary<string, string[]> Columns(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return rows[0].Index().ToDictionary(
            column => column.Item, column => rows[1..].Select(row => row[column.Index]).ToArray());
    }

    private string Nested() => RandomGraph(Vertices, (one, other) =>
        one / Small == other / Small ? 0.8 : one / Large == other / Large ? 0.08 : 0.002);
}
