using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>
/// The steps that follow a solve. Ctrl-C or the memory limit may end any of them, and the user is then told which one,
/// and which files are whole.
/// </summary>
internal sealed class Afterwork(Settings settings, List<string> written)
{
    /// <summary>Says why a run that was told to stop goes on. It comes once the labels are safe.</summary>
    public void Announce(StopReason reason, TextWriter writer)
    {
        if (reason is not (StopReason.Cancelled or StopReason.TimeLimit) || settings.IsQuiet)
            return;
        bool isLate = reason == StopReason.TimeLimit;
        (string Name, string? Path)[] files =
        [
            ("the memberships", settings.Beyond.MembershipsPath),
            ("the tree", settings.Beyond.TreePath),
            ("the model", isLate ? settings.ModelPath : null),
            ("the report", settings.ReportPath),
        ];
        string left = string.Join(", ", files.Where(file => file.Path is not null).Select(file => file.Name));
        if (left.Length == 0)
            return;
        writer.WriteLine(isLate
            ? $"The time limit has ended the solve. Still to be made, outside the limit: {left}. Ctrl-C skips the rest."
            : $"The solve was interrupted. Still to be made: {left}. Another Ctrl-C ends the process.");
    }

    public void Run(string activity, Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException)
        {
            throw new ToolException($"Interrupted while {activity}.{Kept()}", ExitCode.Interrupted);
        }
        catch (OutOfMemoryException error)
        {
            throw new ToolException(
                $"Memory ran short while {activity}. {Failures.Describe(error, settings).Message}{Kept()}");
        }
    }

    private string Kept() => written.Count == 0 ? "" : $" Already written: {string.Join(", ", written)}.";
}
