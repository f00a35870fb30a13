using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SymNmf;

/// <summary>The vector instructions that the kernels run on in this process.</summary>
public static class SimdSupport
{
    /// <summary>The width of the vectors in use: 512, 256 or 128, or 0 if they are emulated.</summary>
    public static int VectorBits => Vector512.IsHardwareAccelerated ? 512 : Vector.IsHardwareAccelerated ? 8 * Vector<byte>.Count : 0;

    /// <summary>Whether the kernels can ask for memory ahead of its use: always on x86, and on Arm with SVE.</summary>
    public static bool CanPrefetch => Prefetch.IsSupported;

    /// <summary>
    /// Whether the processor has AVX2 and this process does not use it, which slows the kernels severalfold. The usual
    /// cause is a Native AOT build that does not set <c>IlcInstructionSet</c>.
    /// </summary>
    public static bool IsAvx2Unused =>
        VectorBits < 256 && X86Base.IsSupported && X86Base.CpuId(0, 0).Eax >= 7 && (X86Base.CpuId(7, 0).Ebx & (1 << 5)) != 0;
}
