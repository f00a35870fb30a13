using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SymNmf.Mpi;

/// <summary>The processors on which this process may run.</summary>
internal static class Affinity
{
    /// <summary>A text that is the same for two processes of one host if they may use the same processors.</summary>
    public static string Describe()
    {
        // Process.ProcessorAffinity is one word, so it shows only processors 0 to 63.
        const string Status = "/proc/self/status";
        if (OperatingSystem.IsLinux())
            return File.Exists(Status) ? FromStatus(File.ReadLines(Status)) : "";
        if (!OperatingSystem.IsWindows())
            return "";
        using var process = Process.GetCurrentProcess();
        return $"{process.ProcessorAffinity:x} of groups {WindowsGroups(process.Handle)}";
    }

    /// <summary>The mask in Linux's status file, which has a bit for every processor.</summary>
    public static string FromStatus(IEnumerable<string> lines) =>
        lines.FirstOrDefault(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal)) ?? "";

    /// <summary>Windows numbers processors in groups of up to 64, and a mask is about one group.</summary>
    private static unsafe string WindowsGroups(nint process)
    {
        const ushort MostGroups = 64;
        nint kernel = NativeLibrary.Load(Path.Join(Environment.SystemDirectory, "kernel32.dll"));
        var getGroups = (delegate* unmanaged<nint, ushort*, ushort*, int>)
            NativeLibrary.GetExport(kernel, "GetProcessGroupAffinity");
        ushort count = MostGroups;
        ushort* groups = stackalloc ushort[MostGroups];
        return getGroups(process, &count, groups) == 0 ? ""
            : string.Join(',', new Span<ushort>(groups, count).ToArray());
    }
}
