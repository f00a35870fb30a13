using System.CommandLine;

namespace SymNmf.Perf.Quality;

/// <summary>The arguments that choose labelled data sets, and how often each is clustered.</summary>
internal sealed class SuiteArguments
{
    private readonly Argument<string[]> folders = new("folders")
    {
        Description = "Each holds data sets and their labels, listed in its PEERS.tsv under name, kind and k.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> only = new("--only")
    {
        Description = "Names or kinds to run.",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<int> seeds = new("--seeds")
    {
        Description = "The runs in each mean.",
        DefaultValueFactory = _ => 5,
    };

    public void AddTo(Command command)
    {
        command.Add(folders);
        command.Add(only);
        command.Add(seeds.Positive());
    }

    public List<LabelledSet> Sets(ParseResult parsed) =>
        LabelledSet.List(parsed.GetRequiredValue(folders), parsed.GetValue(only) ?? []);

    public int Seeds(ParseResult parsed) => parsed.GetValue(seeds);
}
