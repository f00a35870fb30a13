using System.CommandLine;
using SymNmf.IO;

namespace SymNmf.Perf.Quality;

/// <summary>
/// The <c>large</c> command: the default on large graphs, beside igraph's Leiden and the spectral start.
/// </summary>
internal static class LargeCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("graphs")
        {
            Description = "Graph files to cluster beside Leiden.",
            DefaultValueFactory = _ => [],
        };
        var ranks = new Option<int[]>("-k")
        {
            Description = "The numbers of clusters for each file.",
            AllowMultipleArgumentsPerToken = true,
            DefaultValueFactory = _ => [64, 1000, 10_000],
        };
        var planted = new Option<int?>("--planted")
        {
            Description = "Also a planted graph of so many vertices, beside Factorize.",
        };
        var growth = new Option<int?>("--growth")
        {
            Description = "Also heavy-tailed graphs of so many vertices, and of ten times as many.",
        };
        var rounds = new Option<int>("--rounds")
        {
            Description = "The runs of which the median is taken.",
            DefaultValueFactory = _ => 3,
        };
        var threads = new Option<int>("--threads") { Description = "Our threads.", DefaultValueFactory = _ => 2 };
        var alone = new Option<bool>("--no-peers") { Description = "Leave out Leiden and Factorize." };
        var command = new Command("large", "Time the default on large graphs.")
        {
            files, ranks, planted.Positive(), growth.Positive(), rounds.Positive(), threads.Positive(), alone,
        };
        command.SetAction(parsed =>
        {
            var race = new Race(
                new() { Threads = parsed.GetValue(threads) }, parsed.GetValue(rounds), !parsed.GetValue(alone));
            Console.WriteLine(Hardware.Describe(parsed.GetValue(threads))["Processor"]);
            Console.WriteLine("\n| Graph | Method | k | Seconds | Modularity | ARI | Iterations | Peak MB |");
            Console.WriteLine("|---|---|---|---|---|---|---|---|");
            foreach (string file in parsed.GetRequiredValue(files))
                race.BesideLeiden(file, parsed.GetRequiredValue(ranks));
            if (parsed.GetValue(planted) is { } vertices)
                race.Planted(vertices);
            if (parsed.GetValue(growth) is { } smaller)
                race.Growth(smaller);
        });
        return command;
    }

    private sealed class Race(SymNmfOptions options, int rounds, bool hasPeers)
    {
        // Beyond this many vertices the planted graph is in single precision, as in the scale runs.
        private const int LargestInDouble = 10_000_000;

        public void BesideLeiden(string file, int[] ranks)
        {
            using ReadResult<double> input = MatrixFile.Read(file);
            string name = Path.GetFileName(file);
            foreach (int rank in ranks)
                Time(name, input.Matrix.AsSymmetric(), rank, null);
            if (!hasPeers)
                return;
            string copy = Path.Combine(Directory.CreateTempSubdirectory("symnmf-perf-").FullName, "graph.mat");
            MatrixFile.Write(copy, input.Matrix);
            if (Peers.Run(1, "leiden", copy, $"{rounds}") is { Count: > 0 } leiden)
            {
                string cells = $"{leiden["clusters"]} | {leiden["seconds"]:F3} | {leiden["modularity"]:F3}";
                Console.WriteLine($"| {name} | Leiden | {cells} | | | |");
            }

            Directory.Delete(Path.GetDirectoryName(copy)!, recursive: true);
        }

        public void Planted(int vertices)
        {
            if (vertices > LargestInDouble)
                Planted<float>(vertices);
            else
                Planted<double>(vertices);
        }

        public void Growth(int smaller)
        {
            foreach (int vertices in (int[])[smaller, 10 * smaller])
            {
                (CsrMatrix<double> graph, int[] labels) = HeavyTailedGraph.Create(vertices);
                Time($"heavy tails, {graph.ColumnIndices.Length / 2:N0} edges", graph.AsSymmetric(), labels.Max() + 1,
                    labels);
            }
        }

        private void Planted<T>(int vertices) where T : unmanaged, IFloatingPointIeee754<T>
        {
            (CsrMatrix<T> matrix, int[] labels) = PlantedGraph.Create<T>(vertices);
            SymmetricOperator<T> graph = matrix.AsSymmetric();
            Time($"planted {vertices:N0}", graph, PlantedGraph.Blocks, labels);
            if (!hasPeers)
                return;
            int[] found = [];
            double seconds =
                Median(() => found = SymmetricNmf.Factorize(graph.Normalize(), PlantedGraph.Blocks, options).Labels);
            double score = ClusterMeasures.AdjustedRandIndex(found, labels);
            Console.WriteLine(
                $"| planted {vertices:N0} | Factorize | {PlantedGraph.Blocks} | {seconds:F3} | | {score:F4} | | |");
        }

        private void Time<T>(string name, SymmetricOperator<T> graph, int rank, int[]? truth)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            ClusterResult<T>? result = null;
            double seconds =
                Median(() => _ = (result = Clusterer.ClusterGraph(graph, rank, new() { Solver = options })).Labels);
            double peak = ResidentMemory.Peak / 1e6;
            string score = truth is null ? "" : $"{ClusterMeasures.AdjustedRandIndex(result!.Labels, truth):F4}";
            string cells = $"{result!.Clusters.Count} | {seconds:F3} | {result.Modularity:F3} | {score}";
            Console.WriteLine($"| {name} | Default | {cells} | "
                + $"{result.Summary.Iterations} | {peak:F0} |");
        }

        private double Median(Action work) => Clock.Median(Enumerable.Range(0, rounds).Select(_ =>
        {
            ResidentMemory.Trim();
            ResidentMemory.TryResetPeak();
            return Clock.Seconds(work);
        }));
    }
}
