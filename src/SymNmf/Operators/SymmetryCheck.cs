namespace SymNmf.Operators;

/// <summary>Refuses a matrix that is asymmetric by more than rounding, and names a pair.</summary>
internal static unsafe class SymmetryCheck<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Wide enough for values that were computed in single precision, whatever precision holds them now.
    private const double RelativeSlack = 2e-6;
    private const int TileSize = 64;

    /// <summary>The difference allowed between entries near zero, where cancellation has eaten the relative accuracy.</summary>
    public static double AbsoluteSlack(double* totals) =>
        Math.Max(totals[EntryTotals.Maximum], totals[EntryTotals.NegatedMinimum]) * (typeof(T) == typeof(float) ? 1e-6 : 1e-10);

    public static void Require(int row, int column, T entry, T mirrorEntry, double absoluteSlack)
    {
        double value = Precision<T>.ToDouble(entry), mirror = Precision<T>.ToDouble(mirrorEntry);
        if (!(Math.Abs(value - mirror) <= absoluteSlack + RelativeSlack * (Math.Abs(value) + Math.Abs(mirror))))
            throw new MatrixEntryException(EntryFault.Asymmetric, row, column, value, mirror);
    }

    [MethodImpl(Jit.Hot)]
    public static void Dense(DenseView<T> x, double absoluteSlack)
    {
        int lanes = Vector<T>.Count, whole = x.Rows / lanes * lanes;
        T* mirror = stackalloc T[lanes * lanes];
        Vector<T> absolute = Vector.Create(Precision<T>.From(absoluteSlack)), relative = Vector.Create(Precision<T>.From(RelativeSlack));
        for (int tile = 0; tile < whole; tile += TileSize)
        {
            for (int column = 0; column < Math.Min(tile + TileSize, whole); column += lanes)
            {
                for (int row = Math.Max(tile, column); row < Math.Min(tile + TileSize, whole); row += lanes)
                {
                    Transposition<Portable<T>, T>.Square(x.Row(column) + row, (nint)x.Stride, mirror, lanes);
                    Vector<T> excess = default;
                    for (int line = 0; line < lanes; line++)
                    {
                        Vector<T> entries = Vector.Load(x.Row(row + line) + column);
                        excess |= Vector.GreaterThan(Vector.Abs(entries - Vector.Load(mirror + line * lanes)), absolute + relative * Vector.Abs(entries));
                    }

                    if (excess.As<T, int>() != Vector<int>.Zero)
                        RequireBlock(x, row, row + lanes, column, column + lanes, absoluteSlack);
                }
            }
        }

        RequireBlock(x, whole, x.Rows, 0, x.Rows, absoluteSlack);
    }

    public static void Sparse(CsrMatrix<T> matrix, double absoluteSlack)
    {
        if (!MirrorHash.Cancels(matrix, key: 0))
            RequireEach(matrix, absoluteSlack);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RequireEach(CsrMatrix<T> matrix, double absoluteSlack)
    {
        CsrMatrix<T>? transposed = matrix.IsSorted ? null : matrix.Transpose();
        for (int row = 0; row < matrix.Rows; row++)
        {
            ReadOnlySpan<int> columns = matrix.RowColumns(row);
            ReadOnlySpan<T> values = matrix.RowValues(row);
            for (int entry = 0; entry < columns.Length; entry++)
            {
                int column = columns[entry];
                T mirror = transposed is null ? matrix[column, row] : transposed[row, column];
                Require(row, column, matrix.IsPattern ? T.One : values[entry], mirror, absoluteSlack);
            }
        }
    }

    private static void RequireBlock(DenseView<T> x, int firstRow, int endRow, int firstColumn, int endColumn, double absoluteSlack)
    {
        for (int row = firstRow; row < endRow; row++)
        {
            for (int column = firstColumn; column < endColumn; column++)
                Require(row, column, x.Row(row)[column], x.Row(column)[row], absoluteSlack);
        }
    }
}
