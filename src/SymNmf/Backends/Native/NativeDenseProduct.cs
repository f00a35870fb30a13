using SymNmf.Interop;

namespace SymNmf.Backends;

/// <summary>
/// A dense product by gemm, tile by tile, with the thin operands transposed, which is the layout that BLAS does best.
/// Tiles keep every index within 32 bits. Only a packed tile, or one on the diagonal of a triangle, is copied.
/// </summary>
internal readonly unsafe struct NativeDenseProduct<T>(
    Executor executor, NativeMathLibrary library, DenseView<T> x, bool transposed,
    BlockPanels<T> input, BlockPanels<T> output, MatrixView<T> result) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>For a result of so many rows.</summary>
    public static double Bytes(Sizing sizing, int rows, int columns, int width)
    {
        int blockRows = BlockPanels<T>.BlockRowsFor(rows);
        double blocks = Math.Ceiling((double)rows / blockRows) + Math.Ceiling((double)columns / blockRows);
        double scratch = Sizing.Block<T>(blockRows, Math.Max(blockRows, width + 1));
        return Sizing.Block<T>(blocks * Panels.Pad(width), blockRows + Panels.MostLanes) + sizing.Threads * scratch;
    }

    public static void Multiply(Executor executor, NativeMathLibrary library, DenseView<T> x, bool transposed, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(transposed ? x.Columns : x.Rows, transposed ? x.Rows : x.Columns, block, result);
        using Arena.Scope scope = executor.Arena.Open();
        using var threads = new SingleThreaded(library);
        int blockRows = BlockPanels<T>.BlockRowsFor(result.Rows);
        BlockPanels<T> input = new(executor.Arena, block.Rows, block.Columns, blockRows), output = new(executor.Arena, result.Rows, block.Columns, blockRows);
        input.PackAll(executor, block, x.Scales);
        long scratchBytes = Math.Max(output.ScratchBytes, (long)blockRows * blockRows * sizeof(T));
        var job = new NativeDenseProduct<T>(executor, library, x, transposed, input, output, result);
        double work = (double)x.Rows * x.Columns * block.Columns;
        executor.ForTasks<T, NativeDenseProduct<T>>(job, output.Blocks, work, scratchBytes);
    }

    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        using var threads = new SingleThreaded(library);
        int target = piece.Start;
        var sums = new NativeMatrix<T>(output.Block(target), output.Columns, output.RowsIn(target), output.Stride);
        for (int source = 0; source < input.Blocks && !executor.ShouldAbandon(); source++)
        {
            // Yᵀ[target] += Hᵀ[source] · X[target, source]ᵀ, and the mirrored tile is that transpose already.
            bool isMirrored = x.IsFull ? transposed : x.IsUpper == source < target;
            NativeMatrix<T> tile = isMirrored
                ? Tile(source, input.RowsIn(source), target, output.RowsIn(target), (T*)piece.Scratch)
                : Tile(target, output.RowsIn(target), source, input.RowsIn(source), (T*)piece.Scratch);
            library.Gemm(T.One, new NativeMatrix<T>(input.Block(source), input.Columns, input.RowsIn(source), input.Stride), false, tile, !isMirrored, source == 0 ? T.Zero : T.One, sums);
        }

        output.Unpack<TVector>(target, result, x.Scales, (T*)piece.Scratch);
    }

    [MethodImpl(Jit.Hot)]
    private NativeMatrix<T> Tile(int rowBlock, int rows, int columnBlock, int columns, T* scratch)
    {
        int firstRow = rowBlock * input.BlockRows, firstColumn = columnBlock * input.BlockRows;
        bool isMixed = rowBlock == columnBlock && (!x.IsFull || x.Scales != null);
        if (!isMixed && x.Storage is not (SymmetricStorage.PackedLower or SymmetricStorage.PackedUpper))
            return new(x.Row(firstRow) + firstColumn, rows, columns, x.Stride);
        var copy = new MatrixView<T>(scratch, rows, columns);
        for (int row = 0; row < rows; row++)
        {
            if (!isMixed)
                new MatrixView<T>(x.Row(firstRow + row) + firstColumn, 1, columns).CopyTo(copy.Slice(row, 1));
            for (int column = 0; isMixed && column < columns; column++)
                copy[row, column] = row == column && x.Scales != null ? T.Zero : x.Symmetric(firstRow + row, firstColumn + column);
        }

        return new(scratch, rows, columns, columns);
    }
}
