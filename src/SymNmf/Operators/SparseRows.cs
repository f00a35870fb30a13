namespace SymNmf.Operators;

/// <summary>
/// CSR arrays that we own and may write to. They never move, so their addresses hold for as long as this object is
/// reachable. Fill <see cref="Starts"/> with each row's length, one place up, and call <see cref="AllocateEntries"/>.
/// </summary>
internal sealed unsafe class SparseRows<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LargeArray<long> starts;
    private LargeArray<int>? indices;
    private LargeArray<T>? values;

    public SparseRows(int rows, int columns)
    {
        (Rows, Columns, starts) = (rows, columns, new(rows + 1L));
        Starts = (long*)Unsafe.AsPointer(ref starts.First);
    }

    public int Rows { get; }

    public int Columns { get; }

    public long* Starts { get; }

    public int* Indices { get; private set; }

    public T* Values { get; private set; }

    public long Entries => Starts[Rows];

    public double EntriesPerRow => (double)Entries / Math.Max(Rows, 1);

    public long Bytes => Entries * (sizeof(int) + sizeof(T)) + (Rows + 1L) * sizeof(long);

    /// <summary>The matrix itself if it is sparse, and otherwise a copy of its non-zeros.</summary>
    public static CsrMatrix<T> Compress(Computation computation, StoredMatrix<T> matrix)
    {
        if (matrix is not RowMajorMatrix<T> dense)
            return (CsrMatrix<T>)matrix;
        var result = new SparseRows<T>(dense.Rows, dense.Columns);
        result.Fill(computation, dense.Columns, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
        {
            ReadOnlySpan<T> line = dense.Row(row);
            int count = 0;
            for (int column = 0; column < line.Length; column++)
            {
                if (line[column] != T.Zero)
                    Append(columns, entries, ref count, column, line[column]);
            }

            return count;
        });
        return result.ToMatrix();
    }

    /// <summary>What a <see cref="RowWriter"/> does with each entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Append(int* columns, T* entries, ref int count, int column, T value)
    {
        if (columns != null)
        {
            columns[count] = column;
            entries[count] = value;
        }

        count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Length(int row) => (int)(Starts[row + 1L] - Starts[row]);

    /// <summary>Runs over the rows twice: to count their entries, and then to store them.</summary>
    public void Fill(Computation computation, double entriesPerRow, RowWriter writer)
    {
        computation.ForRows(Rows, 16 * (entriesPerRow + 1), (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
                Starts[row + 1L] = writer(row, null, null);
        });
        AllocateEntries(computation.Arena);
        computation.ForRows(Rows, 16 * (entriesPerRow + 1), (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
                writer(row, Indices + Starts[row], Values + Starts[row]);
        });
    }

    /// <summary>Turns the lengths into offsets, and makes room for the entries within an arena's limit.</summary>
    [MethodImpl(Jit.Hot), Precompiled]
    public void AllocateEntries(Arena? account = null)
    {
        for (long row = 0; row < Rows; row++)
            Starts[row + 1] += Starts[row];
        account?.Hold(Bytes, "A sparse matrix");
        (indices, values) = (new(Entries), new(Entries));
        Indices = (int*)Unsafe.AsPointer(ref indices.First);
        Values = (T*)Unsafe.AsPointer(ref values.First);
    }

    public CsrMatrix<T> ToMatrix() => new(Rows, Columns, starts, indices, values);

    /// <summary>Returns the length of a row, and stores the row unless the pointers are null.</summary>
    public delegate int RowWriter(int row, int* columns, T* entries);
}
