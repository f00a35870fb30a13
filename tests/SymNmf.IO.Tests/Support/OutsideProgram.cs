using System.Diagnostics;
using SymNmf.Testing;

namespace SymNmf.IO.Tests.Support;

/// <summary>Runs Python or Octave in a folder, and returns what it prints.</summary>
internal static class OutsideProgram
{
    // The system's interpreter is tried too, since Debian's packages serve only that one.
    private static readonly Lazy<string?> PythonPath = new(() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Prepend("/usr/bin").Select(folder => Path.Join(folder, "python3"))
            .Prepend(Environment.GetEnvironmentVariable("PYTHON"))
            .FirstOrDefault(path => File.Exists(path) && ChildProcess.Run(path, "-c", "import scipy, h5py").ExitCode == 0));

    public static string Python(string folder, params string[] arguments) =>
        Run(Prerequisite.Require(PythonPath.Value, "Install python3-scipy and python3-h5py, or set PYTHON to an interpreter that has them."), folder, arguments);

    public static string DataSciencePython(string folder, string script)
    {
        const string Check = "import importlib.util as u; print(all(map(u.find_spec, 'anndata igraph networkx pandas "
            + "sklearn'.split())))";
        if (Python(folder, "-c", Check) != "True")
        {
            Prerequisite.Missing(
                "Install python3-anndata, python3-igraph, python3-networkx, python3-pandas and python3-sklearn.");
        }

        return Python(folder, script);
    }

    public static string Octave(string folder, string code) => Run(Prerequisite.Program("octave-cli", "octave"), folder, ["--norc", "--no-history", "--eval", code]);

    private static string Run(string program, string folder, string[] arguments) =>
        ChildProcess.Run(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder }).Succeed().Trim();
}
