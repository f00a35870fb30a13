using System.Runtime.Intrinsics.X86;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>Numbers distinct names in order of first appearance, keeping their bytes end to end in one array.</summary>
internal sealed class NameTable(ReadContext context)
{
    private const int MaxNames = 1 << 29;

    private byte[] text = new byte[256];
    private int[] starts = new int[32];

    // Open addressing, at most half full.
    private Slot[] slots = new Slot[64];

    public int Count { get; private set; }

    public ReadOnlySpan<byte> this[int index] => text.AsSpan(starts[index], starts[index + 1] - starts[index]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Digest DigestOf(ReadOnlySpan<byte> name)
    {
        // The lowest bit of the hash tells short names from long ones.
        if (name.Length > sizeof(long))
            return new(0, Hash(name) << 1 | 1);
        long key = 0;
        foreach (byte letter in name)
            key = key << 8 | letter;
        return new(key, HashCode.Combine((int)key, (int)(key >> 32)) << 1);
    }

    /// <summary>Starts to fetch the slot of a name, so that the cache misses of many names overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void PrefetchSlot(Digest digest)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(ref slots[(digest.Hash >>> 1) & (slots.Length - 1)]));
    }

    /// <summary>Starts to fetch the text that a long name will be compared with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void PrefetchText(Digest digest)
    {
        Slot slot = slots[(digest.Hash >>> 1) & (slots.Length - 1)];
        if (Sse.IsSupported && (slot.Hash & 1) != 0)
            Sse.Prefetch0(Unsafe.AsPointer(ref text[(int)(slot.Key >> 32)]));
    }

    /// <summary>The name must hold no zero byte.</summary>
    public int Intern(ReadOnlySpan<byte> name) => Intern(name, DigestOf(name));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Intern(ReadOnlySpan<byte> name, Digest digest)
    {
        (long key, int hash) = digest;
        bool isShort = (hash & 1) == 0;
        int place = (hash >>> 1) & (slots.Length - 1);
        for (; slots[place].NumberPlusOne != 0; place = (place + 1) & (slots.Length - 1))
        {
            Slot slot = slots[place];
            if (slot.Hash == hash && (isShort ? slot.Key == key : name.SequenceEqual(text.AsSpan((int)(slot.Key >> 32), (int)slot.Key))))
                return slot.NumberPlusOne - 1;
        }

        Append(name);
        slots[place] = new(isShort ? key : (long)starts[Count - 1] << 32 | (uint)name.Length, hash, Count);
        if (2 * Count > slots.Length)
            Rehash();
        return Count - 1;
    }

    /// <summary>Frees the index once no more names will come.</summary>
    public void Seal() => slots = [];

    private void Append(ReadOnlySpan<byte> name)
    {
        long end = (long)starts[Count] + name.Length;
        if (end > Array.MaxLength || Count == MaxNames)
            throw context.Error("the vertex names pass the limit of 2 GB. Number the vertices from 0 instead.");
        if (end > text.Length)
            context.Resize(ref text, (int)Math.Min(2 * end, Array.MaxLength));
        if (Count + 2 > starts.Length)
            context.Resize(ref starts, 2 * starts.Length);
        TextEncoding.NoteIfNotUtf8(name, context);
        name.CopyTo(text.AsSpan(starts[Count]));
        starts[++Count] = (int)end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Hash(ReadOnlySpan<byte> name)
    {
        var hasher = new HashCode();
        hasher.AddBytes(name);
        return hasher.ToHashCode();
    }

    private void Rehash()
    {
        Slot[] old = slots;
        context.Reserve(2.0 * old.Length * Unsafe.SizeOf<Slot>());
        slots = new Slot[2 * old.Length];
        foreach (Slot slot in old)
        {
            if (slot.NumberPlusOne == 0)
                continue;
            int place = (slot.Hash >>> 1) & (slots.Length - 1);
            while (slots[place].NumberPlusOne != 0)
                place = (place + 1) & (slots.Length - 1);
            slots[place] = slot;
        }
    }

    /// <summary>The bytes of a short name, and the hash of any.</summary>
    public readonly record struct Digest(long Key, int Hash);

    /// <summary>The key is a short name itself, which spares a cache miss, or else where the name starts and its length.</summary>
    private readonly record struct Slot(long Key, int Hash, int NumberPlusOne);
}
