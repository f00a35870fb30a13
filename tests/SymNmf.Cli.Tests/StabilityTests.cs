using System.Globalization;

namespace SymNmf.Cli.Tests;

/// <summary>When the tool measures stability, and what it then says.</summary>
public sealed class StabilityTests : ToolTest
{
    [Theory]
    [InlineData("-k 4")]
    [InlineData("-k auto")]
    public void Clear_groups_are_stable_and_noise_is_a_warning(string flags)
    {
        string groups = RandomGraph(400, (one, other) => one / 100 == other / 100 ? 0.3 : 0.005);
        ToolRun clear = Run("cluster", groups, "--json " + flags);
        Assert.InRange(clear.Number("stability"), 0.95, 1);
        Assert.Equal(4, Stabilities(clear).Count(stability => stability is >= 0.95 and <= 1));
        Assert.Empty(clear.WarningCodes);

        ToolRun noise = Run("cluster", RandomGraph(400, (_, _) => 0.05), "--json " + flags);
        Assert.InRange(noise.Number("stability"), 0, 0.5);
        Assert.Contains("lowStability", noise.WarningCodes);
    }

    [Fact]
    public void A_real_group_beside_noise_is_the_stablest_cluster_in_every_output()
    {
        string graph = RandomGraph(500, (one, other) => one < 100 ? 0.3 : other < 100 ? 0.001 : 0.05);
        ToolRun run = Run("cluster", graph, "-k 5 --json -o", Place("labels.csv"), "--report", Place("report.html"));
        double[] stabilities = Stabilities(run);
        int real = int.Parse(File.ReadLines(Place("labels.csv")).ElementAt(1).Split(',')[1], null);
        Assert.InRange(stabilities[real], 0.9, 1);
        Assert.All(stabilities.Where((_, cluster) => cluster != real), stability => Assert.InRange(stability, 0, 0.7));

        string overall = Show(run.Number("stability")), page = File.ReadAllText(Place("report.html"));
        Assert.Contains($"stability {overall}, by cluster {string.Join(' ', stabilities.Select(Show))}\n", run.Error);
        Assert.Contains($"<b>{overall}</b>stability", page);
        string[] rows = page[page.IndexOf(">Stability</th>", StringComparison.Ordinal)..].Split("<tr>")[1..6];
        Assert.Equal(stabilities.Select(Show), rows.Select(row => row.Split("<td class='number'>")[3][..4]));
    }

    [Fact]
    public void A_large_graph_is_measured_only_for_a_report_or_on_request()
    {
        string graph = Cliques(400, 80);
        Assert.False(IsMeasured(Run("cluster", graph, "-k 400 --json")));
        Assert.True(IsMeasured(Run("cluster", graph, "-k 400 --json --stability yes")));
        Assert.True(IsMeasured(Run("cluster", graph, "-k 400 --json --report", Place("report.html"))));
    }

    [Fact]
    public void It_can_be_turned_off_and_changes_no_label()
    {
        ToolRun without = Run("cluster", Sample, "-k 4 --stability no --report", Place("report.html"));
        Assert.Equal(Run("cluster", Sample, "-k 4 --stability yes").Clusters, without.Clusters);
        Assert.DoesNotContain("stability", without.Error);
        Assert.DoesNotContain(">Stability<", File.ReadAllText(Place("report.html")));
    }

    [Fact]
    public void A_request_that_cannot_be_met_says_why()
    {
        ToolRun late = Run("cluster", Sample, "-k 4 --json --stability yes --tol 0 --max-iter 2000000000 "
            + "--time-limit 0.5");
        Assert.False(IsMeasured(late));
        Assert.Contains("not measured, because the work was stopped", late.Error);

        ToolRun unstored = Run("cluster", Corpus(), "-k 3 --json --similarity hypergraph --stability yes");
        Assert.False(IsMeasured(unstored));
        Assert.Contains("not measured, because it needs", unstored.Error);
    }

    [Fact]
    public void A_lack_of_memory_fails_the_run_only_if_the_stability_was_asked_for()
    {
        // The solve reads this matrix where it lies, and the searches need a sparse copy of it.
        string graph = Write("full.npy", 600, 600, (row, column) => row / 300 == column / 300 ? 1 : 0.1);
        const string Flags = "-k 2 --update hals --json --memory-limit 6M";
        ToolRun run = Run("cluster", graph, Flags);
        Assert.False(IsMeasured(run));
        Assert.Contains("not measured, because memory ran short", run.Error);
        Run("cluster", graph, $"{Flags} --stability yes -o", Place("labels.csv"))
            .Refuses(1, "measuring the stability", $"Already written: {Place("labels.csv")}");
    }

    private static bool IsMeasured(ToolRun run) => run.Json.TryGetProperty("stability", out _);

    private static string Show(double stability) => stability.ToString("0.00", CultureInfo.InvariantCulture);

    private static double[] Stabilities(ToolRun run) =>
        [.. run.Json.GetProperty("clusterStabilities").EnumerateArray().Select(value => value.GetDouble())];
}
