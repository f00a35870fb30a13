using System.Diagnostics;

namespace SymNmf.Cli.Tests;

/// <summary>What only a real process shows: signals, pipes, the environment and exit codes.</summary>
public sealed class ProcessTests : ToolTest
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Fact]
    public void Exit_codes_tell_done_from_bad_input_and_bad_usage()
    {
        Assert.Equal(Run("cluster", Sample, "-k 4").Output, ChildProcess.Run(Start("cluster", Sample, "-k", "4")).Succeed());
        Finish(Start("cluster", Place("absent.mtx"), "-k", "4")).Refuses(1, "absent.mtx");
        Finish(Start("cluster", Sample)).Refuses(2, "-k");
    }

    [Fact]
    public async Task A_dash_reads_standard_input()
    {
        using Process process = Process.Start(Start("info", "-", "--json"))!;
        await process.StandardInput.WriteAsync("source,target,weight\na,b,1.5\nb,c,2\n");
        process.StandardInput.Close();
        Assert.Equal(7, (await Finish(process)).Number("sum"));
    }

    [Fact]
    public async Task Control_C_writes_the_result_so_far_and_exits_with_130()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        using Process process = Process.Start(Start(
            "cluster", Sample, "-k", "4", "--tol", "0", "--max-iter", "2000000000", "--time-limit", "100", "--json", "-o", Place("labels.csv"),
            "--checkpoint", Place("h.npy"), "--checkpoint-interval", "0.2"))!;

        // A checkpoint shows that the solve is under way.
        while (!File.Exists(Place("h.npy")) && !process.HasExited)
            await Task.Delay(20);
        ChildProcess.Run("/bin/sh", "-c", $"kill -INT {process.Id}").Succeed();
        ToolRun run = await Finish(process);

        Assert.Equal(130, run.ExitCode);
        Assert.Equal("cancelled", JsonElement.Parse(run.Output).GetProperty("stopReason").GetString());
        Assert.Equal(241, File.ReadAllLines(Place("labels.csv")).Length);
        Assert.Equal(File.ReadAllText(Place("labels.csv")), Run("cluster", Sample, "--max-iter 0 --init", Place("h.npy")).Output);
    }

    [Fact]
    public void A_missing_native_library_is_one_error_with_the_places_tried_and_the_way_out()
    {
        ProcessStartInfo start = Start("cluster", Sample, "-k", "4", "--backend", "mkl");
        start.Environment["SYMNMF_NATIVE_LIBRARY"] = Place("libmkl_rt.so");
        Finish(start).Refuses(1, "Tried", Place("libmkl_rt.so"), "MKL", "--backend managed");
    }

    [Fact]
    public void Operations_that_the_library_lacks_are_named_in_a_warning()
    {
        ProcessStartInfo start =
            Start("cluster", Sample, "-k", "4", "--init", "spectral", "--backend", "mkl", "--json");
        start.Environment["SYMNMF_NATIVE_LIBRARY"] = Prerequisite.OpenBlas();
        ToolRun run = Finish(start);
        Assert.Equal(("mkl", "managedFallback"), (run.Text("backend"), Assert.Single(run.WarningCodes)));
        Assert.Contains("sparseProducts", run.Error);
    }

    [Fact]
    public void Doctor_describes_a_named_library()
    {
        ProcessStartInfo start = Start("doctor", "--json");
        start.Environment["SYMNMF_NATIVE_LIBRARY"] = Prerequisite.OpenBlas();
        JsonElement library = Finish(start).Json.GetProperty("library");
        Assert.Equal("path version mkl symbolGroups", string.Join(' ', library.EnumerateObject().Select(member => member.Name)));
        Assert.Contains("OpenBLAS", library.GetProperty("version").GetString());
        Assert.Equal(["blas", "lapack", "processThreads"], library.GetProperty("symbolGroups").EnumerateArray().Select(group => group.GetString()));
    }

    [Fact]
    public void Threads_follow_the_processor_count_that_the_runtime_reports()
    {
        ProcessStartInfo start = Start("cluster", Sample, "-k", "4", "--json");
        start.Environment["DOTNET_PROCESSOR_COUNT"] = "3";
        Assert.Equal(3, Finish(start).Number("threads"));
    }

    private static ProcessStartInfo Start(params string[] arguments) => new(ChildProcess.Dotnet, [typeof(Tool).Assembly.Location, .. arguments])
    {
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };

    private static ToolRun Finish(ProcessStartInfo start)
    {
        var child = ChildProcess.Run(start);
        return new(child.ExitCode, child.Output, child.Error);
    }

    private static async Task<ToolRun> Finish(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new(process.ExitCode, await output, await error);
    }
}
