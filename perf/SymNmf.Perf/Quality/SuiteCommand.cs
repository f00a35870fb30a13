using System.CommandLine;

namespace SymNmf.Perf.Quality;

/// <summary>
/// The <c>suite</c> command: the ARI of the default, and of its peers, on folders of labelled data sets.
/// </summary>
internal static class SuiteCommand
{
    private static readonly string[] Ours = ["Default", "k chosen", "Spectral start"];
    private static readonly string[] Theirs = ["Leiden", "Spectral", "k-means", "NMF"];

    public static Command Create()
    {
        var sets = new SuiteArguments();
        var columns = new Option<int>("--columns")
        {
            Description = $"How many of our columns to run, in order: {string.Join(", ", Ours)}.",
            DefaultValueFactory = _ => Ours.Length,
        };
        var alone = new Option<bool>("--no-peers") { Description = "Leave out igraph and scikit-learn." };
        var command = new Command("suite", "Score the default beside its peers on labelled data sets.")
        {
            columns.Positive(), alone,
        };
        sets.AddTo(command);
        command.SetAction(parsed => Run(
            sets.Sets(parsed), sets.Seeds(parsed),
            [.. Ours.Take(parsed.GetValue(columns)), .. parsed.GetValue(alone) ? [] : Theirs]));
        return command;
    }

    private static void Run(List<LabelledSet> sets, int seeds, string[] columns)
    {
        Console.WriteLine($"| Set | k | {string.Join(" | ", columns)} | Worst | Seconds |");
        Console.WriteLine($"|---|---|{string.Concat(columns.Select(_ => "---|"))}---|---|");
        foreach (IGrouping<string, LabelledSet> group in sets.GroupBy(set => set.Group))
        {
            List<Row> rows = [];
            foreach (LabelledSet set in group)
            {
                Row row = Score(set, seeds, columns);
                rows.Add(row);
                Console.WriteLine(
                    $"| {set.Name} | {set.Clusters} | {Cells(columns, [row])} | {row.Worst:F3} | {row.Seconds:F3} |");
            }

            Console.WriteLine($"| **Mean, {group.Key}** | | {Cells(columns, rows)} | {Worst(rows)} | |");
        }
    }

    private static string Cells(string[] columns, List<Row> rows) => string.Join(" | ", columns.Select(column =>
        rows.All(row => row.Means.ContainsKey(column)) ? $"{rows.Average(row => row.Means[column]):F3}" : ""));

    /// <summary>The set that scores lowest, and the one that is furthest behind a peer.</summary>
    private static string Worst(List<Row> rows)
    {
        Row lowest = rows.MinBy(row => row.Default)!, behind = rows.MaxBy(row => row.BestPeer - row.Default)!;
        string words = $"{lowest.Name} {lowest.Default:F2}";
        return behind.BestPeer > behind.Default
            ? $"{words}; {behind.Name} {behind.Default:F2} against {behind.BestPeer:F2}"
            : words;
    }

    private static Row Score(LabelledSet set, int seeds, string[] columns)
    {
        Dictionary<string, double> means = columns.Contains(Theirs[0])
            ? Peers.Run(Environment.ProcessorCount, "suite", set.Stem, set.Kind, $"{set.Clusters}", $"{seeds}")
            : [];

        // Reading is not timed.
        _ = (set.Matrix, set.Truth);
        Row? row = null;
        foreach (string column in columns.Intersect(Ours))
        {
            List<double> scores = [], seconds = [];
            int? given = column == Ours[1] ? null : set.Clusters;
            for (int seed = 0; seed < seeds; seed++)
                seconds.Add(Clock.Seconds(() => scores.Add(set.Score(given, Options(column, seed)))));
            means[column] = scores.Average();
            row ??= new(set.Name, means, scores.Min(), Clock.Median(seconds));
        }

        return row!;
    }

    private static ClusterOptions Options(string column, int seed) =>
        new() { Solver = new() { Seed = seed, Start = column == Ours[2] ? StartMethod.Spectral : StartMethod.Auto } };

    /// <summary>The means of one set by column, and the default's worst seed and median time.</summary>
    private sealed record Row(string Name, Dictionary<string, double> Means, double Worst, double Seconds)
    {
        public double Default => Means[Ours[0]];

        public double BestPeer => Theirs.Max(peer => Means.GetValueOrDefault(peer, -1));
    }
}
