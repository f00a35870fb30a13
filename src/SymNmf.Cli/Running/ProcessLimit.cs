using System.Runtime.InteropServices;
using SymNmf.Runtime;

namespace SymNmf.Cli.Running;

/// <summary>
/// Holds the whole process to <c>--memory-limit</c>. Each call of the library counts only its own memory, and not the
/// ids, results and garbage that earlier ones have left. So the managed heap gets a hard limit: whatever the native
/// workspace leaves. The collector then frees garbage before the limit is passed, and refuses what still does not fit.
/// </summary>
internal sealed class ProcessLimit : IDisposable
{
    // The runtime's own objects, the collector's tables and the readers' buffers, which no limit is about.
    private const long FixedBytes = 24 << 20;

    // Moving the heap's limit stops every thread, so workspace is set aside in steps.
    private const long StepBytes = 2 << 20;

    private readonly Lock gate = new();
    private long sharedBytes;
    private long asideBytes;

    private ProcessLimit(long limit) => sharedBytes = limit + FixedBytes;

    /// <summary>Null if only the library's own counting applies.</summary>
    public static ProcessLimit? Current { get; private set; }

    public static ProcessLimit? Impose(long? limit)
    {
        // This also has the library read what the process may use, before the collector's answer changes.
        if (limit is not { } bytes || bytes >= MemoryLimit.Bytes)
            return null;
        var imposed = new ProcessLimit(bytes);
        if (!TryLimitHeap(imposed.sharedBytes))
            return null;
        HaveFreedBlocksReturned();
        Arena.Overseer = imposed.SetAside;
        return Current = imposed;
    }

    /// <summary>Counts memory outside the heap that stays until the end, as a mapped file does.</summary>
    public void Hold(long bytes)
    {
        lock (gate)
        {
            LimitHeap(sharedBytes - bytes - asideBytes);
            sharedBytes -= bytes;
        }
    }

    /// <summary>Lifts the limit, so that there is room to report a failure.</summary>
    public void Dispose()
    {
        (Arena.Overseer, Current) = (null, null);
        TryLimitHeap(MemoryLimit.HeapBytes);
    }

    /// <summary>Unless given a threshold, glibc keeps freed blocks of up to 32 MB, which nothing would count.</summary>
    private static unsafe void HaveFreedBlocksReturned()
    {
        const int MappingThreshold = -3, ThresholdBytes = 1 << 20;
        if (OperatingSystem.IsLinux()
            && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out nint address))
        {
            _ = ((delegate* unmanaged<int, int, int>)address)(MappingThreshold, ThresholdBytes);
        }
    }

    private static void LimitHeap(long bytes)
    {
        if (TryLimitHeap(bytes))
            return;

        // Only this kind of collection gives the freed pages back to the system.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        if (!TryLimitHeap(bytes))
            throw Errors.Memory(ErrorCause.Memory, "The next step does not fit beside what is in use.");
    }

    /// <summary>False if the heap has more than that now.</summary>
    private static bool TryLimitHeap(long bytes)
    {
        if (bytes <= 0)
            return false;
        try
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)Math.Min(bytes, MemoryLimit.HeapBytes));
            GC.RefreshMemoryLimit();
            return true;
        }
        catch (Exception error) when (error is InvalidOperationException or OutOfMemoryException)
        {
            return false;
        }
    }

    private void SetAside(long comingBytes)
    {
        lock (gate)
        {
            long wanted = ((Arena.LiveBytes + comingBytes) / StepBytes + 1) * StepBytes;
            if (comingBytes > 0 && wanted > asideBytes)
                LimitHeap(sharedBytes - wanted);
            else if (wanted >= asideBytes - StepBytes || !TryLimitHeap(sharedBytes - wanted))
                return;
            asideBytes = wanted;
        }
    }
}
