using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using SymNmf.Perf.Beyond;
using SymNmf.Perf.Compare;
using SymNmf.Perf.Deadlines;
using SymNmf.Perf.FirstCall;
using SymNmf.Perf.Models;
using SymNmf.Perf.Neighbors;
using SymNmf.Perf.Quality;
using SymNmf.Perf.Scale;
using SymNmf.Perf.Soak;

if (args is [OpenBlasKernel.ProbeCommand])
    return OpenBlasKernel.Probe();

if (args is [FirstCallProbe.Command, string call, string mode])
    return FirstCallProbe.Run(call, mode);

if (args is ["bench", .. string[] rest])
{
    // In one process the benchmarks share their large matrices, and the bandwidth is that of the same run.
    bool quick = rest.Contains("--quick");
    SymNmf.Perf.Bench.Inputs.IsQuick = quick;
    Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(quick ? 1 : 150))
        .WithWarmupCount(quick ? 1 : 3).WithIterationCount(quick ? 1 : 9).WithUnrollFactor(1).WithEvaluateOverhead(false);
    IConfig config = DefaultConfig.Instance.AddJob(job).AddColumn(BenchmarkDotNet.Columns.StatisticColumn.Median)
        .WithArtifactsPath(Repository.Find("artifacts", "benchmarks"));
    Console.WriteLine($"OpenBLAS: {OpenBlasKernel.Library?.Version ?? "not installed"}");
    string[] chosen = [.. rest.Where(argument => argument != "--quick")];
    var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(chosen.Length == 0 ? ["--filter", "*"] : chosen, config);
    return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
}

var root = new RootCommand("Benchmarks of SymNmf.Native, and comparisons with other tools.")
{
    CompareCommand.Create(),
    new Command("bench", "Run the BenchmarkDotNet suites. It takes --quick and BenchmarkDotNet's arguments, such as --filter '*Sparse*'."),
    SuiteCommand.Create(),
    AblateCommand.Create(),
    LargeCommand.Create(),
    BeyondCommand.Create(),
    ScaleCommand.Create(),
    NeighborsCommand.Create(),
    ModelsCommand.Create(),
    SoakCommand.Create(),
    DeadlineCommand.Create(),
    FirstCallCommand.Create(),
};
return root.Parse(args).Invoke();
