using System.CommandLine;

namespace SymNmf.Perf.Quality;

/// <summary>
/// The <c>suite</c> command: the ARI of the default, and of its peers, on folders of labelled data sets.
/// </summary>
internal static class SuiteCommand
{
    private const string Given = "Default", Chosen = "k chosen", SpectralStart = "Spectral start";

    private static readonly string[] Ours = [Given, Chosen, SpectralStart];

    private static readonly string[] PeersGiven =
        ["k-means", "Scaled k-means", "Ward", "UMAP, k-means", "Leiden to k", "Spectral", "NMF"];

    private static readonly string[] PeersChoosing = ["Leiden", "UMAP, HDBSCAN"];

    public static Command Create()
    {
        var sets = new SuiteArguments();
        var columns = new Option<int>("--columns")
        {
            Description = $"How many of our columns to run, in order: {string.Join(", ", Ours)}.",
            DefaultValueFactory = _ => Ours.Length,
        };
        var alone = new Option<bool>("--no-peers") { Description = "Leave out the peers." };
        var peerSeeds = new Option<int>("--peer-seeds")
        {
            Description = "The most runs in a peer's mean.",
            DefaultValueFactory = _ => 5,
        };
        var stability = new Option<bool>("--stability")
        {
            Description = "Show instead how pure the stable and the unstable clusters are.",
        };
        var command = new Command("suite", "Score the default beside its peers on labelled data sets.")
        {
            columns.Positive(), alone, peerSeeds.Positive(), stability,
        };
        sets.AddTo(command);
        command.SetAction(parsed =>
        {
            int seeds = sets.Seeds(parsed);
            int theirSeeds = parsed.GetValue(alone) ? 0 : Math.Min(seeds, parsed.GetValue(peerSeeds));
            if (parsed.GetValue(stability))
                StabilityTable.Print(sets.Sets(parsed), seeds);
            else
                Run(sets.Sets(parsed), [.. Ours.Take(parsed.GetValue(columns))], seeds, theirSeeds);
        });
        return command;
    }

    private static void Run(List<LabelledSet> sets, string[] ours, int seeds, int peerSeeds)
    {
        string[] columns = peerSeeds == 0 ? ours : [.. ours, .. PeersGiven, .. PeersChoosing];
        Console.WriteLine($"| Set | k | {string.Join(" | ", columns)} | Worst | Worst, k chosen | Seconds |");
        Console.WriteLine($"|---|---|{string.Concat(columns.Select(_ => "---|"))}---|---|---|");
        foreach (IGrouping<string, LabelledSet> group in sets.GroupBy(set => set.Group))
        {
            List<Row> rows = [];
            foreach (LabelledSet set in group)
            {
                Row row = Score(set, ours, seeds, peerSeeds);
                rows.Add(row);
                Console.WriteLine($"| {set.Name} | {set.Clusters} | {Cells(columns, [row])} | {row.WorstSeed(Given):F3}"
                    + $" | {row.WorstSeed(Chosen):F3} | {row.Seconds:F3} |");
            }

            Console.WriteLine($"| **Mean, {group.Key}** | | {Cells(columns, rows)} | {Worst(rows, Given, PeersGiven)}"
                + $" | {Worst(rows, Chosen, PeersChoosing)} | |");
        }
    }

    private static string Cells(string[] columns, List<Row> rows) => string.Join(" | ", columns.Select(column =>
        rows.All(row => row.Means.ContainsKey(column)) ? $"{rows.Average(row => row.Means[column]):F3}" : ""));

    /// <summary>The set that scores lowest, and the one that is furthest behind a peer that knew as much.</summary>
    private static string Worst(List<Row> rows, string column, string[] peers)
    {
        if (!rows[0].Means.ContainsKey(column))
            return "";
        Row lowest = rows.MinBy(row => row.Means[column])!;
        (Row behind, string peer, double lead) = rows
            .SelectMany(row => peers.Select(peer =>
                (row, peer, Lead: row.Means.GetValueOrDefault(peer, -1) - row.Means[column])))
            .MaxBy(pair => pair.Lead);
        string words = $"{lowest.Name} {lowest.Means[column]:F2}";
        return lead > 0
            ? $"{words}; {behind.Name} {behind.Means[column]:F2} against {behind.Means[peer]:F2} ({peer})"
            : words;
    }

    private static Row Score(LabelledSet set, string[] ours, int seeds, int peerSeeds)
    {
        Dictionary<string, double> means = peerSeeds > 0
            ? Peers.Run(Environment.ProcessorCount, "suite", set.Stem, set.Kind, $"{set.Clusters}", $"{peerSeeds}")
            : [];

        // Reading is not timed.
        _ = (set.Matrix, set.Truth);
        Dictionary<string, double> lowest = [];
        Row? row = null;
        foreach (string column in ours)
        {
            List<double> scores = [], seconds = [];
            int? given = column == Chosen ? null : set.Clusters;
            for (int seed = 0; seed < seeds; seed++)
                seconds.Add(Clock.Seconds(() => scores.Add(set.Score(given, Options(column, seed)))));
            (means[column], lowest[column]) = (scores.Average(), scores.Min());
            row ??= new(set.Name, means, lowest, Clock.Median(seconds));
        }

        return row!;
    }

    private static ClusterOptions Options(string column, int seed) => new()
    {
        Solver = new() { Seed = seed, Start = column == SpectralStart ? StartMethod.Spectral : StartMethod.Auto },
    };

    /// <summary>The means and our worst seeds of one set by column, and the default's median time.</summary>
    private sealed record Row(
        string Name, Dictionary<string, double> Means, Dictionary<string, double> Lowest, double Seconds)
    {
        public double? WorstSeed(string column) => Lowest.TryGetValue(column, out double score) ? score : null;
    }
}
