namespace SymNmf;

/// <summary>Writes one row of a table.</summary>
internal delegate void RowReader<T>(int row, Span<T> target);

/// <summary>
/// A dense table whose rows are worked out each time that they are read, from a smaller form. Only the recipes for
/// points take one, so none is ever handed to a user.
/// </summary>
internal sealed class ComputedRows<T>(int rows, int columns, long storedBytes, RowReader<T> read)
    : StoredMatrix<T>(rows, columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Any number of threads may call it at once.</summary>
    public RowReader<T> Read => read;

    internal override long StoredBytes => storedBytes;

    public override T this[int row, int column] => Row(row)[column];

    /// <summary>A new array.</summary>
    public T[] Row(int row)
    {
        T[] values = new T[Columns];
        read(row, values);
        return values;
    }

    public override long CountNonzeros() => Enumerable.Range(0, Rows).Sum(row => Total(Row(row)).Nonzeros);

    public override double Sum() => Enumerable.Range(0, Rows).Sum(row => Total(Row(row)).Sum);
}
