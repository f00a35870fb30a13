namespace SymNmf.Kernels;

/// <summary>
/// Operations on the k × k matrices, which are always double and stay on the caller's thread. Those that take the
/// executor allocate in the caller's arena scope, and leave their result unfinished if interrupted.
/// </summary>
internal static unsafe class SmallMatrix
{
    // What an entry costs, in multiply-adds, when it is streamed or fetched across rows.
    private const double EntryWork = 8;

    // Whole rows are cleared and copied this many at a time.
    private const int RunRows = 64;

    public static MatrixView<double> Multiply(Executor executor, MatrixView<double> a, MatrixView<double> b) =>
        Product(executor, a, transposed: false, b);

    /// <summary>Aᵀ·B.</summary>
    public static MatrixView<double> MultiplyTransposed(
        Executor executor, MatrixView<double> a, MatrixView<double> b) => Product(executor, a, transposed: true, b);

    public static MatrixView<double> Transpose(Executor executor, MatrixView<double> a)
    {
        MatrixView<double> transposed = executor.Arena.Matrix<double>(a.Columns, a.Rows);
        var pace = new Pace(executor);
        for (int row = 0; row < a.Rows && pace.Allows(EntryWork * a.Columns); row++)
        {
            for (int column = 0; column < a.Columns; column++)
                transposed[column, row] = a[row, column];
        }

        return transposed;
    }

    /// <summary>Ones on the diagonal of a matrix that need not be square.</summary>
    public static MatrixView<double> Identity(Executor executor, int rows, int columns)
    {
        MatrixView<double> identity = executor.Arena.Matrix<double>(rows, columns);
        var pace = new Pace(executor);
        for (int row = 0; row < rows && pace.Allows(EntryWork * RunRows * columns); row += RunRows)
            identity.Slice(row, Math.Min(RunRows, rows - row)).Clear();
        for (int index = 0; index < Math.Min(rows, columns) && !executor.IsInterrupted; index++)
            identity[index, index] = 1;
        return identity;
    }

    /// <summary>Copies as many leading columns as the target has.</summary>
    public static void Copy(Executor executor, MatrixView<double> source, MatrixView<double> target)
    {
        Check.That(source.Rows == target.Rows && source.Columns >= target.Columns);
        var pace = new Pace(executor);
        int run = source.Columns == target.Columns ? RunRows : 1;
        for (int row = 0; row < target.Rows && pace.Allows(EntryWork * run * target.Columns); row += run)
        {
            MatrixView<double> rows = target.Slice(row, Math.Min(run, target.Rows - row));
            new MatrixView<double>(source.Row(row), rows.Rows, rows.Columns).CopyTo(rows);
        }
    }

    public static double Dot(MatrixView<double> a, MatrixView<double> b)
    {
        Check.Shape(a, b.Rows, b.Columns);
        return SmallVectors.Dot(a.Data, b.Data, (nint)a.Length);
    }

    public static double Trace(MatrixView<double> matrix)
    {
        double trace = 0;
        for (int index = 0; index < matrix.Rows; index++)
            trace += matrix[index, index];
        return trace;
    }

    public static void ScaleRows(MatrixView<double> a, double* scales)
    {
        for (int row = 0; row < a.Rows; row++)
            SmallVectors.Scale(a.Row(row), scales[row], a.Columns);
    }

    /// <summary>Removes the rounding error by which a matrix fails to be symmetric.</summary>
    public static void Symmetrize(Executor executor, MatrixView<double> a)
    {
        var pace = new Pace(executor);
        for (int row = 0; row < a.Rows && pace.Allows(EntryWork * row); row++)
        {
            for (int column = 0; column < row; column++)
                a[row, column] = a[column, row] = (a[row, column] + a[column, row]) / 2;
        }
    }

    /// <summary>D·G·D, whose diagonal is 1, with D in <paramref name="scales"/>. A zero column gets scale 0.</summary>
    public static MatrixView<double> Equilibrate(Executor executor, MatrixView<double> gram, double* scales)
    {
        MatrixView<double> scaled = executor.Arena.Matrix<double>(gram.Rows, gram.Rows);
        for (int index = 0; index < gram.Rows; index++)
            scales[index] = gram[index, index] > 1e-290 ? 1 / Math.Sqrt(gram[index, index]) : 0;
        var pace = new Pace(executor);
        for (int row = 0; row < gram.Rows && pace.Allows(EntryWork * gram.Rows); row++)
        {
            for (int column = 0; column < gram.Rows; column++)
                scaled[row, column] = gram[row, column] * scales[row] * scales[column];
        }

        return scaled;
    }

    private static MatrixView<double> Product(
        Executor executor, MatrixView<double> a, bool transposed, MatrixView<double> b)
    {
        MatrixView<double> c = executor.Arena.Matrix<double>(transposed ? a.Columns : a.Rows, b.Columns);
        PacedProduct<Portable<double>, double>.Multiply(executor, isInJob: false, a, transposed, b, c.Data, false);
        return c;
    }
}
