namespace SymNmf;

/// <summary>The checks that make it safe for kernels to follow a CSR structure without bounds checks.</summary>
[Precompiled]
internal static class CsrStructure
{
    /// <summary>A smaller matrix is checked in far less time than compiling a vector loop takes.</summary>
    public const long FewestVectorEntries = 1 << 17;

    /// <summary>Returns the number of stored entries.</summary>
    public static long CheckOffsets(int rows, RowOffsets rowStarts, long indexCount, long? valueCount)
    {
        if (rowStarts.Length <= rows)
            throw new ArgumentException($"A sparse matrix of {rows} rows needs {rows + 1L} row offsets, but {rowStarts.Length} were given.");
        long end = rowStarts[0];
        if (end != 0)
            throw new ArgumentException($"The first row offset is {end}, not 0. Offsets and indices count from 0.");
        if (FirstBadRow(rows, new(rowStarts)) is >= 0 and int row)
        {
            throw new ArgumentException($"Row {row} runs from offset {rowStarts[row]} to {rowStarts[row + 1]}. "
                + "Offsets must not fall, and a row holds under 2^31 entries.");
        }

        end = rowStarts[rows];
        if (end > indexCount || end > valueCount)
            throw new ArgumentException($"The row offsets promise {end} entries, but only {Math.Min(indexCount, valueCount ?? indexCount)} indices or values were given.");
        return end;
    }

    /// <summary>Returns whether every row is sorted. The offsets have been checked, and end with the indices.</summary>
    public static bool CheckColumns(int rows, int columns, RowOffsets rowStarts, BorrowedMemory<int> indices)
    {
        // Rows ascend if the indices fall only where a row starts, which one pass over them all can tell.
        bool isPlain = indices.Length >= FewestVectorEntries
            && IndexScan.CountFalls(indices, columns) == FallsBetweenRows(rows, new(rowStarts), indices);
        return isPlain || CheckEachRow(rows, columns, rowStarts, indices);
    }

    [MethodImpl(Jit.Hot)]
    private static int FirstBadRow(int rows, UncheckedOffsets offsets)
    {
        for (int row = 0; row < rows; row++)
        {
            (long start, long end) = (offsets[row], offsets[row + 1]);
            if (end < start || end - start > int.MaxValue)
                return row;
        }

        return -1;
    }

    [MethodImpl(Jit.Hot)]
    private static long FallsBetweenRows(int rows, UncheckedOffsets offsets, BorrowedMemory<int> indices)
    {
        ref int first = ref indices.First;
        long falls = 0;
        for (int row = 1; row < rows; row++)
        {
            nint start = (nint)offsets[row];
            if (start > 0 && start < offsets[row + 1])
                falls += Unsafe.Add(ref first, start) <= Unsafe.Add(ref first, start - 1) ? 1 : 0;
        }

        return falls;
    }

    [MethodImpl(Jit.Hot)]
    private static bool CheckEachRow(int rows, int columns, RowOffsets rowStarts, BorrowedMemory<int> indices)
    {
        int[]? sortedCopy = null;
        long end = 0;
        for (int row = 0; row < rows; row++)
        {
            long start = end;
            end = rowStarts[row + 1];
            ReadOnlySpan<int> rowColumns = indices.AsSpan(start, (int)(end - start));
            if (rowColumns.IsEmpty)
                continue;
            if (FirstNotAscending(rowColumns) > 0)
            {
                if (sortedCopy is null || sortedCopy.Length < rowColumns.Length)
                    sortedCopy = new int[Math.Min(2L * rowColumns.Length, Array.MaxLength)];
                Span<int> sorted = sortedCopy.AsSpan(0, rowColumns.Length);
                rowColumns.CopyTo(sorted);
                sorted.Sort();
                rowColumns = sorted;
                if (FirstNotAscending(sorted) is > 0 and int repeat)
                    throw new ArgumentException($"Entry ({row}, {sorted[repeat]}) is stored twice. Add up the duplicates first.");
            }

            if (rowColumns[0] < 0 || rowColumns[^1] >= columns)
                throw new ArgumentException($"Row {row} has column index {(rowColumns[0] < 0 ? rowColumns[0] : rowColumns[^1])}, outside 0 to {columns - 1}.");
        }

        return sortedCopy is null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstNotAscending(ReadOnlySpan<int> values)
    {
        for (int index = 1; index < values.Length; index++)
        {
            if (values[index] <= values[index - 1])
                return index;
        }

        return 0;
    }
}
