using System.CommandLine;
using System.Globalization;
using System.Reflection;

namespace SymNmf.Perf.Quality;

/// <summary>The <c>ablate</c> command: what the default's scores lose or gain with other constants.</summary>
internal static class AblateCommand
{
    // A change in one set's ARI is listed from this size on.
    private const double Notable = 0.03;

    public static Command Create()
    {
        var sets = new SuiteArguments();
        var variants = new Option<string[]>("--with")
        {
            Description = "The variants to try. Each is NAME=VALUE for a member of Tuning, or several with commas.",
            AllowMultipleArgumentsPerToken = true,
            Required = true,
        };
        var chooses = new Option<bool>("--choose-k") { Description = "Do not give the number of clusters." };
        var command = new Command("ablate", "Score the default with other constants.") { variants, chooses };
        sets.AddTo(command);
        command.SetAction(parsed => Run(
            sets.Sets(parsed), sets.Seeds(parsed), parsed.GetRequiredValue(variants), parsed.GetValue(chooses)));
        return command;
    }

    private static void Run(List<LabelledSet> sets, int seeds, string[] variants, bool choosesRank)
    {
        (string Name, Tuning Tuning)[] trials = [("Default", new()), .. variants.Select(text => (text, Parse(text)))];
        IGrouping<string, int>[] groups = [.. Enumerable.Range(0, sets.Count).GroupBy(set => sets[set].Group)];
        Console.WriteLine($"| Variant | {string.Join(" | ", groups.Select(group => group.Key))} | All | Changes |");
        Console.WriteLine($"|---|{string.Concat(groups.Select(_ => "---|"))}---|---|");
        double[]? usual = null;
        foreach ((string name, Tuning tuning) in trials)
        {
            // Nothing is timed, so each core takes whole sets.
            double[] scores = [.. sets.AsParallel().AsOrdered().Select(set => Enumerable.Range(0, seeds).Average(seed =>
                set.Score(
                    choosesRank ? null : set.Clusters,
                    new() { Tuning = tuning, Solver = new() { Seed = seed, Threads = 1, MaxIterations = 0 } })))];
            usual ??= scores;
            IEnumerable<string> means = groups.Select(group => $"{group.Average(set => scores[set]):F3}");
            IEnumerable<string> changes = sets.Zip(scores.Zip(usual, (score, before) => score - before))
                .Where(pair => Math.Abs(pair.Second) >= Notable)
                .Select(pair => $"{pair.First.Name} {pair.Second:+0.00;-0.00}");
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", means)} | {scores.Average():F3} | {string.Join(", ", changes)} |");
        }
    }

    private static Tuning Parse(string variant)
    {
        var tuning = new Tuning();
        foreach (string[] words in variant.Split(',').Select(setting => setting.Split('=')))
        {
            if (words is not [string name, string value] || typeof(Tuning).GetProperty(name) is not PropertyInfo member)
                throw new ArgumentException($"'{string.Join('=', words)}' is not NAME=VALUE for a member of Tuning.");
            member.SetValue(tuning, Convert.ChangeType(value, member.PropertyType, CultureInfo.InvariantCulture));
        }

        return tuning;
    }
}
