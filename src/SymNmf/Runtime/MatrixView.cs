using System.Runtime.InteropServices;

namespace SymNmf.Runtime;

/// <summary>A contiguous row-major matrix in memory that does not move. It owns nothing.</summary>
internal readonly unsafe struct MatrixView<T>(T* data, int rows, int columns) where T : unmanaged
{
    public readonly T* Data = data;
    public readonly int Rows = rows;
    public readonly int Columns = columns;

    public long Length => (long)Rows * Columns;

    public ref T this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Check.That((uint)row < (uint)Rows && (uint)column < (uint)Columns);
            return ref Data[(nint)row * Columns + column];
        }
    }

    /// <summary>An address, which may lie past the end, as for a prefetch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Row(int row) => Data + (nint)row * Columns;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MatrixView<T> Slice(int firstRow, int count)
    {
        Check.Within(count == 0 ? 0 : firstRow, count, Rows);
        return new(Row(firstRow), count, Columns);
    }

    /// <summary>The same memory under a shape that is no larger.</summary>
    public MatrixView<T> Reshape(int newRows, int newColumns)
    {
        Check.Within(0, (long)newRows * newColumns, Length);
        return new(Data, newRows, newColumns);
    }

    public void Clear() => NativeMemory.Clear(Data, (nuint)(Length * sizeof(T)));

    /// <summary>Fills the start of the destination.</summary>
    public void CopyTo(MatrixView<T> destination)
    {
        Check.Within(0, Length, destination.Length);
        NativeMemory.Copy(Data, destination.Data, (nuint)(Length * sizeof(T)));
    }
}
