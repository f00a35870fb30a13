using Spectre.Console;
using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>A bar on standard error, drawn by its own thread. It waits before it appears, so a short run never loads the drawing code.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int DelayMilliseconds = 700;
    private const int FrameMilliseconds = 100;

    private readonly ManualResetEventSlim finished = new();
    private readonly Thread thread;
    private readonly SymNmfOptions options;
    private volatile string text = "reading";

    // Negative while the end cannot be foreseen.
    private volatile float share = -1;

    private ProgressBar(SymNmfOptions options, TextWriter writer)
    {
        this.options = options;
        thread = new(() =>
        {
            try
            {
                if (!finished.Wait(DelayMilliseconds))
                    Draw(writer);
            }
            catch (OutOfMemoryException)
            {
                // The work has taken all that the limit allows, and it can do without a bar.
            }
        });
        thread.IsBackground = true;
        thread.Start();
    }

    /// <summary>Null unless a person is watching.</summary>
    public static ProgressBar? Start(Settings settings, Terminal terminal) => terminal.IsInteractive && !settings.IsQuiet ? new(settings.Solver, terminal.Error) : null;

    public void Show(string stage) => (text, share) = (stage, -1);

    public void ShowSearch(double done) =>
        (text, share) = done < 1 ? ("finding neighbours", (float)done) : ("working", -1);

    public void Show(SolveProgress progress)
    {
        IterationRecord record = progress.Record;
        text = $"{(options.Restarts > 1 ? $"run {record.Run + 1} of {options.Restarts}, " : "")}iteration {record.Iteration}, residual {Words.Number(record.Residual, "0.000000")}";
        if (options.Tolerance == 0 || options.Restarts > 1)
            share = (record.Run + (options.Tolerance == 0 ? record.Iteration / (options.MaxIterations + 1f) : 0)) / options.Restarts;
    }

    /// <summary>Clears the bar. Call it before anything else is printed.</summary>
    public void Stop()
    {
        finished.Set();
        thread.Join();
    }

    public void Dispose()
    {
        Stop();
        finished.Dispose();
    }

    private void Draw(TextWriter writer)
    {
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(writer), Interactive = InteractionSupport.Yes });
        if (!console.Profile.Capabilities.Ansi)
            return;
        console.Progress().AutoClear(true).AutoRefresh(false).Columns(new ProgressBarColumn { Width = 20 }, new ElapsedTimeColumn(), new TaskDescriptionColumn()).Start(context =>
        {
            // A second Ctrl-C ends the process at once, and would leave the cursor hidden.
            console.Cursor.Show();
            ProgressTask task = context.AddTask(text, maxValue: 1);
            do
            {
                (task.Description, task.IsIndeterminate, task.Value) = (text, share < 0, Math.Max(0, share));
                context.Refresh();
            }
            while (!finished.Wait(FrameMilliseconds));
        });
    }
}
