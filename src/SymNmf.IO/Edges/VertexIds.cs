using System.Collections;
using SymNmf.IO.Building;
using SymNmf.IO.Sources;
using SymNmf.IO.Text;

namespace SymNmf.IO.Edges;

/// <summary>
/// The ids of a graph in row order: plain integers ascending, then other names as they first appear.
/// While edges arrive, a small integer is its own code and is marked in a bit set; the code of any other id
/// is the complement of its place in the name table.
/// </summary>
internal sealed class VertexIds(NameTable names, ReadContext context) : IReadOnlyList<string>
{
    // Bounds the bit set, which one line can inflate, at 32 MB.
    private const long SmallLimit = 1 << 28;

    private ulong[] seen = new ulong[64];
    private int[] integers = [];
    private int[] nameOrder = [];

    /// <summary>How many ids, the last ones, are not plain whole numbers.</summary>
    public int TextCount { get; private set; }

    public int Count => integers.Length + nameOrder.Length;

    /// <summary>The lowest and highest id, if all are small plain integers.</summary>
    public (int Lowest, int Highest)? Range => nameOrder.Length == 0 && integers.Length > 0 ? (integers[0], integers[^1]) : null;

    public string this[int index] => (uint)index >= (uint)Count ? throw new ArgumentOutOfRangeException(nameof(index))
        : index < integers.Length ? integers[index].ToString(CultureInfo.InvariantCulture)
        : TextEncoding.Decode(names[nameOrder[index - integers.Length]]);

    /// <summary>The code for an id as <see cref="EdgeListParser"/> passes it on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Code(long id)
    {
        if ((ulong)(id >> 6) >= (ulong)seen.Length)
            return CodeOutsideSet(id);
        seen[id >> 6] |= 1UL << (int)id;
        return (int)id;
    }

    /// <summary>Fixes the order of the vertices, and replaces each code by its row.</summary>
    public void Renumber(params ReadOnlySpan<ChunkedList<Position>> lists)
    {
        int[] before = ListIntegers();
        int[] nameRows = OrderNames();
        bool codesAreRows = names.Count == 0 && (integers.Length == 0 || integers[^1] < integers.Length);
        foreach (ChunkedList<Position> edges in codesAreRows ? [] : lists)
        {
            for (int chunk = 0; chunk < edges.ChunkCount; chunk++)
            {
                foreach (ref Position edge in edges.Chunk(chunk))
                    edge = new(Row(edge.Row, before, nameRows), Row(edge.Column, before, nameRows));
            }
        }

        seen = [];
        names.Seal();
    }

    /// <summary>The row of a plain whole number, or a negative number.</summary>
    public int RowOf(int integer) => Array.BinarySearch(integers, integer);

    /// <summary>The bytes of one of the last <see cref="TextCount"/> ids.</summary>
    public ReadOnlySpan<byte> Bytes(int row) => names[nameOrder[row - integers.Length]];

    public IEnumerator<string> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Row(int code, int[] before, int[] nameRows) =>
        code < 0 ? nameRows[~code] : before[code >> 6] + BitOperations.PopCount(seen[code >> 6] & ((1UL << code) - 1));

    private int CodeOutsideSet(long id)
    {
        if (id < 0)
            return (int)id;
        if (id < SmallLimit)
        {
            context.Resize(ref seen, (int)BitOperations.RoundUpToPowerOf2((uint)(id >> 6) + 1));
            return Code(id);
        }

        Span<byte> digits = stackalloc byte[20];
        id.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        return ~names.Intern(digits[..length]);
    }

    /// <summary>Returns how many integers come before each word of the bit set.</summary>
    private int[] ListIntegers()
    {
        int[] before = new int[seen.Length + 1];
        for (int word = 0; word < seen.Length; word++)
            before[word + 1] = before[word] + BitOperations.PopCount(seen[word]);
        context.Reserve(4.0 * before.Length + 4.0 * before[^1] + 16.0 * names.Count);
        integers = new int[before[^1]];
        for (int word = 0, row = 0; word < seen.Length; word++)
        {
            for (ulong bits = seen[word]; bits != 0; bits &= bits - 1)
                integers[row++] = 64 * word + BitOperations.TrailingZeroCount(bits);
        }

        return before;
    }

    /// <summary>Returns the row of each name.</summary>
    private int[] OrderNames()
    {
        List<int> large = [], others = [];
        for (int name = 0; name < names.Count; name++)
            (PlainNumber.IsCanonicalInteger(names[name]) ? large : others).Add(name);
        large.Sort((one, other) => names[one].Length != names[other].Length ? names[one].Length - names[other].Length : names[one].SequenceCompareTo(names[other]));
        nameOrder = [.. large, .. others];
        TextCount = others.Count;
        int[] rows = new int[nameOrder.Length];
        for (int place = 0; place < rows.Length; place++)
            rows[nameOrder[place]] = integers.Length + place;
        return rows;
    }
}
