namespace SymNmf.Operators;

/// <summary>Turns the totals of a fast scan into an error that names an entry. The search runs only once the scan has failed.</summary>
internal static unsafe class EntryChecks<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Scans a stored matrix, and refuses NaN, infinity and on request negative entries.</summary>
    public static MatrixSummary Check(Executor executor, StoredMatrix<T> matrix, bool refuseNegative = false, string subject = "the matrix")
    {
        double* totals = stackalloc double[EntryTotals.Count];
        if (matrix is CsrMatrix<T> sparse)
            return Check(executor, sparse, totals, refuseNegative, subject);
        fixed (T* values = &((RowMajorMatrix<T>)matrix).Values.First)
            return Check(executor, new DenseView<T>(new(values, matrix.Rows, matrix.Columns)), symmetric: false, totals, refuseNegative, subject);
    }

    public static MatrixSummary Check(Executor executor, DenseView<T> x, bool symmetric, double* totals, bool refuseNegative = false, string subject = "the matrix")
    {
        DenseScan<T>.Run(executor, x, symmetric, totals);
        for (int row = 0; IsSuspect(totals, refuseNegative) && row < x.Rows; row++)
        {
            for (int column = symmetric && x.IsUpper ? row : 0, end = symmetric && !x.IsUpper ? row + 1 : x.Columns; column < end; column++)
                Judge(x.Row(row)[column], row, column, refuseNegative, subject);
        }

        return MatrixSummary.From(totals);
    }

    public static MatrixSummary Check(Executor executor, CsrMatrix<T> matrix, double* totals, bool refuseNegative = false, string subject = "the matrix")
    {
        PinnedCsr<T>.Scan(executor, matrix, null, totals);
        for (int row = 0; IsSuspect(totals, refuseNegative) && row < matrix.Rows; row++)
        {
            ReadOnlySpan<T> values = matrix.RowValues(row);
            for (int entry = 0; entry < values.Length; entry++)
                Judge(values[entry], row, matrix.RowColumns(row)[entry], refuseNegative, subject);
        }

        return MatrixSummary.From(totals);
    }

    /// <summary>Refuses NaN and infinity in rows that have to be worked out.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Check(Computation computation, ComputedRows<T> matrix, string subject)
    {
        T[] values = new T[matrix.Columns + Vector<T>.Count];
        for (int row = 0; row < matrix.Rows; row++)
        {
            if (row % 1024 == 0)
                computation.ThrowIfCancelled();
            matrix.Read(row, values.AsSpan(0, matrix.Columns));

            // Zero times anything finite is zero.
            Vector<T> lanes = default;
            for (int column = 0; column < matrix.Columns; column += Vector<T>.Count)
                lanes += new Vector<T>(values, column) * T.Zero;
            for (int column = 0; lanes != Vector<T>.Zero && column < matrix.Columns; column++)
                Judge(values[column], row, column, refuseNegative: false, subject);
        }
    }

    private static bool IsSuspect(double* totals, bool refuseNegative) =>
        !double.IsFinite(totals[EntryTotals.Squares]) || (refuseNegative && totals[EntryTotals.NegatedMinimum] > 0);

    private static void Judge(T value, int row, int column, bool refuseNegative, string subject)
    {
        if (!T.IsFinite(value) || (refuseNegative && value < T.Zero))
            throw new MatrixEntryException(T.IsFinite(value) ? EntryFault.Negative : EntryFault.NotFinite, row, column, Precision<T>.ToDouble(value), subject: subject);
    }
}
