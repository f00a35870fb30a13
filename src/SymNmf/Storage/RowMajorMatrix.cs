namespace SymNmf;

/// <summary>A dense matrix whose rows follow one another in borrowed memory.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class RowMajorMatrix<T> : StoredMatrix<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Borrows the first <paramref name="rows"/> × <paramref name="columns"/> elements of <paramref name="values"/>.</summary>
    public RowMajorMatrix(BorrowedMemory<T> values, int rows, int columns)
        : base(rows, columns)
    {
        Bounds.CheckShape(rows, columns, values.Length);
        Values = values.Slice(0, (long)rows * columns);
    }

    /// <summary>All entries, row after row.</summary>
    public BorrowedMemory<T> Values { get; }

    internal override long StoredBytes => Values.Length * Unsafe.SizeOf<T>();

    /// <inheritdoc/>
    public override T this[int row, int column] => Row(row)[column];

    /// <summary>One row.</summary>
    public ReadOnlySpan<T> Row(int row)
    {
        Bounds.CheckIndex(row, Rows);
        return Values.AsSpan((long)row * Columns, Columns);
    }

    /// <summary>Views the matrix as a span.</summary>
    public ReadOnlyMatrixSpan<T> AsMatrixSpan() =>
        new(ref Values.First, Rows, Columns) { FittedColumns = FittedColumns };

    /// <inheritdoc cref="ReadOnlyMatrixSpan{T}.FittedColumns"/>
    internal IReadOnlyList<int>? FittedColumns { get; set; }

    /// <summary>Copies the entries, row after row, into a new array.</summary>
    public T[] ToArray() => Values.AsSpan(0, checked((int)Values.Length)).ToArray();

    /// <inheritdoc/>
    public override long CountNonzeros() => Total(Values).Nonzeros;

    /// <inheritdoc/>
    public override double Sum() => Total(Values).Sum;

    /// <summary>Allocates a zero matrix, and gives the one way to write to it.</summary>
    internal static RowMajorMatrix<T> Allocate(int rows, int columns, out MatrixSpan<T> entries)
    {
        var values = new LargeArray<T>((long)rows * columns);
        entries = new(values, rows, columns);
        return new(values, rows, columns);
    }

    internal static unsafe RowMajorMatrix<T> CopyOf(MatrixView<T> source)
    {
        RowMajorMatrix<T> copy = Allocate(source.Rows, source.Columns, out MatrixSpan<T> entries);
        fixed (T* target = &entries.First)
            source.CopyTo(new(target, source.Rows, source.Columns));
        return copy;
    }
}
