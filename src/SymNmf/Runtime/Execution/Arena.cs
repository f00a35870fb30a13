using System.Runtime.InteropServices;

namespace SymNmf.Runtime;

/// <summary>
/// A stack of aligned, uninitialised native memory. What does not fit in the reserved block comes from the system
/// until its scope ends, and the next <see cref="Reserve"/> makes room for it. It also keeps the computation's
/// memory account: what is allocated and what is held elsewhere never pass <see cref="Limit"/> together.
/// </summary>
internal sealed unsafe partial class Arena : IDisposable
{
    private const int Alignment = 64;
    private static long liveBytes;

    private byte* block;
    private long capacity;
    private long used;
    private Overflow* overflow;

    /// <summary>The native bytes held by all arenas, for leak tests.</summary>
    public static long LiveBytes => Volatile.Read(ref liveBytes);

    /// <summary>
    /// For a host that limits its whole process. It is told the bytes that are about to be taken, which it may refuse
    /// by throwing, or 0 when some have been freed.
    /// </summary>
    public static Action<long>? Overseer { get; set; }

    /// <summary>The most bytes in use at once.</summary>
    public long PeakBytes { get; private set; }

    /// <summary>The most bytes that may be allocated and held at once.</summary>
    public long Limit { get; set; } = MemoryLimit.Bytes;

    /// <summary>The bytes outside the arena that count against the limit: inputs, results and managed arrays.</summary>
    public long HeldBytes { get; set; }

    /// <summary>The bytes left under the limit. Between jobs, it does not depend on the number of threads.</summary>
    public long Room => Limit - HeldBytes - used;

    /// <summary>Refuses now, and by name, a step that would pass the limit later.</summary>
    public void Require(double bytes, string subject, string advice = "", ErrorCause cause = ErrorCause.Memory)
    {
        if (bytes <= Room)
            return;
        string beside = Limit == Room ? "" : $" beside the {MemoryLimit.Format(Limit - Room)} in use";
        string need = $"{subject} needs {MemoryLimit.Format(bytes)}{beside}";
        throw Errors.Memory(cause, $"{need}, and the limit is {MemoryLimit.Format(Limit)}.", advice);
    }

    /// <summary>
    /// Counts memory that lives elsewhere, or refuses it. Call it before allocating. No scope ends a hold, since
    /// garbage stays until it is collected.
    /// </summary>
    public void Hold(double bytes, string subject, string advice = "", ErrorCause cause = ErrorCause.Memory)
    {
        Require(bytes, subject, advice, cause);
        HeldBytes += (long)bytes;
    }

    /// <summary>Grows the block, or shrinks one that the limit no longer allows, unless memory is in use.</summary>
    public void Reserve(long bytes)
    {
        bytes = Math.Min(Math.Max(bytes, PeakBytes), Room);

        // An overseer counts the whole block, so its idle part could crowd out the result. Without one, each scope
        // takes just what it uses and gives it back.
        if (Overseer is not null && bytes > Room / 4)
            return;
        if (used > 0 || bytes <= 0 || (bytes <= capacity && capacity <= Room))
            return;
        Dispose();
        block = Obtain(bytes);
        capacity = bytes;
    }

    /// <summary>Everything allocated from now on is released when the scope is disposed.</summary>
    public Scope Open() => new(this, used);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Allocate<T>(long count) where T : unmanaged => (T*)AllocateBytes(count * sizeof(T));

    public T* AllocateZeroed<T>(long count) where T : unmanaged
    {
        T* memory = Allocate<T>(count);
        NativeMemory.Clear(memory, (nuint)(count * sizeof(T)));
        return memory;
    }

    public Buffer<T> Take<T>(long count) where T : unmanaged => new(Allocate<T>(count), count);

    public Buffer<T> TakeZeroed<T>(long count) where T : unmanaged => new(AllocateZeroed<T>(count), count);

    public MatrixView<T> Matrix<T>(int rows, int columns) where T : unmanaged => new(Allocate<T>((long)rows * columns), rows, columns);

    public MatrixView<T> ZeroMatrix<T>(int rows, int columns) where T : unmanaged => new(AllocateZeroed<T>((long)rows * columns), rows, columns);

    public void Dispose()
    {
        Release(0);
        Free(block, capacity);
        block = null;
        capacity = 0;
    }

    private static byte* Obtain(long bytes)
    {
        Overseer?.Invoke(bytes);
        var memory = (byte*)NativeMemory.AlignedAlloc((nuint)bytes, bytes >= 2L * HugePages.PageBytes ? (nuint)HugePages.PageBytes : Alignment);
        HugePages.Advise(memory, bytes);
        Interlocked.Add(ref liveBytes, bytes);
        return memory;
    }

    private static void Free(void* memory, long bytes)
    {
        NativeMemory.AlignedFree(memory);
        Interlocked.Add(ref liveBytes, -bytes);
        Overseer?.Invoke(0);
    }

    private byte* AllocateBytes(long bytes)
    {
        // The spare line keeps equal-sized blocks off the same cache sets, and lets a vector read past the end.
        Check.That(bytes >= 0);
        bytes = ((bytes + 2 * Alignment - 1) & -Alignment) + FenceBytes;
        if (bytes > Room)
            Require(bytes, "The next step");
        byte* memory = block + used;
        if (used + bytes > capacity)
        {
            var header = (Overflow*)Obtain(bytes + Alignment);
            *header = new Overflow { Previous = overflow, Position = used, Bytes = bytes + Alignment };
            overflow = header;
            memory = (byte*)header + Alignment;
        }

        used += bytes;
        PeakBytes = Math.Max(PeakBytes, used);
        Fence(memory, bytes);
        return memory;
    }

    private void Release(long position)
    {
        InspectFences(position);
        while (overflow != null && overflow->Position >= position)
        {
            Overflow* top = overflow;
            overflow = top->Previous;
            Free(top, top->Bytes);
        }

        used = position;
    }

    public readonly ref struct Scope(Arena arena, long position)
    {
        public void Dispose() => arena.Release(position);
    }

    private struct Overflow
    {
        public Overflow* Previous;
        public long Position;
        public long Bytes;
    }
}
