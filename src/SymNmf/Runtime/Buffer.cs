namespace SymNmf.Runtime;

/// <summary>Pinned memory with its length, which the checked build asserts at every use.</summary>
internal readonly unsafe struct Buffer<T>(T* data, long length) where T : unmanaged
{
    /// <summary>The first item, for a loop that has checked its own bounds.</summary>
    public readonly T* Data = data;
    public readonly long Length = length;

    public bool IsNull => Data == null;

    public Span<T> Span => new(Data, checked((int)Length));

    public ref T this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Check.Within(index, 1, Length);
            return ref Data[index];
        }
    }

    /// <summary>The address of an item, or of the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* At(long index)
    {
        Check.Within(index, 0, Length);
        return Data + index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Buffer<T> Slice(long start, long count)
    {
        Check.Within(start, count, Length);
        return new(Data + start, count);
    }
}
