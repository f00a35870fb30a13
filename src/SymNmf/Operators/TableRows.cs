namespace SymNmf.Operators;

/// <summary>Reads and copies the rows of a table, dense or sparse.</summary>
internal static unsafe class TableRows<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The stored values. They are empty if every stored entry of a sparse table is 1.</summary>
    public static ReadOnlySpan<T> Values(StoredMatrix<T> table, int row) =>
        table is RowMajorMatrix<T> dense ? dense.Row(row)
        : table is CsrMatrix<T> sparse ? sparse.RowValues(row)
        : ((ComputedRows<T>)table).Row(row);

    /// <summary>Writes out a row with all its zeros.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Read(StoredMatrix<T> table, int row, Span<T> target)
    {
        if (table is ComputedRows<T> computed)
        {
            computed.Read(row, target);
        }
        else if (table is CsrMatrix<T> sparse)
        {
            target.Clear();
            ReadOnlySpan<int> columns = sparse.RowColumns(row);
            for (int entry = 0; entry < columns.Length; entry++)
                target[columns[entry]] += sparse.IsPattern ? T.One : sparse.RowValues(row)[entry];
        }
        else
        {
            Values(table, row).CopyTo(target);
        }
    }

    /// <summary>Some of the rows. They are copied, unless they are worked out as they are read.</summary>
    public static StoredMatrix<T> Select(Computation computation, StoredMatrix<T> table, int[] rows) =>
        table is ComputedRows<T> all
            ? new ComputedRows<T>(
                rows.Length, all.Columns, all.StoredBytes, (row, target) => all.Read(rows[row], target))
            : Copy(computation, table, rows);

    /// <summary>The stored columns. They are empty if the table is dense.</summary>
    public static ReadOnlySpan<int> Columns(StoredMatrix<T> table, int row) =>
        table is CsrMatrix<T> sparse ? sparse.RowColumns(row) : default;

    /// <summary>
    /// So many of the numbers under <paramref name="rows"/>, ascending: one at random from each stretch.
    /// </summary>
    public static int[] Sample(int rows, int count, RandomKey key) =>
    [
        .. Enumerable.Range(0, count).Select(index =>
        {
            long first = (long)index * rows / count, next = (index + 1L) * rows / count;
            return (int)(first + (long)(key.Uniform(index) * (next - first)));
        }),
    ];

    /// <summary>
    /// A copy of some rows, or with null of all, in which each column is multiplied by its scale, if any.
    /// </summary>
    public static StoredMatrix<T> Copy(
        Computation computation, StoredMatrix<T> table, int[]? rows, double[]? scales = null)
    {
        int count = rows?.Length ?? table.Rows;
        if (table is CsrMatrix<T> sparse)
            return Map(computation, sparse, rows, (column, value) => scales is null ? value : value * scales[column]);
        computation.Arena.Hold((double)count * table.Columns * sizeof(T), "A copy of the points");
        var values = new LargeArray<T>((long)count * table.Columns);
        T[]? factors = scales is null ? null : Array.ConvertAll(scales, Precision<T>.From);
        computation.ForRows(count, 4.0 * table.Columns, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                Span<T> target = values.AsSpan((long)row * table.Columns, table.Columns);
                Read(table, rows?[row] ?? row, target);
                if (factors is not null)
                    Multiply(target, factors);
            }
        });
        return new RowMajorMatrix<T>(values, count, table.Columns);
    }

    /// <summary>
    /// A copy of some rows, or with null of all, with a function of each stored entry's column and value.
    /// </summary>
    public static CsrMatrix<T> Map(
        Computation computation, CsrMatrix<T> table, int[]? rows, Func<int, double, double> function)
    {
        var result = new SparseRows<T>(rows?.Length ?? table.Rows, table.Columns);
        double entriesPerRow = (double)table.ColumnIndices.Length / Math.Max(table.Rows, 1);
        result.Fill(computation, entriesPerRow, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
        {
            ReadOnlySpan<int> stored = table.RowColumns(rows?[row] ?? row);
            ReadOnlySpan<T> values = table.RowValues(rows?[row] ?? row);
            for (int entry = 0; columns != null && entry < stored.Length; entry++)
            {
                double value = values.IsEmpty ? 1 : Precision<T>.ToDouble(values[entry]);
                columns[entry] = stored[entry];
                entries[entry] = Precision<T>.From(function(stored[entry], value));
            }

            return stored.Length;
        });
        return result.ToMatrix();
    }

    /// <summary>A dense copy of a sparse factor.</summary>
    public static RowMajorMatrix<T> WriteOut(Arena account, CsrMatrix<T> factor) =>
        new(DenseValues(account, factor), factor.Rows, factor.Columns);

    /// <summary>The entries of that copy.</summary>
    public static LargeArray<T> DenseValues(Arena account, CsrMatrix<T> factor)
    {
        account.Hold((double)factor.Rows * factor.Columns * sizeof(T), "A dense copy of the factor");
        var values = new LargeArray<T>((long)factor.Rows * factor.Columns);
        for (int row = 0; row < factor.Rows; row++)
        {
            ReadOnlySpan<int> stored = factor.RowColumns(row);
            for (int entry = 0; entry < stored.Length; entry++)
                values[(long)row * factor.Columns + stored[entry]] = factor.RowValues(row)[entry];
        }

        return values;
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(T* target, double scale, T* source, int count)
    {
        T factor = Precision<T>.From(scale);
        int index = 0;
        for (; index <= count - Vector<T>.Count; index += Vector<T>.Count)
            (Vector.Load(target + index) + factor * Vector.Load(source + index)).Store(target + index);
        for (; index < count; index++)
            target[index] += factor * source[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(Span<T> target, ReadOnlySpan<T> factors)
    {
        int column = 0;
        for (; column <= target.Length - Vector<T>.Count; column += Vector<T>.Count)
            (new Vector<T>(target[column..]) * new Vector<T>(factors[column..])).CopyTo(target[column..]);
        for (; column < target.Length; column++)
            target[column] *= factors[column];
    }
}
