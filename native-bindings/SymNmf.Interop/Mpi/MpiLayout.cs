namespace SymNmf.Interop;

/// <summary>Where MPI libraries lie that the system loader does not know of.</summary>
internal static class MpiLayout
{
    private static readonly string[] Launchers = ["mpiexec", "mpirun", "mpiexec.exe"];

    public static string[] InstallationFolders(HostSystem system) => system == HostSystem.Windows
        ? ["bin", @"bin\release", @"Library\bin"]
        : ["lib", "lib64", "lib/release"];

    /// <summary>
    /// The folders beside the first launcher on the PATH. Spack and conda put only that on the PATH, and leave the
    /// library to the run paths of their own programs. The system's own launcher needs no such help.
    /// </summary>
    public static string[] BesideLauncher(SearchHost host)
    {
        foreach (string folder in host.Variable("PATH")?.Split(host.System == HostSystem.Windows ? ';' : ':') ?? [])
        {
            if (!Path.IsPathFullyQualified(folder) || !Array.Exists(Launchers, name =>
                File.Exists(Path.Join(folder, name))))
            {
                continue;
            }

            string? prefix = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(folder));
            return prefix is null or "/" or "/usr" ? []
                : Array.FindAll(Array.ConvertAll(InstallationFolders(host.System), below => Path.Join(prefix, below)),
                Directory.Exists);
        }

        return [];
    }
}
