using SymNmf.Cli.Commands;
using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;

namespace SymNmf.Cli;

/// <summary>One run of the tool, from its arguments to its exit code.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        Settings? settings = null;
        try
        {
            if (CommandLine.Parse(arguments, terminal) is not { } parsed)
                return ExitCode.Done;
            settings = SettingsReader.Read(parsed);
            using ProcessLimit? limit = terminal.OwnsProcess ? ProcessLimit.Impose(settings.Solver.MemoryLimit) : null;
            return settings.Verb == Verb.Doctor ? DoctorCommand.Run(settings, terminal)
                : settings.IsSinglePrecision ? Run<float>(settings, terminal, cancellationToken)
                : Run<double>(settings, terminal, cancellationToken);
        }
        catch (Exception error)
        {
            return Failures.Print(error, terminal.Error, settings);
        }
    }

    private static int Run<T>(Settings settings, Terminal terminal, CancellationToken cancellationToken) where T : unmanaged, IFloatingPointIeee754<T> => settings.Verb switch
    {
        Verb.Info => InfoCommand.Run<T>(settings, terminal, cancellationToken),
        Verb.Predict => PredictCommand.Run<T>(settings, terminal, cancellationToken),
        Verb.Graph => GraphCommand.Run<T>(settings, terminal, cancellationToken),
        Verb.Nmf => NmfCommand.Run<T>(settings, terminal, cancellationToken),
        _ => SolveCommand.Run<T>(settings, terminal, cancellationToken),
    };
}
