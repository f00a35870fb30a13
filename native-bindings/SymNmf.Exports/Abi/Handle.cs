namespace SymNmf.Exports;

/// <summary>
/// A public struct in native memory, with the arrays that it points to and the managed object behind it. The way
/// back to that object lies just before the struct, so that the struct can grow at its end.
/// </summary>
internal sealed unsafe class Handle(object target) : IDisposable
{
    private const int PrefixBytes = 16;

    private readonly List<nint> blocks = [];
    private GCHandle root;

    /// <summary>Makes the struct that the caller gets. Nothing is left behind if that fails.</summary>
    public static THead* Create<THead>(object target, Func<Handle, THead> fill) where THead : unmanaged
    {
        var handle = new Handle(target);
        try
        {
            THead head = fill(handle);
            byte* block = handle.Allocate((nuint)(PrefixBytes + sizeof(THead)));
            handle.root = GCHandle.Alloc(handle);
            *(nint*)block = GCHandle.ToIntPtr(handle.root);
            *(THead*)(block + PrefixBytes) = head;
            return (THead*)(block + PrefixBytes);
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    public static Outcome Of(ResultHead* result) => (Outcome)Behind(Native.Require(result, "result")).Target;

    public static ClusterModel Of(ModelHead* model) => (ClusterModel)Behind(Native.Require(model, "model")).Target;

    public static void Free(void* head)
    {
        if (head is not null)
            Behind(head).Dispose();
    }

    private object Target => target;

    /// <summary>A copy that lives as long as the handle.</summary>
    public T* Keep<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        var copy = (T*)Allocate((nuint)values.Length * (nuint)sizeof(T));
        values.CopyTo(new(copy, values.Length));
        return copy;
    }

    /// <summary>The same for rows of one length, laid end to end.</summary>
    public int* Keep(int[][] rows, int length)
    {
        var copy = (int*)Allocate((nuint)rows.Length * (nuint)length * sizeof(int));
        for (long row = 0; row < rows.Length; row++)
            rows[row].CopyTo(new Span<int>(copy + row * length, length));
        return copy;
    }

    public byte* Keep(string text) => Keep<byte>(Native.Utf8(text));

    public void Dispose()
    {
        foreach (nint block in blocks)
            NativeMemory.Free((void*)block);
        blocks.Clear();
        if (root.IsAllocated)
            root.Free();
    }

    private static Handle Behind(void* head) =>
        (Handle)GCHandle.FromIntPtr(*(nint*)((byte*)head - PrefixBytes)).Target!;

    private byte* Allocate(nuint bytes)
    {
        blocks.EnsureCapacity(blocks.Count + 1);
        blocks.Add((nint)NativeMemory.Alloc(bytes));
        return (byte*)blocks[^1];
    }
}
