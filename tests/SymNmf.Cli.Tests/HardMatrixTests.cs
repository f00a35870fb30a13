namespace SymNmf.Cli.Tests;

/// <summary>Matrices and settings that break other solvers.</summary>
public sealed class HardMatrixTests : ToolTest
{
    [Fact]
    public void A_vertex_without_edges_or_with_only_stored_zeros_is_labelled_minus_one_and_counted()
    {
        ToolRun run = Run("cluster", Cliques(2, 4, isolated: 2, "10 1 0"), "-k 2");
        Assert.Equal(Enumerable.Range(1, 10).Select(vertex => $"{vertex}"), run.Vertices);
        Assert.Equal([-1, -1], run.Clusters[8..]);
        Assert.Equal([4, 4], run.Clusters[..8].CountBy(cluster => cluster).Select(cluster => cluster.Value));
        Assert.Contains("2 vertices uncovered", run.Error);
        Assert.DoesNotContain("NaN", run.Output + run.Error);
    }

    [Fact]
    public void Two_cliques_with_four_clusters_leave_no_gaps_and_warn()
    {
        ToolRun run = Run("cluster", Cliques(2, 6), "-k 4");
        int used = run.Clusters.Distinct().Count();
        Assert.Equal(Enumerable.Range(0, used), run.Clusters.Distinct().Order());
        Assert.Empty(run.Clusters[..6].Intersect(run.Clusters[6..]));
        Assert.Contains($"warning: Fewer than k clusters were used: {used} of 4", run.Error);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--sketch lai --update hals --no-refine")]
    public void A_bipartite_graph_is_split_by_component_and_not_by_side(string flags)
    {
        string path = Write("x.mtx", 20, 20, (row, column) => row / 10 == column / 10 && row % 2 != column % 2 ? 1 : 0);

        // The eigenvalues are 1, 1, -1 and -1, and only the positive half can be explained.
        Assert.Equal(Math.Sqrt(0.5), Run("cluster", path, "-k 2 --json " + flags).Number("residual"), 1e-3);
    }

    [Fact]
    public void Negative_entries_can_be_factored_but_not_normalised()
    {
        string path = Cliques(2, 3, 0, "5 2 -0.25");
        Assert.InRange(Run("factor", path, "-k 2 --json").Number("residual"), 0, 0.9);
        Run("cluster", path, "-k 2").Refuses(1, "entry (2, 5) is -0.25", "--normalize none");
        Run("cluster", Write("x.csv", "source,target,weight\nann,bob,1\nbob,cy,-2\n"), "-k 1").Refuses(1, "(bob, cy)");
    }

    [Theory]
    [InlineData("nan")]
    [InlineData("inf")]
    public void An_entry_that_is_not_finite_is_refused_with_its_line(string value) => Run("factor", Write("x.mtx", $"{Symmetric}2 2 2\n1 1 1\n2 1 {value}\n"), "-k 1").Refuses(1, "line 4");

    [Fact]
    public void Zero_and_empty_matrices_and_impossible_ranks_are_refused()
    {
        Run("factor", Write("zero.mtx", General + "3 3 0\n"), "-k 1").Refuses(1, "zero");
        Run("cluster", Write("none.mtx", General + "0 0 0\n"), "-k 1").Refuses(1, "empty");
        Run("cluster", Write("blank.csv", ""), "-k 1").Refuses(1, "blank.csv");
        Run("cluster", Sample, "-k 0").Refuses(2, "-k");
        Run("cluster", Sample, "-k 241").Refuses(1, "-k", "240");
    }

    [Theory]
    [InlineData("-k 1")]
    [InlineData("-k 6")]
    [InlineData("-k auto")]
    [InlineData("-k 5 --sketch lai --oversample 50")]
    public void Extreme_ranks_run(string flags) => Assert.InRange(Run("cluster", Cliques(2, 3), flags + " --json").Number("residual"), 0.5, 0.9);

    [Fact]
    public void One_vertex_is_factored() => Assert.Equal(0, Run("factor", Write("x.mtx", General + "1 1 1\n1 1 4\n"), "-k 1 --json").Number("residual"), 1e-4);

    [Theory]
    [InlineData("none")]
    [InlineData("lvs")]
    public void Duplicate_and_dead_columns_finish_without_regularisation(string sketch)
    {
        string start = Write("start.npy", 240, 4, (row, column) => column == 3 ? 0 : column == 2 ? 0.01 * (row % 3) : 0.02);
        Run("factor", Sample, $"--update bpp --sketch {sketch} --alpha 0 --max-iter 20 --init", start, "-o", Place("h.npy")).Succeed();
        Assert.All(Entries(Place("h.npy")), entry => Assert.InRange(entry, 0, 1e6));
    }

    [Fact]
    public void An_exact_product_gives_a_residual_of_about_zero() =>
        Assert.InRange(Run("factor", Write("x.npy", 30, 30, (row, column) => row % 3 == column % 3 ? (row + 1.0) * (column + 1) : 0), "-k 3 --json").Number("residual"), 0, 1e-6);

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void Scaling_changes_neither_labels_nor_iterations(double scale)
    {
        double[] x = Entries(Golden("dense.mtx"));
        string scaled = Write("x.mtx", 61, 61, (row, column) => scale * x[row * 61 + column]);
        Assert.Equal(Run("cluster", Golden("dense.mtx"), "-k 5 --normalize none").Clusters, Run("cluster", scaled, "-k 5 --normalize none").Clusters);
        Assert.Equal(Run("factor", Golden("dense.mtx"), "-k 5 --json").Number("iterations"), Run("factor", scaled, "-k 5 --json").Number("iterations"));
    }

    [Fact]
    public void Many_power_steps_are_no_worse_than_few_on_a_steep_spectrum()
    {
        string path = Write("x.npy", 60, 60, (row, column) => row / 5 == column / 5 ? Math.Pow(0.2, row / 5) : 0);
        double Residual(int steps) => Run("factor", path, $"-k 3 --json --init spectral --sketch lai --no-refine --power-iterations {steps}").Number("residual");
        Assert.InRange(Residual(40), 0, Residual(1) + 1e-6);
    }

    [Theory]
    [InlineData("--max-iter 1", "iterationLimit")]
    [InlineData("--time-limit 0", "timeLimit")]
    public void A_limit_that_is_hit_is_the_stop_reason_and_a_warning(string flags, string reason)
    {
        ToolRun run = Run("cluster", Sample, "-k 4 --json --quiet " + flags);
        Assert.Equal(reason, run.Text("stopReason"));
        Assert.Contains(reason, run.WarningCodes);
        Assert.StartsWith("warning: ", run.Error);
    }

    [Fact]
    public void A_seed_gives_the_same_bytes_on_any_number_of_threads()
    {
        var random = new Random(5);
        string path = Write("x.edges", string.Concat(Enumerable.Range(0, 60_000).Select(_ => $"{random.Next(6000)} {random.Next(6000)}\n")));
        string Labels(int seed, int threads) => Run("cluster", path, $"-k 8 --backend managed --max-iter 10 --init random --seed {seed} --threads {threads}").Succeed().Output;
        Assert.Single(new[] { Labels(7, 1), Labels(7, 2), Labels(7, 5) }.Distinct());
        Assert.NotEqual(Labels(7, 1), Labels(8, 1));
    }

    [Fact]
    public void Asymmetry_is_accepted_at_rounding_level_and_otherwise_named_in_the_files_numbering()
    {
        Run("cluster", Write("near.mtx", General + "2 2 2\n1 2 0.3\n2 1 0.30000000000000004\n"), "-k 1").Succeed();
        Run("cluster", Write("x.mtx", General + "3 3 2\n2 3 1\n3 2 5\n"), "-k 1").Refuses(1, "(2, 3) is 1", "(3, 2) is 5", "--symmetrize");
        Run("factor", Write("x.npy", 3, 3, (row, column) => (row, column) == (1, 2) ? 1 : 0), "-k 1").Refuses(1, "(1, 2) is 1", "(2, 1) is 0", "--symmetrize");
        Run("factor", Write("x.csv", ",a,b\na,0,1.5\nb,0,0\n"), "-k 1").Refuses(1, "(a, b) is 1.5", "--symmetrize");
    }

    [Fact]
    public void One_cluster_that_swallows_the_graph_suggests_regularising()
    {
        ToolRun run = Run("cluster", Write("x.edges", string.Join('\n', CliqueEdges(1, 60)) + "\n1 61\n61 62\n62 63\n61 63\n"), "-k 2 --json");
        Assert.Contains("dominantCluster", run.WarningCodes);
        Assert.Contains("--regularize 1", run.Error);
    }

    [Fact]
    public void A_solve_beyond_the_memory_limit_is_refused_with_the_need_and_the_flags_that_lower_it()
    {
        Run("cluster", Sample, "-k 4 --memory-limit 20K").Refuses(1, "needs", "0.02 MB", "--precision single");
        Run("cluster", Sample, "-k 4 --memory-limit 20K --init spectral")
            .Refuses(1, "needs", "0.02 MB", "--precision single", "--sketch none");
    }
}
