using SymNmf.Cli.Commands;
using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Factorization;
using SymNmf.Interop;
using SymNmf.Mpi;

namespace SymNmf.Cli.Distributed;

/// <summary>One rank's run of the tool under <c>--mpi</c>. The job is joined before the arguments are parsed, so that even bad usage is told once.</summary>
internal static class RankTool
{
    public static bool IsAskedFor(string[] arguments) =>
        arguments is ["cluster" or "factor", ..] && Array.IndexOf(arguments, "--mpi") > 0 && Array.IndexOf(arguments, "--help") < 0 && Array.IndexOf(arguments, "-h") < 0;

    public static int Run(string[] arguments, CancellationToken cancellationToken)
    {
        // Launchers give a rank a terminal, to which System.Console would write an escape code ahead of the labels or the JSON.
        Environment.SetEnvironmentVariable("TERM", "dumb");
        var terminal = Terminal.OfProcess();
        Settings? settings = null;
        try
        {
            return MpiJob.Run(
                job => Run(job, arguments, job.Rank == 0 ? terminal : terminal with { Output = Stream.Null }, ref settings, cancellationToken),
                error => Failures.Print(error, terminal.Error, settings));
        }
        catch (Exception error) when (error is NativeLibraryNotFoundException or NativeCallException or InvalidOperationException)
        {
            return Failures.Print(new ToolException($"--mpi: {error.Message}"), terminal.Error);
        }
    }

    private static int Run(MpiJob job, string[] arguments, Terminal terminal, ref Settings? settings, CancellationToken cancellationToken)
    {
        if (CommandLine.Parse(arguments, terminal) is not { } parsed)
            return ExitCode.Done;
        settings = SettingsReader.Read(parsed);
        string? refusal = settings switch
        {
            { Input: Settings.StandardStream } => "--mpi cannot read standard input, because every rank reads the input. Name a file that all ranks can see.",
            { ReportPath: not null } => "--report needs the whole matrix in one process, so it cannot go with --mpi. Use --json.",
            { Read.Kind: InputKind.Points or InputKind.Counts } => "--mpi builds no graph from points or counts. Build it first with symnmf graph, and add --normalize none.",
            { Read.Kind: InputKind.Text } or { Read.TextColumn: not null } =>
                "--mpi builds no graph from text. Build it first with symnmf graph, and add --normalize none.",
            { ModelPath: not null } => "--model needs the whole graph in one process, so it cannot go with --mpi.",
            { IsAnchored: true } or { Solver.Start: StartMethod.Multilevel } =>
                "--anchor and --init multilevel need the whole graph in one process, so they cannot go with --mpi.",
            { Solver.Update: var rule } when RuleTraits.Of(rule).NeedsWholeMatrix =>
                $"--update {Words.Of(rule)} needs the whole matrix, so it cannot go with --mpi.",
            _ => null,
        };
        if (refusal is not null)
            throw ToolException.Usage(refusal);
        settings = settings with { Solver = settings.Solver with { Threads = settings.Solver.Threads ?? job.Threads } };
        return settings.IsSinglePrecision
            ? Solve<float>(job, settings, terminal, cancellationToken)
            : Solve<double>(job, settings, terminal, cancellationToken);
    }

    private static int Solve<T>(MpiJob job, Settings settings, Terminal terminal, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var site = new RankSite<T>(job, settings, terminal, cancellationToken);
        return SolveCommand.Run(site, settings, terminal, bar: null);
    }
}
