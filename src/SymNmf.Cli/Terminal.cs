using System.Text;

namespace SymNmf.Cli;

/// <summary>The three standard streams, so that a run can be given others.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, Stream Output, TextWriter Error, bool IsInteractive)
{
    /// <summary>Whether standard output goes to a screen, which would obey control characters.</summary>
    public bool IsOutputShown { get; init; }

    /// <summary>Whether the run has the process to itself, and so may limit it.</summary>
    public bool OwnsProcess { get; init; }

    public static Terminal OfProcess() =>
        new(Console.OpenStandardInput, Console.OpenStandardOutput(), Console.Error, !Console.IsErrorRedirected)
        {
            IsOutputShown = !Console.IsOutputRedirected,
            OwnsProcess = true,
        };

    public void Print(string text)
    {
        Output.Write(Encoding.UTF8.GetBytes(text));
        Output.Flush();
    }
}
