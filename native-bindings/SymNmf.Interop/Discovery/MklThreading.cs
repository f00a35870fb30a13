namespace SymNmf.Interop;

/// <summary>
/// At its first call, mkl_rt loads Intel's threading layer and OpenMP runtime, and ends the process if one is missing.
/// We call MKL on one thread at a time, so its sequential layer serves as well.
/// </summary>
internal static unsafe class MklThreading
{
    private const int Sequential = 1;

    /// <summary>Makes the first call safe, or returns why it would not be.</summary>
    public static string? Prepare(nint handle, string path, SearchHost host)
    {
        // Whoever names another layer has seen to its runtime.
        bool usesIntelLayer = host.Variable("MKL_THREADING_LAYER")?.ToUpperInvariant() is null or "INTEL";
        if (!MklLayout.IsDispatcher(path) || !usesIntelLayer)
            return null;
        bool canChoose = NativeLibrary.TryGetExport(handle, "MKL_Set_Threading_Layer", out nint choose);
        if (MklLayout.HasPart(path, "mkl_intel_thread") ? LoadsOpenMp(path, host) : !canChoose)
            return null;
        if (!canChoose || !MklLayout.HasPart(path, "mkl_sequential"))
        {
            return "it would end the process: Intel's OpenMP runtime (libiomp5) or mkl_intel_thread is missing, and so "
                + "is mkl_sequential; run oneAPI's setvars, or install the rest of MKL";
        }

        // If the host has called MKL before, its layer is loaded already and this changes nothing.
        ((delegate* unmanaged<int, int>)choose)(Sequential);
        return null;
    }

    /// <summary>Once the runtime is loaded, MKL finds it by its name wherever it came from.</summary>
    private static bool LoadsOpenMp(string path, SearchHost host)
    {
        string name = host.System switch
        {
            HostSystem.Windows => "libiomp5md.dll",
            HostSystem.MacOS => "libiomp5.dylib",
            _ => "libiomp5.so",
        };
        if (NativeLibrary.TryLoad(Path.Join(Path.GetDirectoryName(path), name), out _))
            return true;
        return SystemLoader.AvoidsCurrentDirectory(host) ? NativeLibrary.TryLoad(name, out _)
            : SystemLoader.Folders(host).Exists(folder => NativeLibrary.TryLoad(Path.Join(folder, name), out _));
    }
}
