using System.CommandLine;
using SymNmf.IO;

namespace SymNmf.Perf.Beyond;

/// <summary>
/// The <c>beyond</c> command: the quality of overlap, the tree and features, and the cost of the first two.
/// </summary>
internal static class BeyondCommand
{
    private static readonly string[] Parts = ["overlap", "tree", "features"];

    public static Command Create()
    {
        var folder = new Argument<string>("folder") { Description = "The data sets that docs/beyond-labels.md lists." };
        var only =
            new Option<string[]>("--only") { Description = "The parts to run.", AllowMultipleArgumentsPerToken = true };
        only.AcceptOnlyFromAmong(Parts);
        var seeds = new Option<int>("--seeds") { Description = "The runs in each mean.", DefaultValueFactory = _ => 5 };
        var command = new Command("beyond", "Score overlap, the tree, and links with features.")
        {
            folder, only, seeds.Positive(),
        };
        command.SetAction(parsed =>
        {
            var trials = new Trials(parsed.GetRequiredValue(folder), parsed.GetValue(seeds));
            foreach (string part in parsed.GetValue(only) is [_, ..] chosen ? chosen : Parts)
                (part switch { "overlap" => Overlap, "tree" => Tree, _ => (Action<Trials>)Features })(trials);
        });
        return command;
    }

    private static void Overlap(Trials trials)
    {
        Console.WriteLine("\n| Graph | k | Best-match F1 | Of the labels alone |\n|---|---|---|---|");
        List<double[]> rows = [];
        foreach (string name in (string[])["ego-107", "ego-348", "ego-686"])
        {
            using ReadResult<double> input = trials.Read($"more/{name}.npz");
            CsrMatrix<double> circles = LabelFile.ReadGroups(trials.Find($"more/{name}-circles.npz"), input).Groups;
            rows.Add(trials.Mean(options =>
            {
                ClusterResult<double> result =
                    Clusterer.ClusterGraph(input.Matrix.AsSymmetric(), circles.Columns, options);
                return [.. ((double?[])[null, 1])
                    .Select(bar => ClusterMeasures.BestMatchF1(result.FindMemberships(bar), circles))];
            }));
            Print($"{name} | {circles.Columns}", rows[^1]);
        }

        Print("Mean |", [rows.Average(row => row[0]), rows.Average(row => row[1])]);
        Console.WriteLine("\n| Planted overlap | Precision | Recall |\n|---|---|---|");
        foreach (bool isDivided in (bool[])[false, true])
        {
            string heading = isDivided ? "Edges divided between the two groups" : "Full edges in both groups";
            Print(heading, trials.Mean(options =>
            {
                const int Vertices = 10_000, Shared = Vertices / 10;
                SymmetricOperator<double> graph =
                    NestedGraphs.Overlapping(Vertices, 20, Shared, isDivided, (int)options.Solver.Seed);
                CsrMatrix<double> shares = Clusterer.ClusterGraph(graph, 20, options).FindMemberships();
                int[] found = [.. Enumerable.Range(0, Vertices).Where(vertex => shares.RowColumns(vertex).Length > 1)];
                double right = found.Count(vertex => vertex < Shared);
                return [right / found.Length, right / Shared];
            }));
        }
    }

    private static void Tree(Trials trials)
    {
        Console.WriteLine("\n| Planted levels | ARI of the clusters | ARI of the cut |\n|---|---|---|");
        foreach ((int upper, int lower) in ((int, int)[])[(4, 16), (25, 1000)])
        {
            Print($"{lower} groups in {upper}", trials.Mean(options =>
            {
                ClusterResult<double> result =
                    Clusterer.ClusterGraph(
                        NestedGraphs.TwoLevels(100 * lower, upper, lower, (int)options.Solver.Seed), lower, options);
                double Score(int[] labels, int groups) =>
                    ClusterMeasures.AdjustedRandIndex(labels, [.. labels.Select((_, vertex) => vertex % groups)]);
                return [Score(result.Labels, lower), Score(result.BuildTree().Cut(upper), upper)];
            }));
        }

        Console.WriteLine($"\n{Hardware.Describe(Environment.ProcessorCount)["Processor"]}");
        Console.WriteLine(
            "\n| Graph, k = 1,000 | Seconds | Tree, as a share | Memberships, as a share |\n|---|---|---|---|");
        using ReadResult<double> dblp = MatrixFile.Read(trials.Find("more/com-dblp.txt.gz"));
        Time("com-DBLP", dblp.Matrix.AsSymmetric());
        Time("Planted, 100,000 vertices", NestedGraphs.TwoLevels(100_000, 25, 1000, 0));

        void Time(string name, SymmetricOperator<double> graph)
        {
            List<double[]> times = trials.Run(options =>
            {
                ClusterResult<double>? result = null;
                double solving = Clock.Seconds(() => result = Clusterer.ClusterGraph(graph, 1000, options));
                double nesting = Clock.Seconds(() => result!.BuildTree());
                return [solving, nesting / solving, Clock.Seconds(() => result!.FindMemberships()) / solving];
            });
            Print(name, [.. Enumerable.Range(0, 3).Select(column => Clock.Median(times.Select(row => row[column])))]);
        }
    }

    private static void Features(Trials trials)
    {
        Console.WriteLine(
            "\n| ARI | Links | Words | Both | Joint | Joint, random start | Shuffled words | Noise in 2 dimensions |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach ((string name, string folder) in ((string, string)[])[("cora", "suite"), ("blogcatalog", "more")])
        {
            using ReadResult<double> input = trials.Read($"suite/{name}.npz");
            using ReadResult<double> words = trials.Read($"{folder}/{name}-words.npz");
            KnownLabels truth = LabelFile.Read(trials.Find($"suite/{name}-labels.txt"), input);
            (SymmetricOperator<double> graph, int rank) = (input.Matrix.AsSymmetric(), truth.ClassNames.Count);
            Print(name, trials.Mean(options =>
            {
                var random = new Random((int)options.Solver.Seed);
                double[] noise = [.. Enumerable.Range(0, 2 * graph.Size).Select(_ => random.NextDouble())];
                var joint = new FeatureOptions { Method = FeatureMethod.Joint };
                ClusterOptions unguided = options with { Solver = options.Solver with { Start = StartMethod.Random } };
                ClusterResult<double>[] results =
                [
                    Clusterer.ClusterGraph(graph, rank, options),
                    Clusterer.ClusterDocuments(words.Matrix, rank, options),
                    Clusterer.ClusterGraphWithFeatures(graph, words.Matrix, rank, options),
                    Clusterer.ClusterGraphWithFeatures(graph, words.Matrix, rank, options, joint),
                    Clusterer.ClusterGraphWithFeatures(graph, words.Matrix, rank, unguided, joint),
                    Clusterer.ClusterGraphWithFeatures(
                        graph, Shuffle((CsrMatrix<double>)words.Matrix, random), rank, options),
                    Clusterer.ClusterGraphWithFeatures(
                        graph, new RowMajorMatrix<double>(noise, graph.Size, 2), rank, options),
                ];
                return Array.ConvertAll(
                    results, result => ClusterMeasures.AdjustedRandIndex(result.Labels, truth.Classes.Span));
            }));
        }
    }

    /// <summary>The hardest noise: it has all the clusters of the real words, at the wrong vertices.</summary>
    private static CsrMatrix<double> Shuffle(CsrMatrix<double> words, Random random)
    {
        int[] order = [.. Enumerable.Range(0, words.Rows)];
        random.Shuffle(order);
        List<int> starts = [0], columns = [];
        List<double> values = [];
        foreach (int row in order)
        {
            columns.AddRange(words.RowColumns(row));
            values.AddRange(words.RowValues(row));
            starts.Add(columns.Count);
        }

        return new(words.Rows, words.Columns, starts.ToArray(), columns.ToArray(), values.ToArray());
    }

    private static void Print(string heading, double[] figures) =>
        Console.WriteLine(
            $"| {heading} | {string.Join(" | ", figures.Select(figure => figure.ToString("F3", null)))} |");

    private sealed record Trials(string Folder, int Seeds)
    {
        public string Find(string name) => Path.Combine(Folder, name);

        public ReadResult<double> Read(string name) => MatrixFile.Read(Find(name), new() { Kind = InputKind.Points });

        public List<double[]> Run(Func<ClusterOptions, double[]> trial) =>
            [.. Enumerable.Range(0, Seeds).Select(seed => trial(new() { Solver = new() { Seed = seed } }))];

        public double[] Mean(Func<ClusterOptions, double[]> trial)
        {
            List<double[]> rows = Run(trial);
            return [.. rows[0].Select((_, column) => rows.Average(row => row[column]))];
        }
    }
}
