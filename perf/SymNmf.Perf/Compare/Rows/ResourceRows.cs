using SymNmf.Perf.Products;

namespace SymNmf.Perf.Compare.Rows;

/// <summary>Latency, precision, threads and start-up.</summary>
internal static class ResourceRows
{
    public static Row[] All =>
    [
        new("small-solve", "Dense n = 256, k = 4, on a reused solver and one thread. A solve is 50 HALS iterations, and its set-up is charged to them.", Small),
        new("single-dense", "Single against double precision: the default solve, dense n = 16,000, k = 8.", (setting, row) => Single(
            setting, row, setting.Dense(setting.Pick(16_000, 1_000), 8), Problem.Dense<float>(setting.Pick(16_000, 1_000), 8))),
        new("single-sparse", "Single against double precision: the default solve, planted graph, n = 10⁶.", (setting, row) => Single(
            setting, row, setting.Graph(setting.Pick(1_000_000, 20_000)), Problem.Graph<float>(setting.Pick(1_000_000, 20_000)))),
        new("threads-product", "Two threads against one: the dense product, n = 16,000, k = 48.", ThreadedProduct),
        new("threads-solve", "Two threads against one: ten BPP iterations, dense n = 4,000, k = 32.", ThreadedSolve),
        new("startup", "The whole process of symnmf cluster on the sample, against an empty .NET console program.", Startup),
    ];

    private static void Small(Setting setting, RowResult row)
    {
        const int Iterations = 50;
        Problem<double> problem = setting.Dense(256, 4);
        SymNmfOptions options = setting.Options.Fixed(Iterations) with { Threads = 1 };
        using var solver = new SymNmfSolver<double>(problem.X.Size, problem.Rank, options);
        double[] factor = new double[problem.X.Size * problem.Rank], latencies = new double[setting.Pick(500, 50)];
        List<double> all = [];
        long allocated = 0;
        Measure(0);
        (all, allocated) = ([], 0);

        Sample?[] times = row.Race(setting.Rounds(), new("SymNmf hals", Measure), Peers.NumPyHals(setting, problem, options));
        row.FasterAtSameWork("Speed-up over NumPy, per iteration", times[0], times[1], 4);
        row.AtMost("Bytes allocated", allocated, 0);
        row.Notes.Add($"Over {all.Count} solves, p50 is {Report.Time(Clock.Median(all))} and p99 is {Report.Time(Clock.Quantile(all, 0.99))}.");

        Sample Measure(int seed)
        {
            double[] start = Ours.RandomStart(problem, seed).ToArray();
            SolveSummary summary = default;
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (ref double latency in latencies.AsSpan())
            {
                start.CopyTo(factor, 0);
                long began = Stopwatch.GetTimestamp();
                summary = solver.SolveWarm(problem.X, factor);
                latency = Stopwatch.GetElapsedTime(began).TotalSeconds;
            }

            allocated += GC.GetAllocatedBytesForCurrentThread() - before;
            all.AddRange(latencies);
            int[] labels = ClusterAssignment.FromFactor<double>(new MatrixSpan<double>(factor, problem.X.Size, problem.Rank)).Labels;
            return new(Clock.Median(latencies) / Iterations) { Iterations = summary.Iterations, Residual = summary.Residual, Ari = problem.Ari(labels) };
        }
    }

    private static void Single(Setting setting, RowResult row, Problem<double> wide, Problem<float> narrow)
    {
        Sample?[] times = row.Race(setting.Rounds(7), Ours.Solve("Single", narrow, setting.Options), Ours.Solve("Double", wide, setting.Options));
        row.Faster("Speed-up over double", times[0], times[1], 1.6);
        row.AtMost("Difference in ARI", Math.Abs(times[0]!.Ari!.Value - times[1]!.Ari!.Value), 0.01);
    }

    private static void ThreadedProduct(Setting setting, RowResult row)
    {
        SymmetricOperator<double> x = ProductRows.DenseMatrix(setting).X;
        using OurProduct two = new(x, 48, setting.Managed with { Threads = 2 }), one = new(x, 48, setting.Managed with { Threads = 1 });
        Threads(setting, row, Contender.Timed("Two threads", two.Run), Contender.Timed("One thread", one.Run));
    }

    private static void ThreadedSolve(Setting setting, RowResult row)
    {
        Problem<double> problem = setting.Dense(setting.Pick(4_000, 500), 32);
        SymNmfOptions options = setting.Managed.Fixed(10, UpdateRule.Bpp);
        Threads(setting, row, Ours.Solve("Two threads", problem, options with { Threads = 2 }), Ours.Solve("One thread", problem, options with { Threads = 1 }));
    }

    private static void Threads(Setting setting, RowResult row, Contender two, Contender one)
    {
        Sample?[] times = row.Race(setting.Rounds(), two, one);
        row.Faster("Speed-up over one thread", times[0], times[1], 1.8);
    }

    private static void Startup(Setting setting, RowResult row)
    {
        string tool = setting.Tool ?? Publish(setting, "symnmf", "src", "SymNmf.Cli"), empty = Publish(setting, "Empty", "perf", "baselines", "empty");
        string[] arguments = ["cluster", Repository.Find("samples", "data", "communities.csv"), "-k", "4", "-o", setting.Scratch("labels.csv")];
        Contender[] programs = [Program("symnmf cluster", tool, arguments), Program("Empty program", empty, [])];

        // The first run of each fills the file cache.
        Array.ForEach(programs, program => program.Run(0));
        Sample?[] times = row.Race(setting.Rounds(15), programs);
        row.AtMost("Time over the empty program's", times[0]!.Seconds / times[1]!.Seconds, 5);

        static Contender Program(string name, string path, string[] arguments) => new(name, _ => new(Clock.Seconds(() => Child.Run(new(path, arguments)))));
    }

    /// <summary>Publishes a project, and returns its executable, which has that name.</summary>
    private static string Publish(Setting setting, string name, params string[] project)
    {
        Child.Run(new(Child.Dotnet, ["publish", Repository.Find(project), "--output", setting.Scratch(name), "--disable-build-servers"]));
        return Path.Combine(setting.Scratch(name), name) + (OperatingSystem.IsWindows() ? ".exe" : "");
    }
}
