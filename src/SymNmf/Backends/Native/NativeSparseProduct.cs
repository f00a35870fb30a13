using SymNmf.Interop;

namespace SymNmf.Backends;

/// <summary>
/// A sparse product by MKL, one run of rows at a time. Each run gets 32-bit offsets of its own, so the whole may have
/// more than 2³¹ entries. Indices and stored values are used in place; the values of a pattern or of a normalised
/// cut exist only in scratch. No handle outlives its run, so none can outlive the pins on the matrix.
/// So short a life would not repay MKL's hint and optimise routines, which are bound but not called.
/// </summary>
internal readonly unsafe struct NativeSparseProduct<T>(NativeMathLibrary library, SparseHandle<T>[] handles, CsrView<T> x, MatrixView<T> block, MatrixView<T> result) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int RunRows = 4096;
    private const int RunEntries = 1 << 15;

    public static long ScratchBytes => (RunRows + 16) * sizeof(int) + RunEntries * sizeof(T);

    public static void Multiply(
        Executor executor, NativeMathLibrary library, SparseHandle<T>[] handles,
        in CsrView<T> x, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(x.Rows, x.Columns, block, result);
        var job = new NativeSparseProduct<T>(library, handles, x, block, result);
        executor.ForRows<T, NativeSparseProduct<T>>(job, x.Rows, x.EntriesPerRow * 4, ScratchBytes);
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        using var threads = new SingleThreaded(library);
        SparseHandle<T> handle = handles[piece.Worker];
        int* starts = (int*)piece.Scratch;
        var scratchValues = (T*)(starts + RunRows + 16);
        result.Slice(piece.Start, piece.End - piece.Start).Clear();
        int row = piece.Start;
        for (long first = x.Start(row), last = x.Start(piece.End); first < last;)
        {
            // A run may begin and end inside a row, which is why the products accumulate.
            while (x.Start(row + 1) <= first)
                row++;
            int rows = 0;
            for (starts[0] = 0; starts[rows] < RunEntries && rows < RunRows && row + rows < piece.End; rows++)
                starts[rows + 1] = (int)Math.Min(x.Start(row + rows + 1) - first, RunEntries);
            handle.Bind(rows, x.Columns, starts, x.Indices + first, Values(row, rows, starts, first, scratchValues));
            try
            {
                handle.Multiply(T.One, new(block.Data, block.Rows, block.Columns, block.Columns), T.One, new(result.Row(row), rows, block.Columns, block.Columns));
            }
            finally
            {
                handle.Release();
            }

            first += starts[rows];
        }
    }

    [MethodImpl(Jit.Hot)]
    private T* Values(int firstRow, int rows, int* starts, long first, T* scratch)
    {
        if (x.Scales == null && x.Values != null)
            return x.Values + first;
        if (x.Scales == null)
            new Span<T>(scratch, starts[rows]).Fill(T.One);
        for (int row = 0; x.Scales != null && row < rows; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int column = x.Indices[first + entry];
                scratch[entry] = column == firstRow + row ? T.Zero : x.Scales[firstRow + row] * x.Scales[column] * (x.Values == null ? T.One : x.Values[first + entry]);
            }
        }

        return scratch;
    }
}
