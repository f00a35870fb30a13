namespace SymNmf;

/// <summary>
/// A sparse matrix in compressed sparse row form over borrowed memory. Indices count from 0. The columns of a row
/// may come in any order, but none may repeat. The arrays may be longer than the matrix needs.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class CsrMatrix<T> : StoredMatrix<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Borrows the arrays and checks their structure.</summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="rowStarts">Where each row starts, and then where the last one ends.</param>
    /// <param name="columnIndices">The column of each stored entry.</param>
    /// <param name="values">The value of each stored entry. Leave it out if every stored entry is 1.</param>
    /// <exception cref="ArgumentException">An offset or an index is out of range, or an entry is stored twice.</exception>
    public CsrMatrix(int rows, int columns, RowOffsets rowStarts, BorrowedMemory<int> columnIndices, BorrowedMemory<T> values = default)
        : base(rows, columns)
    {
        long stored = CsrStructure.CheckOffsets(rows, rowStarts, columnIndices.Length, values.Length == 0 ? null : values.Length);
        RowStarts = rowStarts;
        ColumnIndices = columnIndices.Slice(0, stored);
        IsPattern = values.Length == 0;
        Values = IsPattern ? default : values.Slice(0, stored);
        IsSorted = CsrStructure.CheckColumns(rows, columns, rowStarts, ColumnIndices);
    }

    /// <summary>Where each row starts, and then where the last one ends.</summary>
    public RowOffsets RowStarts { get; }

    /// <summary>The column of each stored entry.</summary>
    public BorrowedMemory<int> ColumnIndices { get; }

    /// <summary>The value of each stored entry; empty if <see cref="IsPattern"/>.</summary>
    public BorrowedMemory<T> Values { get; }

    /// <summary>Whether no values are stored, and every stored entry is 1.</summary>
    public bool IsPattern { get; }

    /// <summary>Whether the columns of every row ascend.</summary>
    public bool IsSorted { get; }

    internal override long StoredBytes =>
        EntryBytes + RowStarts.Narrow.Length * sizeof(int) + RowStarts.Wide.Length * sizeof(long);

    internal long TransposeBytes => EntryBytes + (Columns + 2L) * sizeof(long);

    private long EntryBytes => ColumnIndices.Length * sizeof(int) + Values.Length * Unsafe.SizeOf<T>();

    /// <inheritdoc/>
    public override T this[int row, int column]
    {
        get
        {
            Bounds.CheckIndex(column, Columns);
            ReadOnlySpan<int> columns = RowColumns(row);
            int position = IsSorted ? columns.BinarySearch(column) : columns.IndexOf(column);
            return position < 0 ? T.Zero : IsPattern ? T.One : RowValues(row)[position];
        }
    }

    /// <summary>The columns stored in one row.</summary>
    public ReadOnlySpan<int> RowColumns(int row)
    {
        Bounds.CheckIndex(row, Rows);
        long start = RowStarts[row];
        return ColumnIndices.AsSpan(start, (int)(RowStarts[row + 1] - start));
    }

    /// <summary>The values stored in one row; empty if <see cref="IsPattern"/>.</summary>
    public ReadOnlySpan<T> RowValues(int row)
    {
        Bounds.CheckIndex(row, Rows);
        long start = RowStarts[row];
        return IsPattern ? default : Values.AsSpan(start, (int)(RowStarts[row + 1] - start));
    }

    /// <summary>Copies the matrix into its transpose, whose rows are sorted.</summary>
    public CsrMatrix<T> Transpose() => Transpose(null)!;

    /// <summary>The same, or null if the executor is interrupted.</summary>
    internal CsrMatrix<T>? Transpose(Executor? executor)
    {
        const int RowsBetweenPolls = 256;

        // Counts go two places up, so that filling the rows moves each start into its final place.
        var starts = new LargeArray<long>(Columns + 2L);
        for (int row = 0; row < Rows; row++)
        {
            if (row % RowsBetweenPolls == 0 && executor?.ShouldAbandon() == true)
                return null;
            foreach (int column in RowColumns(row))
                starts[column + 2L]++;
        }

        for (long column = 2; column < starts.Length; column++)
            starts[column] += starts[column - 1];

        var indices = new LargeArray<int>(ColumnIndices.Length);
        var values = new LargeArray<T>(Values.Length);
        for (int row = 0; row < Rows; row++)
        {
            if (row % RowsBetweenPolls == 0 && executor?.ShouldAbandon() == true)
                return null;
            ReadOnlySpan<int> rowColumns = RowColumns(row);
            ReadOnlySpan<T> rowValues = RowValues(row);
            for (int entry = 0; entry < rowColumns.Length; entry++)
            {
                long target = starts[rowColumns[entry] + 1L]++;
                indices[target] = row;
                if (!IsPattern)
                    values[target] = rowValues[entry];
            }
        }

        return new(Columns, Rows, starts, indices, values);
    }

    /// <inheritdoc/>
    public override long CountNonzeros() => IsPattern ? ColumnIndices.Length : Total(Values).Nonzeros;

    /// <inheritdoc/>
    public override double Sum() => IsPattern ? ColumnIndices.Length : Total(Values).Sum;
}
