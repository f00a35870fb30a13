using SymNmf.Backends;
using SymNmf.IO;
using SymNmf.Neighbors;
using SymNmf.Perf.Compare;

namespace SymNmf.Perf.Neighbors;

/// <summary>
/// The rows of the <c>neighbors</c> command. Our times are of a first call, so they include compiling.
/// </summary>
internal sealed class NeighborRows(NeighborRace race, int? size, string fashionFolder)
{
    private const int Neighbors = 17;
    private const int Queries = 2000;

    public static Dictionary<string, (string Title, Action<NeighborRows, RowResult> Run)> All { get; } = new()
    {
        ["fashion"] = ("Fashion-MNIST's 70,000 images, 17 neighbours.", (rows, row) => rows.Fashion(row)),
        ["vectors"] = ("Clustered vectors of 384 floats, from a file to labels.", (rows, row) => rows.Vectors(row)),
        ["plane"] = ("Points in 2-D. Ours are also weighted and made symmetric.", (rows, row) => rows.Plane(row)),
        ["documents"] = ("Synthetic tf-idf documents, 30 neighbours by cosine.", (rows, row) => rows.Documents(row)),
    };

    private static void Enter(RowResult row, string name, double seconds, string? note = null, double? ari = null) =>
        row.Measurements.Add(new(seconds) { Name = name, Note = note, Ari = ari });

    private void Fashion(RowResult row)
    {
        if (PointWorkloads.Fashion(fashionFolder, size ?? int.MaxValue) is not var (points, labels))
        {
            row.Skipped = $"needs Fashion-MNIST in {fashionFolder}, or in the folder given by --fashion";
            return;
        }

        var truth = new TrueNeighbors(points, Neighbors);
        (double seconds, NeighborTable table) = race.Find(points, default, Neighbors, NeighborSearch.Approximate);
        Enter(row, "SymNmf", seconds, $"recall {truth.Recall(table):F4}");
        row.AtLeast("Recall", truth.Recall(table), 0.97);
        string file = race.Save("points", points);
        foreach (string peer in (string[])["hnswlib", "pynndescent"])
            row.AtLeast($"Speed-up over {peer}", race.Peer(row, peer, file, truth)?.Seconds / seconds, 2);

        double approximate = MeanAri(NeighborSearch.Approximate);
        double? exact = race.Skips("exact") ? null : MeanAri(NeighborSearch.Exact);
        double? difference = exact is null ? null : Math.Abs(exact.Value - approximate);
        row.AtMost("Difference from the exact graph's ARI", difference, 0.02);

        double MeanAri(NeighborSearch search)
        {
            var options = new PointGraphOptions { Neighbors = Neighbors, Search = search, Threads = race.Threads };
            SymmetricOperator<float> graph = null!;
            double building = Clock.Seconds(() => graph = SimilarityGraph.FromPoints(points, options));
            double ari = Enumerable.Range(0, 3).Average(seed => Ari(graph, 10, seed, labels));
            Enter(row, $"SymNmf, the whole graph, {search}", building, "ARI of three seeds", ari);
            return ari;
        }
    }

    private void Vectors(RowResult row)
    {
        (string file, int[] labels) = WriteVectors(size ?? 1_000_000);
        int count = int.Log2(labels.Length) + 1;
        ResidentMemory.Trim();
        bool hasPeak = ResidentMemory.TryResetPeak();
        long began = Stopwatch.GetTimestamp();
        using ReadResult<float> read = MatrixFile.Read<float>(file, new() { Kind = InputKind.Points });
        var options = new ClusterOptions { Solver = new() { Threads = race.Threads } };
        ClusterResult<float> result = Clusterer.ClusterPoints(read.Matrix, PointWorkloads.Groups, options);
        double ari = ClusterMeasures.AdjustedRandIndex(result.Labels, labels);
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds, peak = ResidentMemory.Peak;
        double toGraph = seconds - result.Summary.Elapsed.TotalSeconds;

        // The graph holds the choices of both ends, so a point's own are the nearest in its row.
        var points = (RowMajorMatrix<float>)read.Matrix;
        var edges = (CsrMatrix<float>)result.Graph.Weights.ToMatrix();
        var truth = new TrueNeighbors(points, count);
        double recall = truth.Recall(point => edges.RowColumns(point).ToArray()
            .OrderBy(other => TrueNeighbors.SquaredDistance(points.Row(point), points.Row(other))));
        string note = $"{labels.Length:N0} points, {count} neighbours, recall {recall:F4}";
        Enter(row, "SymNmf, file to graph", toGraph, note);
        Enter(row, "SymNmf, file to labels", seconds, $"peak {peak / 1e9:F2} GB", ari);
        row.AtMost("Peak memory over the file's size", hasPeak ? peak / new FileInfo(file).Length : null, 2);

        RowMajorMatrix<float> queries = PointWorkloads.Vectors(Queries, seed: 1).Matrix;
        PeerRun? peer = race.Peer(row, "hnswlib", file, truth, race.Save("queries", queries));
        row.AtLeast("Speed-up of labels over hnswlib's graph", peer?.Seconds / seconds, 2);
        if (peer is not null)
            Query(row, points, queries, count, peer);
    }

    /// <summary>Apart from its caller, so that the points are garbage before the file is read.</summary>
    private (string File, int[] Labels) WriteVectors(int count)
    {
        (RowMajorMatrix<float> points, int[] labels) = PointWorkloads.Vectors(count, seed: 0);
        return (race.Save("points", points), labels);
    }

    private void Query(
        RowResult row, RowMajorMatrix<float> points, RowMajorMatrix<float> queries, int count, PeerRun peer)
    {
        using Backend<float> backend = race.CreateBackend<float>();
        PointIndex index = null!;
        Enter(row, "SymNmf, query index", Clock.Seconds(() => index = PointIndex.Build(backend, points, default)));

        // As many as the peer gives, whose count allows for a point finding itself.
        QueryScratch scratch = index.CreateScratch(count + 1);
        int[][] found = [.. Enumerable.Range(0, Queries).Select(_ => new int[count + 1])];
        double[] distances = new double[count + 1], seconds = new double[Queries];
        Clock.Settle();
        for (int turn = 0; turn < 2 * Queries; turn++)
        {
            int query = turn % Queries;
            seconds[query] = Clock.Seconds(() => index.Query(queries.Row(query), scratch, found[query], distances));
        }

        var truth = new TrueNeighbors(points, count, queries);
        double ours = Tail("SymNmf", seconds, truth.Recall(query => found[query]));
        double theirs = Tail("hnswlib", peer.QuerySeconds, truth.Recall(query => peer.Neighbors(points.Rows + query)));
        row.AtMost("p99 of a query over hnswlib's", ours / theirs, 2);

        double Tail(string name, double[] times, double recall)
        {
            double tail = Clock.Quantile(times, 0.99);
            Enter(row, $"{name}, one query", Clock.Median(times), $"p99 {Report.Time(tail)}, recall {recall:F4}");
            return tail;
        }
    }

    private void Plane(RowResult row)
    {
        RowMajorMatrix<float> points = PointWorkloads.Plane(size ?? 1_000_000);
        var truth = new TrueNeighbors(points, int.Log2(points.Rows) + 1);
        Clock.Settle();
        double seconds = Clock.Seconds(() => SimilarityGraph.FromPoints(points, new() { Threads = race.Threads }));
        Enter(row, "SymNmf, the whole graph", seconds, $"{points.Rows:N0} points, {truth.Count} neighbours");
        (double searching, NeighborTable table) = race.Find(points, default, truth.Count, NeighborSearch.Exact);
        Enter(row, "SymNmf, neighbours alone", searching, $"recall {truth.Recall(table):F4}");
        PeerRun? peer = race.Peer(row, "ckdtree", race.Save("points", points), truth);
        row.AtLeast("Speed-up of the graph over cKDTree's neighbours", peer?.Seconds / seconds, 1);
    }

    private void Documents(RowResult row)
    {
        foreach (int count in size is int chosen ? [chosen] : (int[])[10_000, 100_000])
        {
            CsrMatrix<float> points = PointWorkloads.Documents(count);
            (double seconds, NeighborTable exact) = race.Find(points, PointMetric.Cosine, 30, NeighborSearch.Exact);
            Enter(row, $"Exact, {count:N0}", seconds, $"{points.Values.Length / count} terms a document");
            (seconds, NeighborTable table) = race.Find(points, PointMetric.Cosine, 30, NeighborSearch.Approximate);
            double hits = Enumerable.Range(0, count)
                .Sum(point => (double)table[point].ToArray().Intersect(exact[point].ToArray()).Count());
            double wanted = Enumerable.Range(0, count).Sum(point => (double)exact[point].Length);
            Enter(row, $"Approximate, {count:N0}", seconds, $"recall {hits / wanted:F4}");
        }
    }

    private double Ari(SymmetricOperator<float> graph, int rank, int seed, int[] labels)
    {
        var result = SymmetricNmf.Factorize(graph.Normalize(), rank, new() { Threads = race.Threads, Seed = seed });
        return ClusterMeasures.AdjustedRandIndex(result.Labels, labels);
    }
}
