namespace SymNmf.Interop;

/// <summary>What MKL's files are called, where its installers put them, and how to get them.</summary>
internal static class MklLayout
{
    /// <summary>Newest first. The name without a version is often absent.</summary>
    public static string[] FileNames(HostSystem system) => system switch
    {
        HostSystem.Windows => ["mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"],
        HostSystem.MacOS => ["libmkl_rt.2.dylib", "libmkl_rt.1.dylib", "libmkl_rt.dylib"],
        _ => ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"],
    };

    public static string[] InstallationFolders(HostSystem system) =>
        system == HostSystem.Windows ? ["bin", @"redist\intel64", @"bin\intel64"] : ["lib", "lib/intel64"];

    public static string[] CondaFolders(HostSystem system) => system == HostSystem.Windows ? [@"Library\bin"] : ["lib"];

    /// <summary>mkl_rt only forwards calls. If it cannot load the rest of MKL at the first one, it ends the process.</summary>
    public static bool LacksCore(string path) => IsDispatcher(path) && !HasPart(path, "mkl_core");

    public static bool IsDispatcher(string path) =>
        Path.GetFileName(path).Contains("mkl_rt.", StringComparison.OrdinalIgnoreCase) && File.Exists(path);

    /// <summary>Whether a library of MKL lies beside this file, or beside the one that it links to.</summary>
    public static bool HasPart(string path, string part) => HasBeside(path, part)
        || HasBeside(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path, part);

    public static string Advice(HostSystem system, Architecture architecture)
    {
        const string OtherBlas = $"set {NativeLibrarySearch.Variable} to the absolute path of an OpenBLAS with 32-bit integers";
        if (architecture != Architecture.X64)
            return $"Intel MKL needs an x64 process, and this one is {architecture}. Use the managed backend, or {OtherBlas}.";

        string packages = system switch
        {
            HostSystem.Windows => "intelmkl.redist.win-x64 or MKL.NET.win-x64",
            HostSystem.MacOS => "MKL.NET.osx-x64",
            _ => "MKL.NET.linux-x64",
        };
        return "To get Intel MKL, run `conda install mkl` and activate that environment, or install oneAPI MKL and set MKLROOT, "
            + $"or reference the NuGet package {packages} from your application. For dense routines alone, {OtherBlas}.";
    }

    private static bool HasBeside(string path, string part)
    {
        try
        {
            string[] files = Directory.GetFiles(Path.GetDirectoryName(path)!, $"*{part}.*");
            return Array.Exists(files, file => Path.GetExtension(file) is not (".a" or ".lib"));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // A folder may allow loading and forbid listing; that is no sign of a missing file.
            return true;
        }
    }
}
