using System.CommandLine;
using SymNmf.IO;
using SymNmf.Perf.Neighbors;

namespace SymNmf.Perf.Models;

/// <summary>The <c>models</c> command: how well and how fast a fitted model labels new items.</summary>
internal static class ModelsCommand
{
    private const int Queries = 2000;

    public static Command Create()
    {
        var folder = new Argument<string>("folder") { Description = "Labelled data sets, as for the suite command." };
        var only = new Option<string[]>(
            "--only")
        { Description = "Names or kinds to run.", AllowMultipleArgumentsPerToken = true };

        // A fifth of a set may be 500 items, whose ARI moves by a tenth from one split to the next.
        var seeds = new Option<int>("--seeds") { Description = "The splits in a mean.", DefaultValueFactory = _ => 20 };
        var quality =
            new Command("quality", "Fit on four fifths of each set of 2,000 items or more, and predict the rest.")
        {
            folder, only, seeds.Positive(),
        };
        quality.SetAction(
            parsed => Score(parsed.GetRequiredValue(folder), parsed.GetValue(only) ?? [], parsed.GetValue(seeds)));

        var size =
            new Option<int>("--size") { Description = "The fitted vectors.", DefaultValueFactory = _ => 100_000 };
        var latency = new Command(
            "latency", "Time single predictions of 384 floats beside hnswlib's queries.") { size.Positive() };
        latency.SetAction(parsed => Race(parsed.GetValue(size)));
        return new("models", "Measure the predictions of fitted models.") { quality, latency };
    }

    private static void Score(string folder, string[] only, int seeds)
    {
        Console.WriteLine(
            "| Set | Fit | Unseen | Ratio | Unseen with -1 | Seen, own label |\n|---|---|---|---|---|---|");
        foreach (string[] set in File.ReadLines(Path.Combine(folder, "PEERS.tsv")).Skip(1)
            .Select(line => line.Split('\t')))
        {
            if (only.Length > 0 && !only.Contains(set[0]) && !only.Contains(set[1]))
                continue;
            string stem = Path.Combine(folder, set[0]);
            using ReadResult<double> input = MatrixFile.Read(stem + ".npz", new() { Kind = InputKind.Points });
            int[] truth = LabelFile.Read(stem + "-labels.txt", input).Classes.ToArray();
            if (truth.Length < 2000)
                continue;
            HoldOut[] runs = [.. Enumerable.Range(0, seeds).Select(seed =>
                HoldOut.Run(input.Matrix, truth, set[1], int.Parse(set[2], null), seed))];
            double fit = runs.Average(run => run.FitAri), unseen = runs.Average(run => run.UnseenAri);
            Console.WriteLine($"| {set[0]} | {fit:F3} | {unseen:F3} | {unseen / fit:F2} "
                + $"| {100 * runs.Average(run => run.Unlabelled):F1}% "
                + $"| {100 * runs.Average(run => run.Recalled):F1}% |");
        }
    }

    private static void Race(int size)
    {
        using var race = new NeighborRace(Environment.ProcessorCount, []);
        Labelled<RowMajorMatrix<float>> queries = PointWorkloads.Vectors(Queries, seed: 1);
        RowMajorMatrix<float> points = PointWorkloads.Vectors(size, seed: 0).Matrix;
        ClusterModel model = null!;
        double fitting = Clock.Seconds(() => model = ClusterModel.FitPoints(points, PointWorkloads.Groups));
        using var file = new MemoryStream();
        double saving = Clock.Seconds(() => model.Save(file));
        file.Position = 0;
        double loading = Clock.Seconds(() => model = ClusterModel.Load(file));
        Console.WriteLine($"Fit {fitting:F1} s, save {saving:F2} s, load {loading:F2} s, {file.Length / 1e6:F0} MB");

        (int[] labels, double[] seconds, double[] memberships) =
            (new int[Queries], new double[Queries], new double[model.ClusterCount]);
        Clock.Settle();
        for (int turn = 0; turn < 2 * Queries; turn++)
        {
            int query = turn % Queries;
            seconds[query] = Clock.Seconds(() => labels[query] = model.Predict(queries.Matrix.Row(query), memberships));
        }

        Console.WriteLine(
            $"Predict: {Times(seconds)}, ARI {ClusterMeasures.AdjustedRandIndex(labels, queries.Labels):F3}");

        // The peer is asked for one more than this, which makes the ten that the model takes.
        var truth = new TrueNeighbors(points, 9);
        if (race.Peer(new("models", ""), "hnswlib", race.Save("points", points), truth,
            race.Save("queries", queries.Matrix)) is not { } peer)
        {
            Console.WriteLine("hnswlib is not installed.");
            return;
        }

        double ratio = Clock.Quantile(seconds, 0.99) / Clock.Quantile(peer.QuerySeconds, 0.99);
        Console.WriteLine($"hnswlib: {Times(peer.QuerySeconds)}\nOur p99 over hnswlib's: {ratio:F2}");

        static string Times(double[] times) =>
            $"median {1e6 * Clock.Median(times):F0} µs, p99 {1e6 * Clock.Quantile(times, 0.99):F0} µs";
    }
}
