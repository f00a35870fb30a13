using System.CommandLine;

namespace SymNmf.Perf.Deadlines;

/// <summary>The <c>deadlines</c> command: how long after its time limit a solve returns.</summary>
internal static class DeadlineCommand
{
    public static Command Create()
    {
        var only = new Option<string>("--only") { Description = "Run the cases whose name contains this." };
        var command = new Command("deadlines", "Measure how far solves overshoot their time limit.") { only };
        command.SetAction(parsed =>
        {
            Console.WriteLine("| Case | Limit, s | Overshoot, ms | Allowed, ms | Factor | Iterations |");
            Console.WriteLine("|---|---|---|---|---|---|");
            Case[] chosen = [.. Cases().Where(entry => entry.Name.Contains(parsed.GetValue(only) ?? ""))];
            return chosen.Sum(Run) == 0 ? 0 : 1;
        });
        return command;
    }

    private static IEnumerable<Case> Cases()
    {
        var hals = new SymNmfOptions { Update = UpdateRule.Hals, Sketch = SketchMethod.None };
        SymNmfOptions bpp = hals with { Update = UpdateRule.Bpp }, lai = hals with { Sketch = SketchMethod.Lai };
        SymNmfOptions lvs = hals with { Sketch = SketchMethod.Lvs };
        double[] early = [0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5];
        yield return new("sparse 3,000, k = 1,000", () => Graph(3000), 1000, new(), [0.5, 1, 2, 6]);
        yield return new("sparse 3,000, k = 1,000, HALS", () => Graph(3000), 1000, hals, [0.3, 0.7, 1]);
        yield return new("sparse 3,000, k = 1,000, BPP", () => Graph(3000), 1000, bpp, [0.5, 1]);
        yield return new("sparse 20,000, k = 200", () => Graph(20_000), 200, new(), [0.2, 0.5, 1, 2]);
        yield return new("planted 200,000", () => Graph(200_000), 16, new(), early);
        yield return new("planted 200,000, LvS", () => Graph(200_000), 16, lvs, early);
        yield return new("dense 8,000, LAI", () => Problem.Dense<double>(8000, 16).X, 16, lai, early);
    }

    private static SymmetricOperator<double> Graph(int size) => Problem.Graph<double>(size, 16).X;

    /// <summary>Returns the number of limits that were overshot by more than 10 ms and more than 2%.</summary>
    private static int Run(Case entry)
    {
        SymmetricOperator<double> x = entry.Matrix();
        double[] factor = new double[x.Size * entry.Rank];
        SymNmfOptions endless = entry.Options with { Tolerance = 0, MaxIterations = int.MaxValue };
        int missed = 0;

        // The longest goes first, so that every kernel is compiled before a short limit falls into its compilation.
        foreach (double limit in entry.Limits.OrderDescending())
        {
            SymNmfOptions options = endless with { TimeLimit = TimeSpan.FromSeconds(limit) };
            using var solver = new SymNmfSolver<double>(x.Size, entry.Rank, options);

            // The first solve has the pages of the workspace mapped.
            solver.Solve(x, factor);
            long began = Stopwatch.GetTimestamp();
            SolveSummary summary = solver.Solve(x, factor);
            double overshoot = Stopwatch.GetElapsedTime(began).TotalMilliseconds - 1000 * limit;
            double allowed = Math.Max(10, 20 * limit);
            missed += overshoot > allowed ? 1 : 0;
            string found = summary.HasFactor ? "yes" : "none";
            Console.WriteLine(FormattableString.Invariant(
                $"| {entry.Name} | {limit} | {overshoot:F1} | {allowed:F0} | {found} | {summary.Iterations} |"));
        }

        return missed;
    }

    private sealed record Case(
        string Name, Func<SymmetricOperator<double>> Matrix, int Rank, SymNmfOptions Options, double[] Limits);
}
