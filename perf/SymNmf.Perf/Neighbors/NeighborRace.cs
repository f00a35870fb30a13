using System.Text.Json;
using SymNmf.Backends;
using SymNmf.IO;
using SymNmf.Neighbors;
using SymNmf.Perf.Compare;

namespace SymNmf.Perf.Neighbors;

/// <summary>Runs one contender at a time, once, and enters its time and recall in a row.</summary>
internal sealed class NeighborRace(int threads, string[] skipped) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("symnmf-neighbors-");

    public int Threads => threads;

    public bool Skips(string contender) => skipped.Contains(contender);

    public string Save<T>(string name, StoredMatrix<T> points) where T : unmanaged, IFloatingPointIeee754<T>
    {
        string path = Path.Combine(scratch.FullName, name + ".npy");
        MatrixFile.Write(path, points);
        return path;
    }

    public (double Seconds, NeighborTable Table) Find<T>(
        StoredMatrix<T> points, PointMetric metric, int count, NeighborSearch search)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using Backend<T> backend = CreateBackend<T>();
        NeighborTable table = null!;
        Clock.Settle();
        return (Clock.Seconds(() => table = NearestNeighbors.Find(backend, points, metric, count, search)), table);
    }

    public Backend<T> CreateBackend<T>() where T : unmanaged, IFloatingPointIeee754<T> =>
        Backend<T>.Create(new() { Threads = threads, Backend = BackendKind.Managed });

    /// <summary>Null, with a note, if the peer is skipped or not installed.</summary>
    public PeerRun? Peer(
        RowResult row, string method, string pointsFile, TrueNeighbors truth, params string[] queryFiles)
    {
        string? python = Skips(method) ? null : FindPython(method == "ckdtree" ? "scipy" : method);
        if (python is null)
        {
            row.Notes.Add($"{method} did not run: it is {(Skips(method) ? "skipped" : "not installed")}.");
            return null;
        }

        string script = Repository.Find("perf", "baselines", "python", "run_neighbors.py");
        string resultFile = Path.Combine(scratch.FullName, "result.npy");
        string[] arguments = [script, method, pointsFile, $"{truth.Count}", $"{threads}", resultFile, .. queryFiles];

        // glibc then backs large arrays with huge pages, as our workspace does.
        var start = new ProcessStartInfo(python, arguments);
        start.Environment["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1";
        Clock.Settle();
        JsonElement times = JsonElement.Parse(Child.Run(start).Split('\n').Last(line => line.StartsWith('{')));
        using ReadResult<double> result = MatrixFile.Read(resultFile, new() { Kind = InputKind.Points });
        var found = (RowMajorMatrix<double>)result.Matrix;
        var run = new PeerRun(
            times.GetProperty("seconds").GetDouble(),
            [.. times.GetProperty("querySeconds").EnumerateArray().Select(time => time.GetDouble())],
            new(found.ToArray(), found.Rows, found.Columns));
        row.Measurements.Add(new(run.Seconds) { Name = method, Note = $"recall {truth.Recall(run.Neighbors):F4}" });
        return run;
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private static string? FindPython(string module)
    {
        string? named = Environment.GetEnvironmentVariable("SYMNMF_PERF_PYTHON");
        string probe = $"import importlib.util; print(importlib.util.find_spec('{module}') is not None)";
        string[] programs = named is null ? ["python3", "/usr/bin/python3", "python"] : [named];
        return programs.FirstOrDefault(program => Child.Ask(new(program, ["-c", probe])) == "True");
    }
}

/// <summary>A peer's own times. The rows of its result are the points' neighbours, and then the queries'.</summary>
internal sealed record PeerRun(double Seconds, double[] QuerySeconds, RowMajorMatrix<double> Result)
{
    public IEnumerable<int> Neighbors(int row) => Result.Row(row).ToArray().Select(index => (int)index);
}
