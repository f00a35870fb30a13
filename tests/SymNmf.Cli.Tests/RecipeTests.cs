namespace SymNmf.Cli.Tests;

/// <summary>The graphs of cells and of embeddings.</summary>
public sealed class RecipeTests : ToolTest
{
    private static readonly string Cells = Path.Join(Root, "tests", "SymNmf.Cli.Tests", "Faults", "deep-counts.h5ad");

    [Fact]
    public void Cells_whose_genes_are_all_common_are_clustered_and_predicted_by_their_profiles()
    {
        ToolRun run = Run("cluster", Cells, "-k 3 --truth-column cell_type --json --model", Place("model"));
        Assert.Equal(("profile", 0), (run.Text("similarity"), run.Number("uncovered")));
        Assert.InRange(run.Number("ari"), 0.9, 1);
        ToolRun predicted = ToolRun.Of(["predict", Place("model"), Cells, "--truth-column", "cell_type", "--json"]);
        Assert.InRange(predicted.Number("ari"), 0.9, 1);
    }

    [Fact]
    public void It_is_the_format_that_marks_cells_with_few_genes()
    {
        string few = Path.Join(Path.GetDirectoryName(Cells), "shallow-counts.h5ad");
        ToolRun cells = Run("cluster", few, "-k 3 --json --truth-column cell_type");
        Assert.Equal(("counts", "profile"), (cells.Text("kind"), cells.Text("similarity")));
        Assert.DoesNotContain("ambiguousKind", cells.WarningCodes);
        Assert.InRange(cells.Number("ari"), 0.9, 1);

        MatrixFile.Write(Place("same.mtx"), MatrixFile.Read(few).Matrix);
        Assert.Equal("cosine-lsa", Run("cluster", Place("same.mtx"), "-k 3 --json --as counts").Text("similarity"));
    }

    [Theory]
    [InlineData("cluster", "-k 3 --similarity cosine", "cosine")]
    [InlineData("cluster", "-k 3 --update hals --max-document-fraction 1", "hypergraph")]
    [InlineData("cluster", "-k 3 --max-document-fraction 1", "cosine-lsa")]
    [InlineData("graph", "-k 3 --similarity auto", "profile")]
    public void The_flags_decide_the_graph_of_cells(string command, string flags, string similarity) =>
        Assert.Equal(similarity, Run(command, Cells, "--json " + flags).Text("similarity"));

    [Fact]
    public void Embeddings_go_by_direction_whatever_their_length()
    {
        var random = new Random(1);
        string points = Write("points.npy", 150, 48, (row, column) =>
            (1 + row % 5) * ((column % 3 == row / 50 ? 1 : -0.5) + random.NextDouble() - 0.5));
        ToolRun run = Run("cluster", points, "-k 3 --similarity embedding");
        Assert.Equal([50, 50, 50], run.Clusters.CountBy(cluster => cluster).Select(cluster => cluster.Value));
        Assert.All(run.Clusters.Chunk(50), group => Assert.Single(group.Distinct()));
        Assert.Equal("embedding", Run("graph", points, "--similarity embedding --json").Text("similarity"));
    }

    [Theory]
    [InlineData("--similarity embedding", "--as points")]
    [InlineData("--similarity profile --as points", "--as counts")]
    [InlineData("--similarity embedding --as points --standardize", "--standardize has no effect")]
    [InlineData("--similarity profile --min-documents 3", "--min-documents")]
    public void The_other_kind_and_the_flags_of_other_graphs_are_refused(string flags, string words) =>
        Run("cluster", Cells, "-k 3 " + flags).Refuses(2, words);
}
