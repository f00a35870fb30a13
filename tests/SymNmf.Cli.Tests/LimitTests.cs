using System.Diagnostics;

namespace SymNmf.Cli.Tests;

/// <summary>The memory limit and Ctrl-C cover a whole run, and what follows a stopped solve is announced.</summary>
public sealed class LimitTests : ToolTest
{
    // What a large run may take for the runtime beyond what a tiny one does.
    private const long Slack = 40_000_000;

    [Fact]
    public void A_report_and_a_model_keep_to_the_limit()
    {
        const int Vertices = 400_000, Group = Vertices / 10;
        var random = new Random(1);
        File.WriteAllLines(Place("edges.csv"), Enumerable.Range(0, 5 * Vertices).Select(edge =>
            $"v{edge / 5},v{edge / 5 / Group * Group + random.Next(Group)}").Prepend("source,target"));
        string[] flags = ["-k", "10", "--report", Place("r.html"), "--model", Place("m"), "-o", Place("l.csv")];

        long footprint = Peak(["cluster", Sample, .. flags]);
        long peak = Peak(["cluster", Place("edges.csv"), .. flags, "--memory-limit", "160M"]);
        Assert.InRange(peak, 0, footprint + 160_000_000 + Slack);
        Assert.Equal(Vertices, ClusterModel.Load(Place("m")).Labels.Count);
    }

    [Fact]
    public void Prediction_keeps_to_the_limit_however_many_clusters_there_are()
    {
        const int Rows = 200_000;
        string known = Cliques(50, 4);
        Run("cluster", known, "-k 50 --model", Place("m")).Succeed();
        IEnumerable<string> entries = Enumerable.Range(0, Rows).Select(row => $"{row + 1} {row % 200 + 1} 1\n");
        string rows = Write("rows.mtx", $"{General}{Rows} 200 {Rows}\n{string.Concat(entries)}");

        long footprint = Peak(["predict", Place("m"), known, "-o", Place("l.csv")]);
        long peak = Peak(["predict", Place("m"), rows, "-o", Place("l.csv"), "--memory-limit", "15M"]);
        Assert.InRange(peak, 0, footprint + 15_000_000 + Slack);
        Assert.Equal(Rows + 1, File.ReadLines(Place("l.csv")).Count());
    }

    [Fact]
    public void Memory_that_no_step_counts_is_refused_too_and_the_labels_stay()
    {
        // The sparse factor is written as a dense one of 160 MB.
        var child = ChildProcess.Run(Start([
            "cluster", Cliques(2000, 5), "-k", "2000", "-o", Place("l.csv"), "--factor", Place("h.mtx"),
            "--memory-limit", "30M"]));
        new ToolRun(child.ExitCode, child.Output, child.Error).Refuses(
            1, "more than 30 MB", "--memory-limit, which you can raise", $"Already written: {Place("l.csv")}.");
        Assert.Equal(10_001, File.ReadLines(Place("l.csv")).Count());
        Assert.Equal(["cliques.mtx", "l.csv"], Directory.GetFiles(Folder).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("--report", "measuring the clusters")]
    [InlineData("--model", "making the model")]
    [InlineData("--memberships", "finding the memberships")]
    [InlineData("--tree", "the tree")]
    public void Control_C_after_the_solve_keeps_the_labels_and_skips_the_rest(string flag, string activity)
    {
        using var interruption = new CancellationTokenSource();
        using var output = new InterruptingStream(interruption);
        using var error = new StringWriter();
        string[] arguments = ["cluster", Sample, "-k", "4", flag, Place("more.csv")];
        int code = Tool.Run(arguments, new(() => Stream.Null, output, error, IsInteractive: false), interruption.Token);

        Assert.Equal(130, code);
        Assert.StartsWith("Interrupted while ", error.ToString());
        Assert.Contains(activity, error.ToString());
        Assert.Equal(Run("cluster", Sample, "-k 4").Output, Encoding.UTF8.GetString(output.ToArray()));
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Fact]
    public void Work_that_follows_the_time_limit_is_announced()
    {
        const string Flags = "-k 4 --tol 0 --max-iter 2000000000 --time-limit 0.01";
        Assert.Contains("outside the limit: the report.", Run("cluster", Sample, $"{Flags} --report", Place("r.html"))
            .Succeed().Error);
        Assert.True(File.Exists(Place("r.html")));
        Assert.DoesNotContain("Still to be made", Run("cluster", Sample, Flags).Succeed().Error);
    }

    private static ProcessStartInfo Start(string[] arguments) =>
        new(ChildProcess.Dotnet, [typeof(Tool).Assembly.Location, .. arguments]) { RedirectStandardError = true };

    /// <summary>The most resident memory of a run that succeeds. The system keeps the mark between two looks.</summary>
    private static long Peak(string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The footprint of the runtime is known for Linux.");
        using Process process = Process.Start(Start([.. arguments, "--threads", "2"]))!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        long peak = 0;
        try
        {
            for (; !process.WaitForExit(2); process.Refresh())
                peak = Math.Max(peak, process.PeakWorkingSet64);
        }
        catch (InvalidOperationException)
        {
            // It ended between the wait and the look.
            process.WaitForExit();
        }

        Assert.True(process.ExitCode == 0, error.GetAwaiter().GetResult());
        Assert.True(peak > 0);
        return peak;
    }

    /// <summary>Presses Ctrl-C as the labels are written.</summary>
    private sealed class InterruptingStream(CancellationTokenSource interruption) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            interruption.Cancel();
            base.Write(buffer, offset, count);
        }
    }
}
