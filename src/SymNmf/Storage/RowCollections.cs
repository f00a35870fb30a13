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
        where T : unmanaged, IFloatingPointIeee754<T> => rows.ToMatrix(Intake.Plain);

    /// <summary>Copies a block of memory for each row, as embeddings usually come.</summary>
    /// <exception cref="ArgumentException">The rows differ in length.</exception>
    public static RowMajorMatrix<T> ToMatrix<T>(this IEnumerable<ReadOnlyMemory<T>> rows)
        where T : unmanaged, IFloatingPointIeee754<T> => rows.ToMatrix(Intake.Plain);

    /// <summary>Copies a rectangular array, whose first index is the row.</summary>
    public static RowMajorMatrix<T> ToMatrix<T>(this T[,] rows) where T : unmanaged, IFloatingPointIeee754<T> =>
        rows.ToMatrix(Intake.Plain);

    internal static RowMajorMatrix<T> ToMatrix<T>(this IEnumerable<T[]> rows, Intake intake)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        return rows.Select((row, index) =>
            new ReadOnlyMemory<T>(row ?? throw new ArgumentException($"Row {index}, counted from 0, is null.")))
                .ToMatrix(intake);
    }

    internal static RowMajorMatrix<T> ToMatrix<T>(this IEnumerable<ReadOnlyMemory<T>> rows, Intake intake)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        List<ReadOnlyMemory<T>> all = [];
        foreach (ReadOnlyMemory<T> row in rows)
        {
            if (all.Count > 0 && row.Length != all[0].Length)
            {
                throw new ArgumentException(
                    $"Row {all.Count}, counted from 0, has {row.Length} entries, and row 0 has {all[0].Length}.");
            }

            // Its place in the matrix is counted now, so that a sequence that cannot fit is not read to its end.
            intake.Hold((double)row.Length * Unsafe.SizeOf<T>());
            intake.Add(all, row);
        }

        int columns = all.Count == 0 ? 0 : all[0].Length;
        RowMajorMatrix<T> matrix = RowMajorMatrix<T>.Allocate(all.Count, columns, out MatrixSpan<T> entries);
        for (int row = 0; row < all.Count; row++)
        {
            intake.ThrowIfCancelled();
            all[row].Span.CopyTo(entries.Row(row));
        }

        return matrix;
    }

    internal static RowMajorMatrix<T> ToMatrix<T>(this T[,] rows, Intake intake)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        intake.Hold((double)rows.LongLength * Unsafe.SizeOf<T>());
        ref T first = ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(rows));
        var source = new ReadOnlyMatrixSpan<T>(ref first, rows.GetLength(0), rows.GetLength(1));
        RowMajorMatrix<T> matrix = RowMajorMatrix<T>.Allocate(source.Rows, source.Columns, out MatrixSpan<T> entries);
        for (int row = 0; row < source.Rows; row++)
        {
            intake.ThrowIfCancelled();
            source.Row(row).CopyTo(entries.Row(row));
        }

        return matrix;
    }
}
