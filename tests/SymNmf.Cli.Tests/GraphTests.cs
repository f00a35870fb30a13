namespace SymNmf.Cli.Tests;

/// <summary>Points, counts and directed matrices, and the measures of their clusters.</summary>
public sealed class GraphTests : ToolTest
{
    [Theory]
    [InlineData("points.csv", "points-knn.mtx", "--normalize none")]
    [InlineData("counts.mtx", "counts-edvw.mtx", "--as counts")]
    public void The_graph_matches_the_reference(string input, string expected, string flags)
    {
        Run("graph", Golden(input), flags + " -o", Place("x.mtx")).Succeed();
        AssertClose(Entries(Golden(expected)), Entries(Place("x.mtx")), 1e-9);
    }

    [Theory]
    [InlineData("--symmetrize max --normalize none", 3)]
    [InlineData("--symmetrize mean --normalize none", 2)]
    [InlineData("--symmetrize sum --normalize none", 4)]
    [InlineData("--symmetrize max", 1)]
    [InlineData("--symmetrize max --regularize 3", 0.25)]
    public void Each_step_of_building_gives_its_formula(string flags, double weight)
    {
        string written = Write("out.mtx", Run("graph", Write("x.mtx", General + "2 2 2\n1 2 1\n2 1 3\n"), flags).Succeed().Output);
        AssertClose([0, weight, weight, 0], Entries(written), 1e-15);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--similarity cosine --neighbors 4")]
    [InlineData("--similarity kernel")]
    public void Ten_identical_points_give_no_self_edge_and_no_nan(string flags)
    {
        string points = Write("points.npy", 30, 2, (row, column) => row < 10 ? 0.5 : 2 + Math.Sin(row * (column + 1.7)));
        Run("graph", points, flags + " -o", Place("x.npy")).Succeed();
        double[] x = Entries(Place("x.npy"));
        Assert.All(x, entry => Assert.InRange(entry, 0, 1));
        Assert.All(Enumerable.Range(0, 30), vertex => Assert.Equal(0, x[vertex * 31]));
        Assert.True(x[1] > 0);
    }

    [Fact]
    public void The_number_of_neighbours_reaches_the_graph()
    {
        string points = Write("points.npy", 8, 1, (row, _) => 0.5 + row * row);
        Assert.Equal((14, 56), (Run("graph", points, "--neighbors 1 --json").Number("graphNonzeros"), Run("graph", points, "--neighbors 7 --json").Number("graphNonzeros")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--normalize ncut --regularize 0.1")]
    public void Documents_fall_into_topics_and_an_empty_one_is_labelled_minus_one(string flags)
    {
        int[] clusters = Run("cluster", Corpus(empty: 1), "-k 3 --as counts " + flags).Clusters;
        Assert.Equal(-1, clusters[60]);
        Assert.Equal([0, 1, 2], clusters[..60].Chunk(20).Select(topic => topic.Distinct().Single()).Order());
    }

    [Fact]
    public void Top_terms_come_from_each_clusters_own_topic()
    {
        string terms = Write("terms.txt", string.Join('\n', Enumerable.Range(0, 45).Select(term => $"{"abc"[term / 15]}{term}")));
        JsonElement topTerms = Run("cluster", Corpus(), "-k 3 --as counts --json --terms", terms).Json.GetProperty("topTerms");
        Assert.Equal("abc", string.Concat(topTerms.EnumerateArray().Select(words => words.EnumerateArray().Select(word => word.GetString()![0]).Distinct().Single()).Order()));
    }

    [Fact]
    public void An_ambiguous_kind_is_a_warning_that_names_the_flag()
    {
        ToolRun run = Run("cluster", Corpus(), "-k 3 --json --quiet");
        Assert.Equal(("counts", "ambiguousKind"), (run.Text("kind"), run.WarningCodes[0]));
        Assert.Contains("--as counts or --as points", run.Error);
    }

    [Fact]
    public void Counts_refuse_what_they_cannot_do_in_the_tools_terms()
    {
        Run("cluster", Corpus(), "-k 3 --as counts --sketch lvs").Refuses(2, "--sketch lai");
        Run("cluster", Corpus(), "-k 3 --as counts --update hals --regularize 1").Refuses(2, "--normalize ncut");
        Run("cluster", Write("x.mtx", General + "2 3 2\n1 1 1\n2 3 -1\n"), "-k 1 --as counts").Refuses(1, "entry (2, 3) is -1", "--as points");
    }

    [Fact]
    public void Measures_have_their_values_by_hand_on_two_joined_triangles()
    {
        ToolRun run = Run("cluster", Cliques(2, 3, 0, "4 3 1"), "-k 2 --json --truth", Write("truth.txt", "a\na\nb\nb\nc\nc\n"));

        // Pairs together: 2 in both, 6 in the clusters and 3 in the classes, of 15. One edge leaves a volume of 7, twice.
        Assert.Equal((2 - 1.2) / (4.5 - 1.2), run.Number("ari"), 1e-12);
        Assert.Equal(2.0 / 3 * Math.Log(2) / (Math.Log(6) / 2), run.Number("nmi"), 1e-12);
        Assert.Equal(2.0 / 7, run.Number("normalizedCut"), 1e-12);
    }

    [Fact]
    public void Vertices_without_a_known_label_are_left_out_of_the_score()
    {
        ToolRun run = Run("cluster", Cliques(2, 4), "-k 2 --json --truth", Write("truth.csv", "id,label\n8,b\n1,a\n2,a\n3,a\n6,b\n7,b\n"));
        Assert.Equal(1, run.Number("ari"), 1e-12);
        Assert.Contains("2 of the 8 vertices have no label", run.Error);
    }
}
