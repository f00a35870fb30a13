namespace SymNmf.Cli.Tests;

/// <summary>The flags and outputs that belong to the default of cluster.</summary>
public sealed class DefaultTests : ToolTest
{
    [Fact]
    public void The_summary_names_the_start_and_the_modularity()
    {
        // Two equal components: all weight is inside, and half would be by chance.
        ToolRun run = Run("cluster", Cliques(2, 6), "-k 2 --json");
        Assert.Equal(("multilevel", "converged"), (run.Text("init"), run.Text("stopReason")));
        Assert.Equal(0.5, run.Number("modularity"), 1e-9);
        Assert.Contains("modularity 0.5000", run.Error);
    }

    [Theory]
    [InlineData("--as points")]
    [InlineData("--as counts")]
    public void Graph_writes_the_matrix_that_the_residual_is_of(string kind)
    {
        string input = kind.EndsWith("points", StringComparison.Ordinal) ? Golden("points.csv") : Corpus();
        Run("graph", input, $"{kind} -k 3 --similarity auto -o", Place("x.mtx")).Succeed();
        ToolRun clustered = Run("cluster", input, $"{kind} -k 3 --json --factor", Place("h.mtx"));
        double residual = clustered.Number("residual");
        ToolRun measured = Run("factor", Place("x.mtx"), "--max-iter 0 --json --init", Place("h.mtx"));

        Assert.Equal(residual, measured.Number("residual"), 1e-9);
        Assert.StartsWith("%%MatrixMarket matrix array", File.ReadAllText(Place("h.mtx")));
    }

    [Fact]
    public void A_column_in_large_units_is_standardised_or_warned_of()
    {
        var random = new Random(1);
        string input = Write("x.npy", 120, 3, (row, column) =>
            column == 2 ? 1e4 * random.NextDouble() : 8 * (row % 2) + random.NextDouble());
        ToolRun scaled = Run("cluster", input, "--as points -k 2 --json");

        Assert.True(scaled.Json.GetProperty("standardized").GetBoolean());
        Assert.All(scaled.Json.GetProperty("clusterSizes").EnumerateArray(), size => Assert.Equal(60, size.GetInt32()));
        Assert.Contains("dominantColumns", Run("cluster", input, "--as points -k 2 --update hals --json").WarningCodes);
        ToolRun plain = Run("cluster", input, "--as points -k 2 --no-standardize --json");
        Assert.False(plain.Json.GetProperty("standardized").GetBoolean());
    }

    [Fact]
    public void The_search_can_be_forced()
    {
        string input = Write("x.npy", 3000, 40, (row, column) => Math.Sin(row * column + row));
        ToolRun run = Run("cluster", input, "--as points -k 2 --search approximate --json");
        Assert.Equal("approximate", run.Text("search"));
        run = Run("cluster", input, "--as points -k 2 --search approximate --similarity self-tuning --json");
        Assert.Equal("approximate", run.Text("search"));
    }

    [Fact]
    public void A_run_stopped_before_it_has_a_factor_says_so_and_keeps_the_checkpoint()
    {
        int[] clusters = Run("cluster", Sample, "-k 4 --checkpoint", Place("c.npy")).Clusters;
        byte[] saved = File.ReadAllBytes(Place("c.npy"));
        ToolRun stopped = Run("cluster", Sample, "-k 4 --time-limit 0 --json --checkpoint", Place("c.npy"));

        Assert.Equal(["timeLimit", "noFactor"], stopped.WarningCodes);
        Assert.False(stopped.Json.GetProperty("hasFactor").GetBoolean());
        Assert.Equal(saved, File.ReadAllBytes(Place("c.npy")));
        Assert.Equal(clusters, Run("cluster", Sample, "--anchor --init", Place("c.npy")).Clusters);
    }

    [Theory]
    [InlineData("labels.npy")]
    [InlineData("labels.mat")]
    public void Labels_can_be_written_as_arrays(string name)
    {
        int[] clusters = Run("cluster", Sample, "-k 4").Clusters;
        Run("cluster", Sample, "-k 4 -o", Place(name)).Succeed();
        using var file = MatrixFile.Read(Place(name), new() { Variable = name[^1] == 't' ? "cluster" : null });
        Assert.Equal(clusters, Enumerable.Range(0, file.Matrix.Rows).Select(row => (int)file.Matrix[row, 0]));
    }

    [Theory]
    [InlineData("-k 2 --anchor", "--init FILE")]
    [InlineData("-k 2 --standardize --no-standardize", "not both")]
    [InlineData("-k 2 --update newton --alpha 1", "--alpha")]
    [InlineData("-k 2 --similarity lsa", "--as counts")]
    public void Flags_that_would_do_nothing_are_refused(string flags, string words) =>
        Run("cluster", Sample, flags).Refuses(2, words);
}
