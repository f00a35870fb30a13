using System.Runtime.InteropServices;

namespace SymNmf.Runtime;

/// <summary>Asks Linux for 2 MB pages, which spare row gathers most of their TLB misses.</summary>
internal static unsafe class HugePages
{
    public const int PageBytes = 2 << 20;
    private const int AdviseHugePage = 14;

    private static readonly delegate* unmanaged<nuint, nuint, int, int> Madvise = FindMadvise();

    /// <summary>Advises the whole huge pages inside a range. A refusal costs only speed, so it is ignored.</summary>
    public static void Advise(void* address, long bytes)
    {
        nuint first = ((nuint)address + PageBytes - 1) & ~(nuint)(PageBytes - 1);
        nuint end = ((nuint)address + (nuint)bytes) & ~(nuint)(PageBytes - 1);
        if (end > first && Madvise != null)
            _ = Madvise(first, end - first, AdviseHugePage);
    }

    private static delegate* unmanaged<nuint, nuint, int, int> FindMadvise() =>
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint address)
            ? (delegate* unmanaged<nuint, nuint, int, int>)address
            : null;
}
