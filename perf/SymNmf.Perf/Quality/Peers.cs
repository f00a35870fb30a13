using System.Text.Json;

namespace SymNmf.Perf.Quality;

/// <summary>Runs the peers, each time in a fresh Python that times itself.</summary>
internal static class Peers
{
    private static readonly string? Python =
        (Environment.GetEnvironmentVariable("SYMNMF_PERF_PYTHON") is { } named
            ? [named]
            : (string[])["python3", "/usr/bin/python3"])
        .FirstOrDefault(program => Child.Ask(new(program, ["-c", "import igraph, sklearn; print(1)"])) is not null);

    /// <summary>The figures that run_peers.py prints, by name. There are none if the peers are not installed.</summary>
    public static Dictionary<string, double> Run(int threads, params string[] arguments)
    {
        if (Python is null)
            return [];
        var start = new ProcessStartInfo(
            Python, [Repository.Find("perf", "baselines", "python", "run_peers.py"), .. arguments]);
        start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] = $"{threads}";
        return JsonSerializer.Deserialize<Dictionary<string, double>>(Child.Run(start).Trim().Split('\n')[^1])!;
    }
}
