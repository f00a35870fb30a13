using System.Runtime.InteropServices;

namespace SymNmf.Neighbors;

/// <summary>A hash table that finds a stored point by the very bits of its coordinates.</summary>
internal sealed class RowTable(BorrowedMemory<float> values, int count, int depth)
{
    public const int BytesPerPoint = 8;

    // Open addressing. A slot holds a point plus one.
    private readonly int[] slots = new int[Math.Min(2L * count + 1, Array.MaxLength)];

    /// <summary>Adds a point and returns true, unless an equal one is there.</summary>
    public bool TryAdd(int point)
    {
        ref int slot = ref Slot(Row(point));
        bool isNew = slot == 0;
        slot = isNew ? point + 1 : slot;
        return isNew;
    }

    /// <summary>The added point that has these coordinates, or −1.</summary>
    public int Find(ReadOnlySpan<float> row) => Slot(row) - 1;

    public ReadOnlySpan<float> Row(int point) => values.AsSpan((long)point * depth, depth);

    [MethodImpl(Jit.Hot)]
    private ref int Slot(ReadOnlySpan<float> row)
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(row);
        var hash = default(HashCode);
        hash.AddBytes(bytes);
        int place = (int)((uint)hash.ToHashCode() % (uint)slots.Length);
        while (slots[place] != 0 && !bytes.SequenceEqual(MemoryMarshal.AsBytes(Row(slots[place] - 1))))
            place = (place + 1) % slots.Length;
        return ref slots[place];
    }
}
