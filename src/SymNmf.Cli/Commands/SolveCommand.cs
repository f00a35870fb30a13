using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;

namespace SymNmf.Cli.Commands;

/// <summary>cluster and factor, which differ only in the matrix they factor and in what <c>-o</c> holds.</summary>
internal static class SolveCommand
{
    public static int Run<T>(Settings settings, Terminal terminal, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var site = new LocalSite<T>(settings, terminal, cancellationToken);
        using ProgressBar? bar = ProgressBar.Start(settings, terminal);
        return Run(site, settings, terminal, bar);
    }

    public static int Run<T>(ISolveSite<T> site, Settings settings, Terminal terminal, ProgressBar? bar)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var clock = new StageClock();
        NativeBackend.RequireIfNamed(settings);
        site.Read();
        double readSeconds = clock.Lap();

        bar?.Show("working");
        List<Warning> incidents = [];
        Action<SolveProgress>? observers = bar is null ? null : bar.Show;
        if (settings.CheckpointPath is { } path)
            observers += site.CreateCheckpoint(path, incidents).Offer;
        SymNmfOptions solver = settings.Solver with { Progress = observers };
        double graphSeconds = site.Solve(GraphBuilder.Options(settings, bar) with { Solver = solver });
        var seconds = new Timings(readSeconds, graphSeconds, clock.Lap() - graphSeconds);

        // The result is saved before anything optional can fail.
        bar?.Stop();
        site.Save();
        Outcome outcome = site.Measure() with { Seconds = seconds, Incidents = incidents };
        site.WriteReport(outcome);
        outcome = outcome with { Seconds = seconds with { Total = clock.Total } };
        return site.Finish(() => OutcomePrinter.Print(outcome, settings, terminal));
    }
}
