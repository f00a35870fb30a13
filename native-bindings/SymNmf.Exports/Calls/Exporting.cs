namespace SymNmf.Exports;

/// <summary>Copies a matrix for the caller, with its arrays in the same allocation so that one call frees it.</summary>
internal static unsafe class Exporting
{
    public static Matrix* Copy<T>(StoredMatrix<T>? matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (matrix is null)
            return null;
        var sparse = matrix as CsrMatrix<T>;
        long entries = sparse?.ColumnIndices.Length ?? (long)matrix.Rows * matrix.Columns;
        long offsetBytes = sparse is null ? 0 : (matrix.Rows + 1L) * sizeof(long);
        long indexBytes = sparse is null ? 0 : entries * sizeof(int);

        // The widest elements come first, which keeps every array aligned.
        long bytes = sizeof(Matrix) + offsetBytes + entries * sizeof(T) + indexBytes;
        var copy = (Matrix*)NativeMemory.Alloc((nuint)bytes);
        var offsets = (long*)(copy + 1);
        var values = (T*)((byte*)offsets + offsetBytes);
        *copy = new()
        {
            ValueType = Matrix.KindOf<T>(),
            Rows = matrix.Rows,
            Columns = matrix.Columns,
            Entries = entries,
            Values = values,
        };
        if (sparse is null)
        {
            Copy(((RowMajorMatrix<T>)matrix).Values, values);
            return copy;
        }

        (copy->Layout, copy->OffsetType) = (Layout.Csr, IndexKind.Int64);
        copy->Offsets = offsets;
        copy->Indices = values + entries;
        for (int row = 0; row <= sparse.Rows; row++)
            offsets[row] = sparse.RowStarts[row];
        Copy(sparse.ColumnIndices, (int*)copy->Indices);
        Copy(sparse.Values, values);
        for (long entry = sparse.Values.Length; entry < entries; entry++)
            values[entry] = T.One;
        return copy;
    }

    public static void Copy(int[] labels, int* target) => Copy<int>(labels, target);

    private static void Copy<T>(BorrowedMemory<T> source, T* target) where T : unmanaged
    {
        for (long start = 0; start < source.Length; start += int.MaxValue)
        {
            int length = (int)Math.Min(int.MaxValue, source.Length - start);
            source.AsSpan(start, length).CopyTo(new(target + start, length));
        }
    }
}
