using System.Diagnostics;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>Saves the best factor during a solve, each time in one step, and never a worse one than before.</summary>
internal sealed class Checkpoint<T>(string path, TimeSpan interval, List<Warning> incidents)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private long savedAt = Stopwatch.GetTimestamp();
    private bool hasFailed;

    /// <summary>Writes a factor that is spread over processes. Its errors must reach all of them.</summary>
    public Action<string, ReadOnlyMatrixSpan<T>>? Write { get; init; }

    /// <summary>Gives all processes one answer to whether it is time, since they must save together.</summary>
    public Func<bool, bool> Agree { get; init; } = isDue => isDue;

    /// <summary>The fit of what the file holds from this run.</summary>
    public FactorFit Saved { get; private set; }

    public void Offer(SolveProgress progress)
    {
        if (!progress.BestFit.Beats(Saved) || !Agree(Stopwatch.GetElapsedTime(savedAt) >= interval))
            return;
        try
        {
            if (Write is null)
                MatrixFile.Write(path, progress.CopyBestFactor<T>());
            else
                Write(path, progress.GetBestFactor<T>());
            Saved = progress.BestFit;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A full disk must not cost the solve that the checkpoint is there to protect.
            if (!hasFailed)
                incidents.Add(new("checkpointFailed", $"A checkpoint was skipped: {error.Message}"));
            hasFailed = true;
        }

        savedAt = Stopwatch.GetTimestamp();
    }
}
