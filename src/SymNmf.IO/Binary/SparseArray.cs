using SymNmf.IO.Building;
using SymNmf.IO.Sources;

namespace SymNmf.IO.Binary;

/// <summary>Gathers the entries of a binary sparse layout, none of whose offsets or indices is trusted.</summary>
internal sealed class SparseArray<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly EntryList<T> entries;
    private readonly int indexBase;
    private readonly ReadContext context;

    public SparseArray(long rows, long columns, int indexBase, ReadContext context)
    {
        context.CheckShape(rows, columns);
        entries = new(isPattern: false, context);
        Rows = (int)rows;
        Columns = (int)columns;
        this.indexBase = indexBase;
        this.context = context;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>Reads where each of the rows or columns starts, and where the last one ends.</summary>
    public LargeArray<long> ReadOffsets(NumberReader numbers, int count)
    {
        LargeArray<long> offsets = numbers.ReadIntegers<long>(count + 1L, 0, 1L << 53, "offsets");
        long fault = offsets[0] != 0 ? 0 : FirstFall(offsets);
        return fault < 0 ? offsets : throw context.Damaged($"the offsets do not ascend from 0, at position {fault}");
    }

    public void Add(long row, long column, double value)
    {
        if ((ulong)row >= (ulong)Rows || (ulong)column >= (ulong)Columns)
            throw context.Damaged($"entry ({row + indexBase}, {column + indexBase}) lies outside the {Rows} x {Columns} matrix");
        if (!context.Holds(value))
            throw context.BadEntry(row + indexBase, column + indexBase, value);
        if (value != 0)
            entries.Add((int)row, (int)column, value);
    }

    /// <summary>
    /// Makes the matrix of compressed rows or columns. The arrays may be longer than the offsets need.
    /// </summary>
    public CsrMatrix<T> FromCompressed(LargeArray<long> offsets, LargeArray<int> indices, NumberReader values,
        bool byColumn) =>
        new CompressedRows<T>(offsets, context).Read(() => indices, values, this, byColumn);

    public long Index(double stored) => double.IsInteger(stored) && Math.Abs(stored) <= int.MaxValue ? (long)stored : throw context.Damaged("an index is out of range");

    public CsrMatrix<T> Build() => CsrBuilder<T>.Build(entries, Rows, Columns, Symmetry.General, context);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long FirstFall(LargeArray<long> offsets)
    {
        for (long index = 1; index < offsets.Length; index++)
        {
            if (offsets[index] < offsets[index - 1])
                return index;
        }

        return -1;
    }
}
