using System.CommandLine;
using SymNmf.Perf.Compare;

namespace SymNmf.Perf.Neighbors;

/// <summary>The <c>neighbors</c> command: our searches beside hnswlib, pynndescent and SciPy's cKDTree.</summary>
internal static class NeighborsCommand
{
    public static Command Create()
    {
        var names = new Argument<string[]>("rows")
        {
            Description = "The rows to run. The default is all.",
            DefaultValueFactory = _ => [.. NeighborRows.All.Keys],
        }.AcceptOnlyFromAmong([.. NeighborRows.All.Keys]);
        var size = new Option<int?>("--size") { Description = "The points of each row, instead of its own number." };
        var skip = new Option<string[]>("--skip")
        {
            Description = "Contenders to leave out. On a million vectors, hnswlib takes many minutes.",
            AllowMultipleArgumentsPerToken = true,
        }.AcceptOnlyFromAmong("hnswlib", "pynndescent", "ckdtree", "exact");
        var fashion = new Option<string>("--fashion")
        {
            Description = "The folder of Fashion-MNIST's four .gz files.",
            DefaultValueFactory = _ => "/usr/share/datasets/fashion-mnist",
        };
        var threads = new Option<int>("--threads")
        {
            Description = "The threads of every contender.",
            DefaultValueFactory = _ => 2,
        };
        var output = new Option<string>("--output")
        {
            Description = "The folder for neighbors.md and neighbors.json.",
            DefaultValueFactory = _ => Repository.Find("artifacts", "perf"),
        };
        var command = new Command("neighbors", "Run the neighbour searches beside their peers, and judge the targets.")
        {
            names, size.Positive(), skip, fashion, threads.Positive(), output,
        };
        command.SetAction(parsed =>
        {
            using var race = new NeighborRace(parsed.GetValue(threads), parsed.GetValue(skip) ?? []);
            var rows = new NeighborRows(race, parsed.GetValue(size), parsed.GetRequiredValue(fashion));
            var report = new Report(Hardware.Describe(race.Threads), IsQuick: false, []);
            Console.Write(report.Heading());
            foreach (string name in parsed.GetRequiredValue(names))
            {
                var row = new RowResult(name, NeighborRows.All[name].Title);
                row.Seconds = Clock.Seconds(() => NeighborRows.All[name].Run(rows, row));
                report.Rows.Add(row);
                report.Save(parsed.GetRequiredValue(output), "neighbors");
                Console.Write(Report.Markdown(row));
            }
        });
        return command;
    }
}
