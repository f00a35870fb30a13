using System.Runtime.InteropServices;

namespace SymNmf;

/// <summary>
/// A zeroed array with a 64-bit length, aligned to a cache line and, on Linux, backed by huge pages.
/// The garbage collector owns it, so it needs no disposal and its spans cannot dangle.
/// </summary>
/// <typeparam name="T">The element type.</typeparam>
public sealed unsafe class LargeArray<T> where T : unmanaged
{
    private const int Alignment = 64;

    // An array holds under 2³¹ elements of any size, so large elements lift the limit on bytes.
    private readonly Chunk[] chunks;
    private readonly int alignmentOffset;

    /// <summary>Allocates <paramref name="length"/> zeros.</summary>
    /// <exception cref="InsufficientMemoryException">The array is larger than the memory the process may use.</exception>
    public LargeArray(long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        MemoryLimit.Require((double)length * sizeof(T), "An array");
        long bytes = length * sizeof(T);

        // One line allows for the alignment, and another stays zero: kernels read up to 64 bytes past the end, indices too.
        chunks = GC.AllocateArray<Chunk>(checked((int)((bytes + 2 * Alignment) / sizeof(Chunk) + 1)), pinned: true);
        void* start = Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(chunks));
        alignmentOffset = (int)(-(nint)start & (Alignment - 1));
        Length = length;
        HugePages.Advise(start, bytes);
    }

    /// <summary>The number of elements.</summary>
    public long Length { get; }

    internal ref T First => ref Unsafe.As<Chunk, T>(ref Unsafe.AddByteOffset(ref MemoryMarshal.GetArrayDataReference(chunks), alignmentOffset));

    /// <summary>The element at <paramref name="index"/>.</summary>
    public ref T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Bounds.CheckIndex(index, Length);
            return ref Unsafe.Add(ref First, (nint)index);
        }
    }

    /// <summary>A run of elements.</summary>
    public Span<T> AsSpan(long start, int length)
    {
        Bounds.CheckRange(start, length, Length);
        return MemoryMarshal.CreateSpan(ref Unsafe.Add(ref First, (nint)start), length);
    }

    [InlineArray(64)]
    private struct Chunk
    {
        private long element;
    }
}
