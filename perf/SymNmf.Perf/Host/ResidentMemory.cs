using System.Globalization;
using System.Runtime.InteropServices;

namespace SymNmf.Perf.Host;

/// <summary>The physical memory of this process, in bytes.</summary>
internal static unsafe class ResidentMemory
{
    public static long Now => Status("VmRSS") ?? Environment.WorkingSet;

    public static long Peak
    {
        get
        {
            using var process = Process.GetCurrentProcess();
            return Status("VmHWM") ?? process.PeakWorkingSet64;
        }
    }

    /// <summary>Returns garbage to the system, so that later allocations cannot hide in it.</summary>
    public static void Trim()
    {
        GC.WaitForPendingFinalizers();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // glibc keeps freed blocks of up to 32 MB resident.
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out nint trim))
            _ = ((delegate* unmanaged<nuint, int>)trim)(0);
    }

    /// <summary>Starts the peak afresh from the present size, which only Linux can do.</summary>
    public static bool TryResetPeak()
    {
        try
        {
            if (OperatingSystem.IsLinux())
                File.WriteAllText("/proc/self/clear_refs", "5");
            return OperatingSystem.IsLinux();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static long? Status(string name) =>
        Hardware.ProcValue("/proc/self/status", name) is { } text ? 1024 * long.Parse(text.Split(' ')[0], CultureInfo.InvariantCulture) : null;
}
