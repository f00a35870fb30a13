namespace SymNmf;

/// <summary>
/// A read-only rectangular matrix over borrowed memory: a <see cref="RowMajorMatrix{T}"/> or a <see cref="CsrMatrix{T}"/>.
/// Points, term counts, factors and the contents of files have this type.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public abstract class StoredMatrix<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private protected StoredMatrix(int rows, int columns)
    {
        Precision<T>.RequireSupported();
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        Rows = rows;
        Columns = columns;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The memory that the entries occupy, which is none for a matrix that is only streamed.</summary>
    internal virtual long StoredBytes => 0;

    /// <summary>Whether it is known to have been counted from texts, however few their words.</summary>
    internal bool CountsWords { get; set; }

    /// <summary>One entry, counted from 0.</summary>
    public abstract T this[int row, int column] { get; }

    /// <summary>Counts the entries that are not zero. Stored zeros do not count.</summary>
    public abstract long CountNonzeros();

    /// <summary>Adds up all entries in double precision.</summary>
    public abstract double Sum();

    private protected static (long Nonzeros, double Sum) Total(BorrowedMemory<T> values)
    {
        const int Run = 1 << 14;
        long nonzeros = 0;
        double sum = 0;
        for (long start = 0; start < values.Length; start += Run)
        {
            double runSum = 0;
            foreach (T value in values.AsSpan(start, (int)Math.Min(Run, values.Length - start)))
            {
                nonzeros += value == T.Zero ? 0 : 1;
                runSum += double.CreateTruncating(value);
            }

            sum += runSum;
        }

        return (nonzeros, sum);
    }
}
