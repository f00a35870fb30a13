namespace SymNmf.Cli.Tests;

/// <summary>
/// Files as R, pandas, Gephi, Cytoscape and NetworkX write them. Most hold one graph, or one set of points.
/// </summary>
public sealed class ExportedFileTests : ToolTest
{
    private static readonly string Truth = Fault("clean-points-truth.txt");

    [Theory]
    [InlineData("datetime-column.csv", "", 486)]
    [InlineData("word-and-digit-column.csv", "", 2390)]
    [InlineData("r-write-table-edges.txt", "", 486)]
    [InlineData("r-write-csv-v1-v2.csv", "", 486)]
    [InlineData("r-write-csv-v1-v2.csv", "--as edges", 486)]
    [InlineData("pandas-index-named-ends.csv", "", 2390)]
    [InlineData("pandas-index-no-names.csv", "", 486)]
    [InlineData("r-write-csv-names.csv", "--as edges", 486)]
    [InlineData("edges-weight-time.csv", "", 2390)]
    [InlineData("named-ends-two-numbers.csv", "", 2390)]
    [InlineData("commented-header.csv", "", 2390)]
    [InlineData("size-line.txt", "", 486)]
    [InlineData("cytoscape.sif", "", 486)]
    [InlineData("time-first.csv", "--as edges", 486)]
    [InlineData("unix-time-as-weight.txt", "", 486)]
    [InlineData("hashtag-ids.csv", "", 486)]
    [InlineData("float-ids.csv", "", 486)]
    [InlineData("na-end.csv", "--missing drop", 468)]
    [InlineData("edge-index.npy", "--as edges", 486)]
    [InlineData("pajek.net", "", 486)]
    [InlineData("graph.gml", "", 486)]
    [InlineData("graph.graphml", "", 486)]
    [InlineData("metis.graph", "", 486)]
    public void The_graph_is_read_without_a_doubt(string name, string flags, double sum)
    {
        ToolRun run = Run("info", Fault(name), "--json " + flags);
        Assert.Equal(("edges", 60, Math.Min(sum, 486), sum),
            (run.Text("kind"), run.Number("rows"), run.Number("nonzeros"), run.Number("sum")));
        Assert.Empty(run.WarningCodes);
    }

    [Theory]
    [InlineData("customer-id.csv", "")]
    [InlineData("index-without-header.csv", "ambiguousColumns")]
    [InlineData("numeric-label-column.csv", "")]
    [InlineData("svmlight.svm", "")]
    [InlineData("year-header.csv", "")]
    [InlineData("pandas-header-integer-points.csv", "ambiguousHeader")]
    [InlineData("node2vec.emb", "")]
    public void The_points_have_their_four_coordinates_and_no_more(string name, string warning)
    {
        ToolRun run = Run("cluster", Fault(name), "-k 3 --json --truth", Truth);
        Assert.Equal(
            ("points", 60, 4, 1), (run.Text("kind"), run.Number("rows"), run.Number("columns"), run.Number("ari")));
        Assert.Equal(warning, string.Join(' ', run.WarningCodes));
    }

    [Theory]
    [InlineData("ratings.csv", "", "counts 30 24 180")]
    [InlineData("ratings.csv", "--transpose", "counts 24 30 180")]
    [InlineData("user-item.csv", "--as edges", "edges 54 54 360")]
    [InlineData("pandas-header-adjacency.csv", "", "matrix 60 60 486")]
    [InlineData("tuple-ids.txt", "", "edges 25 25 80")]
    [InlineData("terms-source-and-target.csv", "", "counts 60 90 713")]
    [InlineData("10x-matrix.mtx", "--transpose", "counts 60 90 713")]
    [InlineData("rgb-pixels.csv", "--as points", "points 600 3 1800")]
    public void The_kind_and_the_shape_are_those_meant(string name, string flags, string expected)
    {
        ToolRun run = Run("info", Fault(name), "--json " + flags);
        Assert.Equal(
            expected, $"{run.Text("kind")} {run.Number("rows")} {run.Number("columns")} {run.Number("nonzeros")}");
    }

    [Theory]
    [InlineData("cosine-distances.csv", "possibleDistances", "--as distances")]
    [InlineData("euclidean-distances.csv", "possibleDistances", "--as distances")]
    [InlineData("distance-column.csv", "possibleDistances", "larger means more alike")]
    [InlineData("na-end.csv", "missingValues", "9 edges were left out")]
    [InlineData("rgb-pixels.csv", "ambiguousKind", "--as points")]
    [InlineData("small-integer-points.csv", "ambiguousKind", "--as points")]
    [InlineData("10x-matrix.mtx", "possiblyTransposed", "Cell Ranger")]
    [InlineData("neighbour-indices.csv", "ambiguousKind", "--as neighbors")]
    public void A_doubt_is_a_warning_that_quiet_does_not_hide(string name, string code, string words)
    {
        Assert.Contains(code, Run("info", Fault(name), "--json").WarningCodes);
        Assert.Contains(words, Run("cluster", Fault(name), "-k 3 --quiet").Succeed().Error);
    }

    [Theory]
    [InlineData("cosine-distances.csv", "distances")]
    [InlineData("euclidean-distances.csv", "distances")]
    [InlineData("distance-column.csv", "distances")]
    [InlineData("neighbour-indices.csv", "neighbors")]
    public void The_advice_of_the_warning_finds_the_clusters(string name, string kind) =>
        Assert.Equal(1, Run("cluster", Fault(name), $"-k 3 --json --as {kind} --truth", Truth).Number("ari"));

    [Theory]
    [InlineData("clean-edges.csv", "truth-gephi-nodes.csv", 1)]
    [InlineData("clean-edges.csv", "truth-na.csv", 1)]
    [InlineData("clean-edges.csv", "truth-community-a-line.txt", 1)]
    [InlineData("clean-points.csv", "truth-json-list.json", 1)]
    [InlineData("clean-points.csv", "truth-one-row.csv", 0)]
    public void Known_labels_are_read_in_each_spelling(string input, string truth, double ari) =>
        Assert.Equal(ari, Run("cluster", Fault(input), "-k 3 --json --truth", Fault(truth)).Number("ari"), 0.05);

    [Theory]
    [InlineData("numeric-label-column.csv")]
    [InlineData("svmlight.svm")]
    public void A_column_of_the_input_can_be_the_truth(string name) =>
        Assert.Equal(1, Run("cluster", Fault(name), "-k 3 --json --truth-column label").Number("ari"));

    [Fact]
    public void A_score_from_a_handful_of_labels_comes_with_a_warning() => Assert.Contains(
        "Only 3 of the 60",
        Run("cluster", Fault("clean-edges.csv"), "-k 3 --quiet --truth", Write("few.csv", "0,a\n20,b\n40,c\n"))
            .Succeed().Error);

    [Theory]
    [InlineData("commented-size-line.mtx", "comment on line 2")]
    [InlineData("points.arff", "ARFF")]
    [InlineData("cluto.mat", "CLUTO")]
    public void What_is_not_read_is_named(string name, string words) => Run("info", Fault(name)).Refuses(1, words);

    [Fact]
    public void Control_characters_are_spelled_out_on_a_terminal_only()
    {
        using var screen = new MemoryStream();
        var terminal = new Terminal(() =>
            Stream.Null, screen, TextWriter.Null, IsInteractive: false)
        { IsOutputShown = true };
        Assert.Equal(0, Tool.Run(["cluster", Fault("escape-codes.csv"), "-k", "3"], terminal, default));
        Assert.DoesNotContain(screen.ToArray(), letter => letter is < 32 and not 10);
        Assert.Contains(@"\x1b[31mred", Encoding.UTF8.GetString(screen.ToArray()));
        Assert.Contains("\e[31mred\e[0m", Run("cluster", Fault("escape-codes.csv"), "-k 3").Vertices);
    }

    [Fact]
    public void Guarded_ids_stay_different_and_read_back_as_truth()
    {
        string labels = Run("cluster", Fault("formula-ids.csv"), "-k 3").Succeed().Output;
        Assert.All(["\n'=1+1,", "\n''=1+1,", "\"'\n=3\""], id => Assert.Contains(id, labels));
        ToolRun again = Run("cluster", Fault("formula-ids.csv"), "-k 3 --json --truth", Write("labels.csv", labels));
        Assert.Equal(1, again.Number("ari"));
        Assert.DoesNotContain("no label", again.Output);
    }

    [Fact]
    public void Reading_stops_at_the_memory_limit_and_says_how_far_it_got()
    {
        string path = Write("long.csv", string.Concat(Enumerable.Repeat("1 2\n", 1_000_000)));
        Run("cluster", path, "-k 2 --memory-limit 2M").Refuses(
            1, "long.csv: reading this file", "--memory-limit", "had got through");
    }

    [Fact]
    public void Info_shows_the_roles_and_the_first_rows()
    {
        string points = Run("info", Fault("customer-id.csv")).Succeed().Output;
        Assert.All(["1 'CustomerID': row number", "2 'a': coordinate", "1: 3.71, 6.16, 9.39, 3.9"], line =>
            Assert.Contains(line, points));
        string edges = Run("info", Fault("named-ends-two-numbers.csv")).Succeed().Output;
        Assert.All(["3 'flow': weight", "4 'year': time", "'n0' - 'n4', weight 2"], line =>
            Assert.Contains(line, edges));
    }

    private static string Fault(string name) => Path.Join(Root, "tests", "SymNmf.Cli.Tests", "Faults", name);
}
