using System.Diagnostics;
using SymNmf;
using SymNmf.IO;
using SymNmf.Perf.FirstCall;

// Times reading against pandas (edge lists) and SciPy (.npz and .mat). Each read is the first in a new process, so our
// compilation is counted, Python's imports are not, and peak memory is that of one read. Our time includes building or
// checking sorted rows. pandas only parses into columns, and numbers names with factorize. A binary file takes so
// little time that compiling matters, so both sides read it again, and that ratio is given too.
//
//   dotnet run --project perf/SymNmf.Perf.Reading -- [EDGES] [CASE...] [PACKAGE.nupkg...]
//
// With the SymNmf and SymNmf.IO packages, their precompiled assemblies are timed instead of the portable ones.
// The binary files have one vertex for every 50 EDGES, and 26 entries a row. PYTHON names the interpreter that has
// pandas and SciPy; the default is python3.
const int Rounds = 3;
string[] all = ["integers", "weighted", "names", "long-names", "npz", "npz-packed", "mat", "mat-packed", "mat-dense"];
string python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
string script = Path.Join(AppContext.BaseDirectory, "peers.py");

if (args is ["--read", string input])
{
    long start = Stopwatch.GetTimestamp();
    StoredMatrix<double> matrix = MatrixFile.Read(input).Matrix;
    double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
    long bytes = matrix is CsrMatrix<double> sparse
        ? 8 * sparse.RowStarts.Length + 4 * sparse.ColumnIndices.Length + 8 * sparse.Values.Length
        : 8L * matrix.Rows * matrix.Columns;
    long peak = Process.GetCurrentProcess().PeakWorkingSet64, again = Stopwatch.GetTimestamp();
    if (!input.EndsWith(".tsv", StringComparison.Ordinal))
        MatrixFile.Read(input);
    Console.WriteLine($"{seconds} {peak} {bytes} {Stopwatch.GetElapsedTime(again).TotalSeconds}");
    return;
}

int edges = args.Length > 0 && int.TryParse(args[0], out int count) ? count : 10_000_000;
string[] chosen = [.. all.Intersect(args.Select(word => word.TrimStart('-')))];
using var host = new PackagedHost();
foreach (string package in args.Where(word => word.EndsWith(".nupkg", StringComparison.Ordinal)))
    host.TakeFrom(package);
string folder = Directory.CreateTempSubdirectory("symnmf-reading-").FullName;
Console.WriteLine($"{edges:N0} edges, {Environment.ProcessorCount} processors, median of {Rounds} runs");
try
{
    foreach (string name in chosen.Length > 0 ? chosen : all)
        Compare(name);
}
finally
{
    Directory.Delete(folder, recursive: true);
}

void Compare(string name)
{
    bool isBinary = name[..3] is "npz" or "mat";
    string path = Path.Join(folder, isBinary ? "graph." + name[..3] : "graph.tsv");
    if (isBinary)
        Run(python, script, "write", name, path, $"{Math.Max(100, edges / 50)}");
    else
        WriteEdges(path, edges, name);
    List<Measurement> ours = [], theirs = [];
    for (int round = 0; round < Rounds; round++)
    {
        ours.Add(Measurement.Parse(Run("dotnet", host.Program, "--read", path)));
        theirs.Add(Measurement.Parse(Run(python, script, "read", name, path)));
    }

    (Measurement our, Measurement peer) = (Median(ours), Median(theirs));
    Console.WriteLine($"{name,-11} {new FileInfo(path).Length / 1e6,4:F0} MB  ours {our.Seconds:F3} s  "
        + $"{(isBinary ? "SciPy " : "pandas")} {peer.Seconds:F3} s  ratio {our.Seconds / peer.Seconds:F2}  "
        + (isBinary ? $"read again {our.AgainSeconds / peer.AgainSeconds:F2}  " : "")
        + $"peak {our.PeakBytes / 1e6:F0} MB for a result of {our.ResultBytes / 1e6:F0} MB (peer "
        + $"{peer.PeakBytes / 1e6:F0} MB)");
}

static Measurement Median(List<Measurement> runs) => runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);

static void WriteEdges(string path, int edges, string name)
{
    // Both ends are random, which is the worst order for numbering names and for building the matrix.
    var random = new Random(0);
    int vertices = Math.Max(2, edges / 10);
    string prefix = name switch { "names" => "n", "long-names" => "some_user_", _ => "" };
    using var writer = new StreamWriter(path);
    for (int edge = 0; edge < edges; edge++)
    {
        writer.Write($"{prefix}{random.Next(vertices)}\t{prefix}{random.Next(vertices)}");
        writer.Write(name == "weighted" ? $"\t{random.NextDouble():F6}\n" : "\n");
    }
}

static string Run(string program, params string[] arguments)
{
    using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
    string output = process.StandardOutput.ReadToEnd();
    process.WaitForExit();
    return process.ExitCode == 0 ? output : throw new InvalidOperationException(
        $"{program} failed. If it lacks pandas or SciPy, set PYTHON to an interpreter that has them.");
}

internal sealed record Measurement(double Seconds, double PeakBytes, double ResultBytes, double AgainSeconds)
{
    public static Measurement Parse(string line) =>
        Array.ConvertAll(line.Split(' '), double.Parse) is [double seconds, double peak, double result, double again]
            ? new(seconds, peak, result, again)
            : throw new FormatException($"'{line}' is not four numbers.");
}
