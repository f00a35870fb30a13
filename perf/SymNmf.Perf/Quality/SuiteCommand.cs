using System.CommandLine;
using SymNmf.IO;

namespace SymNmf.Perf.Quality;

/// <summary>
/// The <c>suite</c> command: the ARI of the default, and of its peers, on a folder of labelled data sets.
/// </summary>
internal static class SuiteCommand
{
    private static readonly string[] Ours = ["Default", "Start alone", "k chosen", "Spectral start"];
    private static readonly string[] Theirs = ["Leiden", "Spectral", "k-means", "NMF"];

    public static Command Create()
    {
        var folder = new Argument<string>("folder")
        {
            Description =
                "NAME.npz and NAME-labels.txt, listed in PEERS.tsv under name, kind (graph, points or counts) and k.",
        };
        var only = new Option<string[]>("--only")
        {
            Description = "Names or kinds to run.",
            AllowMultipleArgumentsPerToken = true,
        };
        var seeds = new Option<int>("--seeds") { Description = "The runs in each mean.", DefaultValueFactory = _ => 5 };
        var columns = new Option<int>("--columns")
        {
            Description = $"How many of our columns to run, in order: {string.Join(", ", Ours)}.",
            DefaultValueFactory = _ => Ours.Length,
        };
        var alone = new Option<bool>("--no-peers") { Description = "Leave out igraph and scikit-learn." };
        var command = new Command("suite", "Score the default beside its peers on labelled data sets.")
        {
            folder, only, seeds.Positive(), columns.Positive(), alone,
        };
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(folder), parsed.GetValue(only) ?? [], parsed.GetValue(seeds),
            [.. Ours.Take(parsed.GetValue(columns)), .. parsed.GetValue(alone) ? [] : Theirs]));
        return command;
    }

    private static void Run(string folder, string[] only, int seeds, string[] columns)
    {
        Console.WriteLine($"| Set | k | {string.Join(" | ", columns)} | Seconds |");
        Console.WriteLine($"|---|---|{string.Concat(columns.Select(_ => "---|"))}---|");
        IEnumerable<string[]> sets = File.ReadLines(Path.Combine(folder, "PEERS.tsv"))
            .Skip(1).Select(line => line.Split('\t'))
            .Where(set => only.Length == 0 || only.Contains(set[0]) || only.Contains(set[1]));
        foreach (IGrouping<string, string[]> kind in sets.GroupBy(set => set[1]))
        {
            List<Dictionary<string, double>> rows = [];
            foreach (string[] set in kind)
            {
                rows.Add(Score(Path.Combine(folder, set[0]), set[1], int.Parse(set[2], null), seeds, columns));
                Console.WriteLine(
                    $"| {set[0]} | {set[2]} | {Cells(columns, rows[^1..], "F2")} | {rows[^1]["Seconds"]:F3} |");
            }

            Console.WriteLine($"| **Mean, {kind.Key}** | | {Cells(columns, rows, "F3")} | |");
        }
    }

    private static string Cells(string[] columns, List<Dictionary<string, double>> rows, string format) =>
        string.Join(" | ", columns.Select(column =>
            rows.All(row => row.ContainsKey(column)) ? rows.Average(row => row[column]).ToString(format, null) : ""));

    private static Dictionary<string, double> Score(string stem, string kind, int clusters, int seeds, string[] columns)
    {
        using ReadResult<double> input = MatrixFile.Read(stem + ".npz", new() { Kind = InputKind.Points });
        int[] truth = LabelFile.Read(stem + "-labels.txt", input).Classes.ToArray();
        Dictionary<string, double> row = columns.Contains(Theirs[0])
            ? Peers.Run(Environment.ProcessorCount, "suite", stem, kind, $"{clusters}", $"{seeds}")
            : [];
        foreach (string column in columns.Intersect(Ours))
        {
            List<double> scores = [], seconds = [];
            for (int seed = 0; seed < seeds; seed++)
            {
                seconds.Add(
                    Clock.Seconds(() => scores.Add(ClusterMeasures.AdjustedRandIndex(Cluster(column, seed), truth))));
            }

            row[column] = scores.Average();
            row.TryAdd("Seconds", Clock.Median(seconds));
        }

        return row;

        int[] Cluster(string column, int seed)
        {
            var solver = new SymNmfOptions
            {
                Seed = seed,
                Start = column == Ours[3] ? StartMethod.Spectral : StartMethod.Auto,
            };
            var options = new ClusterOptions
            {
                Solver = column == Ours[1] ? solver with { MaxIterations = 0 } : solver,
            };
            int? given = column == Ours[2] ? null : clusters;
            return kind switch
            {
                "graph" => Clusterer.ClusterGraph(input.Matrix.AsSymmetric(), given, options).Labels,
                "points" => Clusterer.ClusterPoints(input.Matrix, given, options).Labels,
                _ => Clusterer.ClusterDocuments(input.Matrix, given, options).Labels,
            };
        }
    }
}
