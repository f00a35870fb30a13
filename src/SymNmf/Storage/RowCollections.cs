using System.Runtime.InteropServices;

namespace SymNmf;

/// <summary>
/// Copies the tables that .NET programs hold into a matrix, which every call that takes rows accepts.
/// </summary>
public static class RowCollections
{
    /// <summary>Copies an array for each row, such as a <c>float[][]</c> or a <c>List&lt;double[]&gt;</c>.</summary>
    /// <exception cref="ArgumentException">A row is null, or the rows differ in length.</exception>
    public static RowMajorMatrix<T> ToMatrix<T>(this IEnumerable<T[]> rows)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        return rows.Select((row, index) =>
            new ReadOnlyMemory<T>(row ?? throw new ArgumentException($"Row {index}, counted from 0, is null.")))
                .ToMatrix();
    }

    /// <summary>Copies a block of memory for each row, as embeddings usually come.</summary>
    /// <exception cref="ArgumentException">The rows differ in length.</exception>
    public static RowMajorMatrix<T> ToMatrix<T>(this IEnumerable<ReadOnlyMemory<T>> rows)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        ReadOnlyMemory<T>[] all = [.. rows];
        int columns = all.Length == 0 ? 0 : all[0].Length;
        if (Array.FindIndex(all, row => row.Length != columns) is >= 0 and int odd)
        {
            throw new ArgumentException(
                $"Row {odd}, counted from 0, has {all[odd].Length} entries, and row 0 has {columns}.");
        }

        RowMajorMatrix<T> matrix = RowMajorMatrix<T>.Allocate(all.Length, columns, out MatrixSpan<T> entries);
        for (int row = 0; row < all.Length; row++)
            all[row].Span.CopyTo(entries.Row(row));
        return matrix;
    }

    /// <summary>Copies a rectangular array, whose first index is the row.</summary>
    public static RowMajorMatrix<T> ToMatrix<T>(this T[,] rows) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        ref T first = ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(rows));
        var source = new ReadOnlyMatrixSpan<T>(ref first, rows.GetLength(0), rows.GetLength(1));
        RowMajorMatrix<T> matrix = RowMajorMatrix<T>.Allocate(source.Rows, source.Columns, out MatrixSpan<T> entries);
        for (int row = 0; row < source.Rows; row++)
            source.Row(row).CopyTo(entries.Row(row));
        return matrix;
    }
}
