using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace SymNmf.Cli.Parsing;

/// <summary>Splits the arguments into a command, its input and the text of each flag.</summary>
internal static class CommandLine
{
    private static readonly Entry[] Entries =
    [
        new(Verb.Cluster, "cluster", "Build and normalise the graph, factor it, and label the vertices."),
        new(Verb.Predict, "predict", "Label new items with a model that cluster --model saved."),
        new(Verb.Factor, "factor", "Factor the matrix exactly as given, X = HH', and write H."),
        new(Verb.Graph, "graph", "Write the matrix that cluster would factor."),
        new(Verb.Info, "info", "Say what was read."),
        new(Verb.Nmf, "nmf", "Factor a rectangular matrix, X = WH'. With -o NAME.mtx, write NAME-W.mtx and NAME-H.mtx."),
        new(Verb.Doctor, "doctor", "Describe this machine, and the search for Intel MKL."),
    ];

    public static string Name(Verb verb) => Array.Find(Entries, entry => entry.Verb == verb)!.Name;

    /// <summary>Returns null if the help or the version was asked for, and has been printed.</summary>
    public static Arguments? Parse(string[] arguments, Terminal terminal)
    {
        if (arguments is ["--version"])
        {
            terminal.Print(About.Version + "\n");
            return null;
        }

        var root = new Command("symnmf", "Clusters graphs, points and documents by symmetric nonnegative matrix factorization.");
        root.Options.Add(new HelpOption());
        root.Options.Add(new Option<bool>("--version") { Description = "Show the version" });
        var input = new Argument<string>("INPUT")
        {
            Description = "A matrix, edge list, point table, term counts or text; - is standard input.",
        };
        var model = new Argument<string>("MODEL") { Description = "A file that cluster --model saved." };
        Entry? chosen = null;
        foreach (Entry entry in Entries)
        {
            var command = new Command(entry.Name, entry.Help);
            root.Subcommands.Add(command);
            if (arguments.Length == 0 || arguments[0] != entry.Name)
                continue;
            chosen = entry;
            if (entry.Verb == Verb.Predict)
                command.Arguments.Add(model);
            if (entry.Verb != Verb.Doctor)
                command.Arguments.Add(input);
            AddFlags(command, entry.Verb);
        }

        // A path may begin with @, so there are no response files.
        ParseResult result = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = true });
        if (result.Action is HelpAction)
            return PrintHelp(result, terminal);
        if (chosen is null)
        {
            string fault = arguments.Length == 0 ? "No command was given" : $"'{arguments[0]}' is not a command";
            throw ToolException.Usage(
                $"{fault}. Start with cluster, predict, factor, graph, info, nmf or doctor, or see symnmf --help.");
        }

        string? path = result.GetResult(input) is { Tokens.Count: 1 } given ? given.Tokens[0].Value : null;
        string? modelPath = result.GetResult(model) is { Tokens.Count: 1 } saved ? saved.Tokens[0].Value : null;
        path = modelPath is ['-', '-', ..] ? modelPath : path;
        if (result.Errors.Count > 0 || path is ['-', '-', ..])
            throw ToolException.Usage($"{Explain(result, path, chosen)} See symnmf {chosen.Name} --help.");

        Dictionary<string, string> values = [];
        foreach (Option option in result.CommandResult.Command.Options)
        {
            if (result.GetResult(option) is { Implicit: false } found)
                values[option.Name] = found.Tokens.Count == 0 ? "" : found.Tokens[^1].Value;
        }

        string[] quoted = Array.ConvertAll(
            arguments, word => word.Contains(' ', StringComparison.Ordinal) ? $"\"{word}\"" : word);
        return new(chosen.Verb, path ?? "", values, string.Join(' ', quoted))
        {
            Model = modelPath,
        };
    }

    private static void AddFlags(Command command, Verb verb)
    {
        foreach (Flag flag in Flags.All)
        {
            if ((flag.Verbs & verb) == 0)
                continue;
            Option option = flag.Value is null ? new Option<bool>(flag.Name) { Arity = ArgumentArity.Zero } : new Option<string>(flag.Name) { HelpName = flag.Value };
            option.Description = flag.Help;
            if (flag.Alias is not null)
                option.Aliases.Add(flag.Alias);
            command.Options.Add(option);
        }
    }

    private static Arguments? PrintHelp(ParseResult result, Terminal terminal)
    {
        using var help = new StringWriter(CultureInfo.InvariantCulture);
        result.Invoke(new InvocationConfiguration { Output = help, Error = terminal.Error, ProcessTerminationTimeout = null });
        terminal.Print(help.ToString());
        return null;
    }

    private static string Explain(ParseResult result, string? path, Entry command)
    {
        // An unknown flag that comes first is taken for the input, and the parser then blames the real input.
        if (result.UnmatchedTokens.Prepend(path).FirstOrDefault(token => token is ['-', _, ..])?.Split('=')[0] is { } unknown)
        {
            return Flags.All.FirstOrDefault(flag => flag.Name == unknown || flag.Alias == unknown) is { } other && (other.Verbs & command.Verb) == 0
                ? $"{unknown} has no meaning for {command.Name}. It belongs to: {string.Join(", ", Entries.Where(entry => (entry.Verb & other.Verbs) != 0).Select(entry => entry.Name))}."
                : $"{unknown} is not an option.";
        }

        ParseError first = result.Errors[0];
        if (command.Verb == Verb.Predict && path is null)
            return "predict needs a MODEL, which cluster --model saves, and then an INPUT.";
        return first.SymbolResult is ArgumentResult { Parent: CommandResult } ? "No INPUT was given. Name a file, or - for standard input." : first.Message;
    }

    private sealed record Entry(Verb Verb, string Name, string Help);
}
