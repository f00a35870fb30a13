using System.Globalization;
using System.Runtime.Intrinsics.X86;

namespace SymNmf.Kernels;

/// <summary>
/// Finds the cache sizes: from CPUID on x86, and otherwise from Linux's description of the first core.
/// </summary>
internal static class CacheDetection
{
    private const string LinuxFolder = "/sys/devices/system/cpu/cpu0/cache";

    // No processor lists more caches than this.
    private const int MostCaches = 8;

    public static CacheProfile Detect()
    {
        if (X86Base.IsSupported && FromCpuId(X86Base.CpuId) is { IsDetected: true } profile)
            return profile;
        return OperatingSystem.IsLinux() ? FromFolder(LinuxFolder) : new(null, null);
    }

    /// <summary>
    /// Intel lists its caches in leaf 4, which is all zeros on AMD. AMD gives kilobytes in two extended leaves.
    /// </summary>
    public static CacheProfile FromCpuId(Func<int, int, (int Eax, int Ebx, int Ecx, int Edx)> cpuId)
    {
        const int Extended = int.MinValue, InstructionCache = 2;
        long? first = null, second = null;
        for (int index = 0, count = cpuId(0, 0).Eax >= 4 ? MostCaches : 0; index < count; index++)
        {
            (int eax, int ebx, int ecx, _) = cpuId(4, index);
            int kind = eax & 31, level = (eax >> 5) & 7;
            if (kind == 0)
                break;
            long ways = (ebx >>> 22) + 1, partitions = ((ebx >> 12) & 1023) + 1, line = (ebx & 4095) + 1;
            long bytes = ways * partitions * line * (ecx + 1L);
            if (kind != InstructionCache)
                (first, second) = (level == 1 ? bytes : first, level == 2 ? bytes : second);
        }

        if (first is null && (uint)cpuId(Extended, 0).Eax >= 0x80000006)
            return new((cpuId(Extended + 5, 0).Ecx >>> 24) * 1024L, (cpuId(Extended + 6, 0).Ecx >>> 16) * 1024L);
        return new(first, second);
    }

    /// <summary>Reads index0, index1 and so on, each with the files level, type and size, such as "48K".</summary>
    public static CacheProfile FromFolder(string folder)
    {
        long? first = null, second = null;
        for (int index = 0; index < MostCaches; index++)
        {
            string cache = Path.Join(folder, "index" + (char)('0' + index));
            if (Read(cache, "type") is not ("Data" or "Unified") || Read(cache, "size") is not [.. string digits, 'K'])
                continue;
            if (!int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int kilobytes))
                continue;
            string? level = Read(cache, "level");
            (first, second) = (level == "1" ? 1024L * kilobytes : first, level == "2" ? 1024L * kilobytes : second);
        }

        return new(first, second);
    }

    private static string? Read(string folder, string name)
    {
        string path = Path.Join(folder, name);
        try
        {
            return File.Exists(path) ? File.ReadAllText(path).Trim() : null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
