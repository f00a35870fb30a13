using SymNmf.IO.Sources;

namespace SymNmf.IO.Building;

/// <summary>A list that grows without copying, and only as data arrives, so that a declared size is never trusted.</summary>
internal sealed class ChunkedList<T>(ReadContext? context = null) where T : unmanaged
{
    private const int FirstChunk = 1 << 12;
    private const int LargestChunk = 1 << 22;

    private readonly List<LargeArray<T>> chunks = [];
    private LargeArray<T> last = new(0);
    private int used;
    private long countBeforeLast;

    public long Count => countBeforeLast + used;

    /// <summary>Lists of the same length are cut into the same chunks.</summary>
    public int ChunkCount => chunks.Count;

    public Span<T> Chunk(int index) => chunks[index].AsSpan(0, index == chunks.Count - 1 ? used : (int)chunks[index].Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (used == last.Length)
            Grow();
        last[used++] = item;
    }

    public LargeArray<T> ToLargeArray()
    {
        LargeArray<T> array = context?.Allocate<T>(Count) ?? new(Count);
        long filled = 0;
        for (int index = 0; index < ChunkCount; index++)
        {
            Span<T> chunk = Chunk(index);
            chunk.CopyTo(array.AsSpan(filled, chunk.Length));
            filled += chunk.Length;
        }

        return array;
    }

    private void Grow()
    {
        countBeforeLast += used;

        // Under a limit the chunks stay small, so that the unused end of the last one does not decide.
        int length = Math.Clamp(2 * used, FirstChunk, context?.Options.MemoryLimit is null ? LargestChunk : 1 << 16);
        last = context?.Allocate<T>(length) ?? new(length);
        chunks.Add(last);
        used = 0;
    }
}
