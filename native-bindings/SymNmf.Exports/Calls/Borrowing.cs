namespace SymNmf.Exports;

/// <summary>Views the caller's arrays as the library's matrices.</summary>
internal static unsafe class Borrowing<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A matrix whose rows are items. One that is stored by columns is copied.</summary>
    public static StoredMatrix<T> Rows(Matrix* pointer, string name)
    {
        Matrix matrix = Read(pointer, name);
        if (matrix.IsSparse)
            return matrix.IsByColumns ? ((CsrMatrix<T>)AsStored(matrix, name)).Transpose() : AsStored(matrix, name);
        BorrowedMemory<T> values = DenseValues.Read<T>(matrix, transpose: matrix.IsByColumns);
        return new RowMajorMatrix<T>(values, (int)matrix.Rows, (int)matrix.Columns);
    }

    public static RowMajorMatrix<T>? Start(Matrix* start) => start is null ? null
        : Rows(start, "start") as RowMajorMatrix<T> ?? throw new ArgumentException("The start must be dense.");

    /// <summary>A symmetric matrix is the same memory by rows and by columns, so it is never transposed.</summary>
    public static SymmetricOperator<T> Graph(Matrix* matrix, Call call)
    {
        StoredMatrix<T> stored = AsStored(Read(matrix, "matrix"), "matrix");
        if (stored.Rows != stored.Columns)
        {
            throw new ArgumentException(
                $"A symmetric matrix is square, and this one is {matrix->Rows} x {matrix->Columns}. "
                + "If its rows are points or documents, cluster them as such.");
        }

        try
        {
            return call.Symmetrize is { } rule
                ? SimilarityGraph.Symmetrize(stored, rule, call.Compute, call.Token)
                : stored.AsSymmetric();
        }
        catch (MatrixEntryException error) when (error.Fault != EntryFault.Negative)
        {
            (int row, int column) = matrix->IsByColumns ? (error.Column, error.Row) : (error.Row, error.Column);
            string entry = $"Entry ({row}, {column}) of the matrix, counted from 0, is {error.Value}";
            throw new EntryException(error.Fault == EntryFault.NotFinite
                ? $"{entry}. Replace or remove NaN and infinite values."
                : $"{entry} but entry ({column}, {row}) is {error.MirrorValue}, so it is not symmetric. Set the option "
                    + "'symmetrize' to max, mean or sum. If its rows are points or documents, cluster them as such.");
        }
    }

    private static Matrix Read(Matrix* pointer, string name)
    {
        Matrix matrix = Matrix.Read(pointer, name);
        return matrix.Precision == Matrix.KindOf<T>()
            ? matrix
            : throw new ArgumentException($"The {name} must have the same value type as the matrix.");
    }

    // The matrix as it lies in memory, which is its transpose if it is stored by columns.
    private static StoredMatrix<T> AsStored(in Matrix matrix, string name)
    {
        int lines = (int)(matrix.IsByColumns ? matrix.Columns : matrix.Rows);
        int width = (int)(matrix.IsByColumns ? matrix.Rows : matrix.Columns);
        if (!matrix.IsSparse)
            return new RowMajorMatrix<T>(DenseValues.Read<T>(matrix, transpose: false), lines, width);
        try
        {
            return Compressed(matrix, lines, width);
        }
        catch (ArgumentException error) when (matrix.IsByColumns)
        {
            throw new ArgumentException($"Reading the CSC {name} as CSR, with its columns as rows: {error.Message}");
        }
    }

    private static CsrMatrix<T> Compressed(in Matrix matrix, int lines, int width)
    {
        if (!Enum.IsDefined(matrix.OffsetType) || !Enum.IsDefined(matrix.IndexType))
            throw new ArgumentException("The type of the offsets or of the indices is none of its values.");
        if (matrix.Entries < 0)
            throw new ArgumentException($"The number of entries is {matrix.Entries}, and must be 0 or more.");
        RowOffsets offsets = matrix.OffsetType == IndexKind.Int32
            ? new RowOffsets(Native.View<int>(matrix.Offsets, lines + 1L, "offsets"))
            : new RowOffsets(Native.View<long>(matrix.Offsets, lines + 1L, "offsets"));

        // What lies beyond the last offset may never have been written.
        long used = Math.Clamp(offsets[lines], 0, matrix.Entries);
        BorrowedMemory<int> indices = matrix.IndexType == IndexKind.Int32
            ? Native.View<int>(matrix.Indices, used, "indices")
            : Narrowing.ToInt32(Native.View<long>(matrix.Indices, used, "indices"));
        BorrowedMemory<T> values = matrix.Values is null ? default : Native.View<T>(matrix.Values, used, "values");
        return new(lines, width, offsets, indices, values);
    }
}
