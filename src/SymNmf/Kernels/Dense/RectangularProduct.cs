namespace SymNmf.Kernels;

/// <summary>Y (+)= X·H or Xᵀ·H for a full rectangular X. Each task owns one block of Y.</summary>
internal readonly unsafe struct RectangularProduct<T>(
    Executor executor, DenseView<T> x, bool transposed, bool accumulate,
    ProductPanels<T> input, ProductPanels<T> output, MatrixView<T> result) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StripRows = Strip<T>.MostRows;

    public static double Bytes(int rows, int columns, int width) =>
        ProductPanels<T>.Bytes(rows, width) + ProductPanels<T>.Bytes(columns, width);

    public static void Multiply(Executor executor, DenseView<T> x, bool transposed, MatrixView<T> block, MatrixView<T> result, bool accumulate = false)
    {
        Check.Product(transposed ? x.Columns : x.Rows, transposed ? x.Rows : x.Columns, block, result);
        using Arena.Scope scope = executor.Arena.Open();
        int blockRows = ProductPanels<T>.BlockRowsFor(result.Rows);
        ProductPanels<T> input = new(executor, block.Rows, block.Columns, blockRows), output = new(executor, result.Rows, block.Columns, blockRows);
        input.Pack(executor, block, null);
        var job = new RectangularProduct<T>(executor, x, transposed, accumulate, input, output, result);
        double work = (double)x.Rows * x.Columns * (block.Columns + 2);
        long scratchBytes = Strip<T>.TableBytes + ProductPanels<T>.ScratchBytes;
        executor.ForTasks<T, RectangularProduct<T>>(job, output.Blocks, work, scratchBytes);
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        var table = (T**)piece.Scratch;
        output.Clear(piece.Start);
        for (int source = 0; source < input.Blocks; source++)
        {
            int firstRow = (transposed ? source : piece.Start) * input.BlockRows, rows = transposed ? input.RowsIn(source) : output.RowsIn(piece.Start);
            int firstColumn = (transposed ? piece.Start : source) * input.BlockRows;
            for (int row = firstRow; row < firstRow + rows && !executor.ShouldAbandon(); row += StripRows)
            {
                var strip = new Strip<T>(table, in input)
                {
                    RowCount = Math.Min(StripRows, firstRow + rows - row),
                    Width = transposed ? output.RowsIn(piece.Start) : input.RowsIn(source),
                    ColumnInput = input.At(firstColumn),
                    RowOutput = transposed ? default : output.At(row),
                    RowInput = input.At(row),
                    ColumnOutput = transposed ? output.At(firstColumn) : default,
                    UpcomingCount = Math.Clamp((transposed ? x.Rows : firstRow + rows) - row - StripRows, 0, StripRows),
                };
                for (int index = 0; index < strip.RowCount + strip.UpcomingCount; index++)
                    table[index] = x.Row(row + index) + firstColumn;
                strip.Apply<TVector>();
            }
        }

        output.Unpack<TVector>(piece.Start, result, null, accumulate, (T*)(piece.Scratch + Strip<T>.TableBytes));
    }
}
