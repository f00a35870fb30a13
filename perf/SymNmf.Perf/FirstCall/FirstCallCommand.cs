using System.CommandLine;
using System.Globalization;

namespace SymNmf.Perf.FirstCall;

/// <summary>
/// The <c>first-call</c> command: a process's first solve, with and without a warm-up, against a steady one.
/// </summary>
internal static class FirstCallCommand
{
    private const double ColdTarget = 0.060;
    private const double WarmTarget = 3;

    public static Command Create()
    {
        var package = new Option<FileInfo>("--package") { Description = "Take the library from this SymNmf package." };
        var only = new Option<string>("--only") { Description = "Run the calls whose name contains this." };
        var rounds = new Option<int>("--rounds")
        {
            Description = "Processes for each figure.",
            DefaultValueFactory = _ => 5,
        };
        package.AcceptExistingOnly();
        var command = new Command("first-call", "Measure the first call of a process.") { package, only, rounds };
        command.SetAction(parsed =>
        {
            using var host = new PackagedHost();
            if (parsed.GetValue(package) is { } file)
                host.TakeFrom(file.FullName);
            return Run(host.Program, parsed.GetValue(only) ?? "", Math.Max(1, parsed.GetValue(rounds)));
        });
        return command;
    }

    private static int Run(string host, string only, int rounds)
    {
        Console.WriteLine($"Processor: {Hardware.Describe(Environment.ProcessorCount)["Processor"]}\n");
        Console.WriteLine("| Call | Cold, ms | Brief warm-up, s | Then, ms | Full warm-up, s | Then, ms "
            + "| Steady, ms | Ratio | Methods compiled | Missed |\n|---|---|---|---|---|---|---|---|---|---|");
        int missed = 0;
        foreach ((string call, _) in FirstCallProbe.Calls.Where(entry => entry.Name.Contains(only)))
        {
            Times cold = Measure(call, "cold"), brief = Measure(call, "brief"), full = Measure(call, "full");
            double ratio = full.First / full.Steady;
            string misses = $"{(cold.First > ColdTarget ? "cold" : "")} {(ratio > WarmTarget ? "ratio" : "")}".Trim();
            missed += misses.Length > 0 ? 1 : 0;
            Console.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"| {call} | {1e3 * cold.First:F0} | {brief.WarmUp:F2} | {1e3 * brief.First:F2} | {full.WarmUp:F2} "
                + $"| {1e3 * full.First:F2} | {1e3 * full.Steady:F2} | {ratio:F1} "
                + $"| {cold.Compiled}, {brief.Compiled}, {full.Compiled} | {misses} |"));
        }

        return missed == 0 ? 0 : 1;

        Times Measure(string call, string mode)
        {
            double[][] runs = [.. Enumerable.Range(0, rounds).Select(_ => Probe(host, call, mode))];
            double Median(int column) => Clock.Median(runs.Select(run => run[column]));
            return new(Median(0), Median(1), Median(2), Median(3));
        }
    }

    private static double[] Probe(string host, string call, string mode) => Array.ConvertAll(
        Child.Run(new(Child.Dotnet, [host, FirstCallProbe.Command, call, mode])).Split(' '),
        word => double.Parse(word, CultureInfo.InvariantCulture));

    private sealed record Times(double WarmUp, double First, double Steady, double Compiled);
}
