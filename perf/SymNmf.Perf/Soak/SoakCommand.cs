using System.CommandLine;
using SymNmf.Perf.Compare;
using SymNmf.Runtime;

namespace SymNmf.Perf.Soak;

/// <summary>The <c>soak</c> command: many small solves on four concurrent solvers that share their matrices, with random cancellations.</summary>
internal static class SoakCommand
{
    private const int Rank = 4;
    private const int Stages = 10;

    private static readonly (UpdateRule Update, SketchMethod Sketch)[] Methods =
        [(UpdateRule.Auto, SketchMethod.Auto), (UpdateRule.Bpp, SketchMethod.None), (UpdateRule.Hals, SketchMethod.Lvs), (UpdateRule.Pgncg, SketchMethod.Lai)];

    public static Command Create()
    {
        var solves = new Option<int>("--solves") { Description = "The solves of all solvers together, rounded up to a multiple of 40.", DefaultValueFactory = _ => 100_000 }.Positive();
        var output = new Option<string>("--output") { Description = "The folder for soak.md and soak.json.", DefaultValueFactory = _ => Repository.Find("artifacts", "perf") };
        var command = new Command("soak", "Check that concurrent, reused and cancelled solvers keep their answers and their memory.") { solves, output };
        command.SetAction(parsed =>
        {
            var row = new RowResult("soak", "Dense and sparse matrices of 16 to 400 vertices, on four concurrent two-thread solvers, each with another method.");
            var report = new Report(Hardware.Describe(2), IsQuick: false, [row]);
            row.Seconds = Clock.Seconds(() => Run(row, (parsed.GetValue(solves) - 1) / (Stages * Methods.Length) + 1));
            report.Save(parsed.GetRequiredValue(output), "soak");
            Console.Write(report.Heading() + Report.Markdown(row));
            return report.Count(RowResult.Missed) == 0 ? 0 : 1;
        });
        return command;
    }

    private static void Run(RowResult row, int solvesPerStage)
    {
        var random = new Random(0);
        SymmetricOperator<double>[] matrices = [.. Enumerable.Range(0, 64).Select(index =>
            (index % 2 == 0 ? Problem.Dense<double>(random.Next(16, 401), Rank) : Problem.Graph<double>(random.Next(16, 401), Rank, meanDegree: 12)).X)];
        SoakWorker[] workers = [.. Methods.Select((method, seed) => new SoakWorker(
            matrices, Rank, new() { Update = method.Update, Sketch = method.Sketch, Seed = seed, MaxIterations = 30, Threads = 2, Backend = BackendKind.Managed }))];

        List<(long Managed, long Native, long Resident)> memory = [];
        double seconds = 0;
        for (int stage = 0; stage < Stages; stage++)
        {
            seconds += Clock.Seconds(() => RunStage(workers, solvesPerStage));
            ResidentMemory.Trim();
            memory.Add((GC.GetTotalMemory(forceFullCollection: false), Arena.LiveBytes, ResidentMemory.Now));
        }

        Array.ForEach(workers, worker => worker.Dispose());
        int solves = workers.Sum(worker => worker.Solves);
        row.Notes.Add($"{solves:N0} solves in {Report.Time(seconds)}. Resident MB after each tenth: {string.Join(", ", memory.Select(stage => $"{stage.Resident / 1e6:F1}"))}.");
        row.AtMost("Wrong results", workers.Sum(worker => worker.Wrong), 0);
        row.AtLeast("Solves cancelled", workers.Sum(worker => worker.Cancelled), 1);
        row.AtMost("Growth of managed memory after the first tenth, MB", (memory[^1].Managed - memory[0].Managed) / 1e6, 0.25);
        row.AtMost("Growth of native workspace after the first tenth, bytes", memory[^1].Native - memory[0].Native, 0);

        // The JIT goes on recompiling, and taking memory, well into the run.
        row.AtMost("Growth of resident memory over the second half, MB", (memory[^1].Resident - memory[Stages / 2 - 1].Resident) / 1e6, 4);
        row.AtMost("Native workspace left after disposal, bytes", Arena.LiveBytes, 0);
    }

    private static void RunStage(SoakWorker[] workers, int solves)
    {
        Task[] running = [.. workers.Select(worker => Task.Factory.StartNew(() => worker.Run(solves), TaskCreationOptions.LongRunning))];
        while (!Task.WaitAll(running, millisecondsTimeout: 1))
            Array.ForEach(workers, worker => worker.Interrupt());
    }
}
