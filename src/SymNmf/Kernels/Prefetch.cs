using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

// SVE is marked experimental, and holds the only prefetch instruction that .NET offers on Arm.
#pragma warning disable SYSLIB5003

namespace SymNmf.Kernels;

/// <summary>Cache hints. They never fault, whatever the address, and do nothing on an Arm without SVE.</summary>
internal static unsafe class Prefetch
{
    public static bool IsSupported => Sse.IsSupported || Sve.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ToSecondLevel(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1(address);
        else if (Sve.IsSupported)
            Sve.Prefetch8Bit(Sve.CreateTrueMaskByte(), address, SvePrefetchType.LoadL2Temporal);
    }

    /// <summary>A short run only: more lines than the processor can have in flight would stall it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ToSecondLevel(void* address, nint bytes)
    {
        for (nint offset = 0; offset < bytes; offset += 64)
            ToSecondLevel((byte*)address + offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ToFirstLevel(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
        else if (Sve.IsSupported)
            Sve.Prefetch8Bit(Sve.CreateTrueMaskByte(), address, SvePrefetchType.LoadL1Temporal);
    }
}
