namespace SymNmf.Cli.Tests;

public sealed class ClusterTests : ToolTest
{
    [Fact]
    public void The_sample_gives_its_planted_groups_as_csv_on_standard_output()
    {
        ToolRun run = Run("cluster", Sample, "-k 4");
        Dictionary<string, string> planted = File.ReadLines(SampleLabels).Skip(1).Select(line => line.Split(',')).ToDictionary(row => row[0], row => row[1]);

        Assert.StartsWith("vertex,cluster,strength\n", run.Output);
        Assert.Equal(planted.Keys.Order(), run.Vertices.Order());
        Assert.Equal([0, 1, 2, 3], run.Clusters.Distinct().Order());
        Assert.InRange(run.Rows.GroupBy(row => row[1]).Sum(cluster => cluster.CountBy(row => planted[row[0]]).Max(group => group.Value)), 237, 240);
        Assert.Contains("edges (guessed", run.Error);
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void An_output_file_holds_what_standard_output_would()
    {
        ToolRun run = Run("cluster", Sample, "-k 4 --quiet -o", Place("labels.csv")).Succeed();
        Assert.Equal(("", ""), (run.Output, run.Error));
        Assert.Equal(Run("cluster", Sample, "-k 4").Output, File.ReadAllText(Place("labels.csv")));
    }

    [Theory]
    [InlineData("hals", "none", "double")]
    [InlineData("bpp", "lai", "double")]
    [InlineData("hals", "compressed", "single")]
    [InlineData("hals", "lvs", "double")]
    [InlineData("pgncg", "lai", "double")]
    [InlineData("mu", "none", "double")]
    public void A_named_method_is_reported_with_its_residual_against_the_real_matrix(string update, string sketch, string precision)
    {
        string refine = sketch == "none" ? "" : "--no-refine";
        ToolRun run = Run("cluster", Sample, $"-k 4 --json --update {update} --sketch {sketch} --precision {precision} {refine} --factor", Place("h.npy"));
        Run("graph", Sample, "-o", Place("x.mtx")).Succeed();
        double[] x = Entries(Place("x.mtx")), h = Entries(Place("h.npy"));
        double error = x.Select((entry, index) => entry - Enumerable.Range(0, 4).Sum(column => h[index / 240 * 4 + column] * h[index % 240 * 4 + column])).Sum(gap => gap * gap);

        Assert.Equal((update, sketch, "random", precision), (run.Text("update"), run.Text("sketch"), run.Text("init"), run.Text("precision")));
        Assert.Equal(Math.Sqrt(error / x.Sum(entry => entry * entry)), run.Number("residual"), precision == "single" ? 1e-5 : 1e-10);
    }

    [Theory]
    [InlineData("dense", "hals", 10)]
    [InlineData("sparse", "bpp", 10)]
    [InlineData("dense", "pgncg", 3)]
    public void Factor_matches_the_reference_iterate(string matrix, string update, int iterations)
    {
        Run("factor", Golden($"{matrix}.mtx"), $"-k 5 --update {update} --sketch none --tol 0 --max-iter {iterations} --init", Golden($"{matrix}-start.mtx"), "-o", Place("h.mtx")).Succeed();
        AssertClose(Entries(Golden($"{matrix}-{update}-{iterations}.mtx")), Entries(Place("h.mtx")), 1e-9);
    }

    [Fact]
    public void Factoring_the_written_graph_is_clustering()
    {
        Run("graph", Sample, "--regularize 1 -o", Place("x.mat")).Succeed();
        ToolRun clustered = Run("cluster", Sample, "-k 4 --regularize 1 --init spectral --json");
        ToolRun factored = Run("factor", Place("x.mat"), "-k 4 --json");
        Assert.Equal(clustered.Number("residual"), factored.Number("residual"), 1e-6);
    }

    [Fact]
    public void An_automatic_rank_finds_the_groups_or_says_that_it_guessed()
    {
        ToolRun clear = Run("cluster", Sample, "-k auto --json");
        Assert.Equal((4, true), (clear.Number("rank"), clear.Json.GetProperty("clearGap").GetBoolean()));
        string ring = Write("ring.edges", string.Concat(Enumerable.Range(0, 200).Select(vertex => $"{vertex} {(vertex + 1) % 200}\n")));
        Assert.Contains("noClearGap", Run("cluster", ring, "-k auto --max-rank 12 --json").WarningCodes);
    }

    [Theory]
    [InlineData("npy")]
    [InlineData("csv")]
    [InlineData("mat")]
    public void A_written_factor_is_a_warm_start_that_fixes_the_rank(string extension)
    {
        ToolRun cold = Run("cluster", Sample, "-k 4 --init random --json --factor", Place("h." + extension));
        ToolRun warm = Run("cluster", Sample, "--json --max-iter 0 --init", Place("h." + extension));
        Assert.Equal((4, "file"), (warm.Number("rank"), warm.Text("init")));
        Assert.Equal(cold.Number("residual"), warm.Number("residual"), 1e-9);
        Run("cluster", Sample, "-k 3 --init", Place("h." + extension)).Refuses(1, "240 x 4", "3 clusters");
    }

    [Fact]
    public void Restarts_keep_the_best_run_and_the_checkpoint_ends_as_the_result()
    {
        ToolRun run = Run("cluster", Sample, "-k 7 --restarts 4 --update bpp --sketch none --json --history --checkpoint-interval 0 --checkpoint", Place("c.npy"), "--factor", Place("h.npy"));
        double[] ends = [.. run.Json.GetProperty("history").EnumerateArray().GroupBy(record => record.GetProperty("run").GetInt32()).Select(records => records.Last().GetProperty("residual").GetDouble())];
        Assert.Equal(4, ends.Length);
        Assert.Equal(ends.Min(), run.Number("residual"), 1e-9);
        Assert.Equal(File.ReadAllBytes(Place("h.npy")), File.ReadAllBytes(Place("c.npy")));
    }

    [Fact]
    public void Nmf_writes_two_factors_whose_product_is_the_matrix()
    {
        static double Entry(int row, int column) => (row % 3 + 1) * (column % 2) + (row % 2) * (column % 5 + 0.5);
        ToolRun run = Run("nmf", Write("x.npy", 30, 20, Entry), "-k 2 --json --tol 1e-9 --max-iter 3000 -o", Place("parts.csv")).Succeed();
        double[] w = Entries(Place("parts-W.csv")), h = Entries(Place("parts-H.csv"));

        Assert.Equal((60, 40), (w.Length, h.Length));
        AssertClose(Entries(Place("x.npy")), [.. Enumerable.Range(0, 600).Select(index => w[index / 20 * 2] * h[index % 20 * 2] + w[index / 20 * 2 + 1] * h[index % 20 * 2 + 1])], 1e-3);
        Assert.InRange(run.Number("residual"), 0, 1e-4);
    }

    [Fact]
    public void Info_reports_a_matrix_that_is_not_square()
    {
        string path = Write("x.mtx", General + "2 3 3\n1 1 1.5\n2 3 -4\n1 2 0\n");
        ToolRun run = Run("info", path, "--json");
        Assert.Equal(("matrixMarket", 2, 3, 2, -2.5), (run.Text("format"), run.Number("rows"), run.Number("columns"), run.Number("nonzeros"), run.Number("sum")));
        Assert.Contains("2 x 3, 2 non-zeros", Run("info", path).Output);
        Run("factor", path, "-k 1").Refuses(1, "2 x 3", "nmf");
    }
}
