using SymNmf.Perf.Workloads;

namespace SymNmf.Perf.Mpi;

/// <summary>Runs every job on one graph file, and prints the tables as Markdown.</summary>
internal static class Comparison
{
    private const int Repeats = 3;
    private const int RowBytes = PlantedGraph.Blocks * sizeof(double);

    /// <summary>Returns 1 if the bytes of an exact iteration are not those of the formula.</summary>
    public static int Run(int vertices, Launcher launcher)
    {
        CsrMatrix<double> graph = PlantedGraph.Create<double>(vertices).Matrix;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("symnmf-perf-");
        Dictionary<(string Method, int Ranks), Measurement> results = [];
        try
        {
            string path = Path.Join(folder.FullName, "planted.mtx");
            MatrixFile.Write(path, graph, new() { Symmetric = true });
            Console.WriteLine($"Planted graph, n = {vertices}, {graph.CountNonzeros()} non-zeros, k = {PlantedGraph.Blocks}; {launcher.Name}; one thread a process; {Environment.ProcessorCount} processors.");
            Console.WriteLine($"hals and lvs run {Trial.Iterations} iterations; auto runs to convergence. A solve time is the best of {Repeats}, and four ranks run once.\n");
            Console.WriteLine("| Method | Ranks | Load, s | Solve, s | Residual | Peak of a process, MB |\n|---|---|---|---|---|---|");
            foreach (string method in new[] { "hals", "auto", "lvs" })
            {
                foreach (int ranks in new[] { 0, 1, 2, 4 })
                {
                    Measurement run = results[(method, ranks)] = launcher.Run(ranks, path, method, ranks == 4 ? 1 : Repeats);
                    Console.WriteLine($"| {method} | {(ranks == 0 ? "no MPI" : ranks)} | {run.LoadSeconds:F2} | {run.SolveSeconds:F2} | {run.Residual:F6} | {run.PeakBytes / 1e6:F0} |");
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        PrintTargets(results);
        return PrintTraffic(graph, results) ? 0 : 1;
    }

    private static void PrintTargets(Dictionary<(string Method, int Ranks), Measurement> results)
    {
        Console.WriteLine("\n| Method | 2 ranks against 1 (target 1.5) | against no MPI | Peak of 4 ranks against no MPI (target 45%) |\n|---|---|---|---|");
        foreach (string method in results.Keys.Select(key => key.Method).Distinct())
        {
            (Measurement alone, Measurement one, Measurement two, Measurement four) = (results[(method, 0)], results[(method, 1)], results[(method, 2)], results[(method, 4)]);
            Console.WriteLine($"| {method} | {one.SolveSeconds / two.SolveSeconds:F2}x | {alone.SolveSeconds / two.SolveSeconds:F2}x | {100.0 * four.PeakBytes / alone.PeakBytes:F0}% |");
        }
    }

    private static bool PrintTraffic(CsrMatrix<double> graph, Dictionary<(string Method, int Ranks), Measurement> results)
    {
        Console.WriteLine("\n| Ranks | Exact iteration, bytes sent | 2Ckb, C counted | C from degrees | LvS iteration, bytes sent | Its bound |\n|---|---|---|---|---|---|");
        bool agrees = true;
        foreach (int ranks in new[] { 2, 4 })
        {
            Measurement exact = results[("hals", ranks)];
            long crossings = 0;
            double expected = 0;
            for (int row = 0; row < graph.Rows; row++)
            {
                int holders = 0;
                foreach (int column in graph.RowColumns(row))
                    holders |= 1 << Owner(column);
                crossings += int.PopCount(holders & ~(1 << Owner(row)));
                expected += (ranks - 1) * (1 - Math.Pow(1 - 1.0 / ranks, graph.RowColumns(row).Length));
            }

            long samples = Factorization.HybridDraw<double>.DefaultSamples(graph.Rows, PlantedGraph.Blocks);
            long bound = 2L * (ranks - 1) * (samples * (RowBytes + 4) + 4 * ranks);
            Console.WriteLine($"| {ranks} | {exact.BytesSent} | {2 * crossings * RowBytes} | {2 * expected * RowBytes:F0} | {results[("lvs", ranks)].BytesSent} | {bound} |");
            agrees &= exact.BytesSent == 2 * crossings * RowBytes;

            int Owner(int vertex) => exact.FirstRows.AsSpan().LastIndexOfAnyInRange(0, vertex);
        }

        return agrees;
    }
}
