namespace SymNmf.Kernels;

/// <summary>
/// Y = X·H for a dense symmetric X, reading one triangle. Tile (I, J) adds to both Y[I] and Y[J], so tiles run in
/// rounds: round r holds the pairs with I + J ≡ r (mod blocks), in which every block appears once. A tile waits only
/// for its two blocks to finish the round before, which fixes the order of the sums without a barrier or a copy of Y.
/// </summary>
internal readonly unsafe struct SymmetricProduct<T> : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StripRows = Strip<T>.MostRows;
    private const int CounterStride = 16;

    // Up to this width a whole tile takes about a millisecond.
    private const int WidestUnpolled = 32;

    private readonly Executor executor;
    private readonly DenseView<T> x;
    private readonly MatrixView<T> result;
    private readonly ProductPanels<T> input;
    private readonly ProductPanels<T> output;
    private readonly int* finishedRounds;
    private readonly Tile* tiles;
    private readonly int tileCount;

    private SymmetricProduct(Executor executor, DenseView<T> x, MatrixView<T> result)
    {
        (this.executor, this.x, this.result) = (executor, x, result);
        input = new(executor, x.Rows, result.Columns, ProductPanels<T>.BlockRowsFor(x.Rows));
        output = new(executor, x.Rows, result.Columns, input.BlockRows);
        int blocks = input.Blocks;
        finishedRounds = executor.Arena.AllocateZeroed<int>(blocks * CounterStride);
        tiles = executor.Arena.Allocate<Tile>((long)blocks * (blocks + 1) / 2);
        for (int round = 0; round < blocks; round++)
        {
            for (int low = 0; low < blocks; low++)
            {
                int high = (round - low + blocks) % blocks;
                if (high >= low)
                    tiles[tileCount++] = x.IsUpper ? new(low, high, round) : new(high, low, round);
            }
        }
    }

    private static long ScratchBytes => Strip<T>.TableBytes + StripRows * StripRows * sizeof(T);

    public static double Bytes(Sizing sizing, int size, int width)
    {
        double blocks = Math.Ceiling((double)size / ProductPanels<T>.BlockRowsFor(size));
        double order = blocks * (CounterStride * sizeof(int) + (blocks + 1) / 2 * sizeof(Tile));
        double tiled = 2 * ProductPanels<T>.Bytes(size, width) + order + sizing.Threads * ScratchBytes;
        return Math.Max(tiled, CachedProduct<T>.Bytes(size));
    }

    public static void Multiply(Executor executor, DenseView<T> x, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(x.Rows, x.Rows, block, result);
        if (CachedProduct<T>.TryMultiply(executor, x, block, result))
            return;
        using Arena.Scope scope = executor.Arena.Open();
        var job = new SymmetricProduct<T>(executor, x, result);
        job.input.Pack(executor, block, x.Scales);
        double work = (double)x.Rows * x.Rows * (block.Columns + 2);
        executor.ForTasks<T, SymmetricProduct<T>>(job, job.tileCount, work, ScratchBytes);
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        Tile tile = tiles[piece.Start];
        if (!Enter(tile.Row, tile.Round) || (tile.Column != tile.Row && !Enter(tile.Column, tile.Round)))
            return;
        var table = (T**)piece.Scratch;
        var scratch = (T*)(piece.Scratch + Strip<T>.TableBytes);
        for (int row = 0; row < input.RowsIn(tile.Row); row += StripRows)
        {
            if (result.Columns > WidestUnpolled && executor.ShouldAbandon())
                return;
            int first = tile.Row * input.BlockRows + row;
            var strip = new Strip<T>(table, in input) { RowCount = Math.Min(StripRows, input.RowsIn(tile.Row) - row), RowInput = input.At(first), RowOutput = output.At(first) };

            // After a tile's last strip comes, most likely, the first of the tile that this thread claims next.
            if (row + StripRows < input.RowsIn(tile.Row))
                PointAhead(ref strip, tile, row + StripRows);
            else if (piece.Start + executor.Threads < tileCount)
                PointAhead(ref strip, tiles[piece.Start + executor.Threads], 0);
            (int start, int end) = Columns(tile, row);
            if (end > start)
                Apply<TVector>(ref strip, first, start, end - start);
            if (tile.Row == tile.Column)
                ApplySquare<TVector>(ref strip, first, scratch);
        }

        Leave<TVector>(tile.Row, tile.Round, scratch);
        if (tile.Column != tile.Row)
            Leave<TVector>(tile.Column, tile.Round, scratch);
    }

    /// <summary>The columns of a strip. On a diagonal tile, they are the stored ones beside the square on the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int End) Columns(Tile tile, int row)
    {
        int start = tile.Column * input.BlockRows, end = start + input.RowsIn(tile.Column);
        return tile.Row != tile.Column ? (start, end) : x.IsUpper ? (start + row + StripRows, end) : (start, start + row);
    }

    [MethodImpl(Jit.Hot)]
    private void PointAhead(ref Strip<T> strip, Tile tile, int row)
    {
        // A matrix of one tile is in L2 already.
        strip.UpcomingCount = tileCount == 1 ? 0 : Math.Min(StripRows, input.RowsIn(tile.Row) - row);
        for (int index = 0, start = Columns(tile, row).Start; index < strip.UpcomingCount; index++)
            strip.Rows[StripRows + index] = x.Row(tile.Row * input.BlockRows + row + index) + start;
    }

    [MethodImpl(Jit.Hot)]
    private void Apply<TVector>(ref Strip<T> strip, int firstRow, int firstColumn, int width) where TVector : unmanaged, IVector<TVector, T>
    {
        for (int index = 0; index < strip.RowCount; index++)
            strip.Rows[index] = x.Row(firstRow + index) + firstColumn;
        (strip.Width, strip.ColumnInput, strip.ColumnOutput) = (width, input.At(firstColumn), output.At(firstColumn));
        strip.Apply<TVector>();
    }

    /// <summary>The square on the diagonal is used once, whole: in place if all of it is stored and wanted, or else from a mirrored copy.</summary>
    [MethodImpl(Jit.Hot)]
    private void ApplySquare<TVector>(ref Strip<T> strip, int first, T* square) where TVector : unmanaged, IVector<TVector, T>
    {
        bool isInPlace = x.IsFull && x.Scales == null;
        for (int line = 0; line < strip.RowCount; line++)
        {
            T* source = x.Row(first + line) + first;
            strip.Rows[line] = isInPlace ? source : square + line * StripRows;
            if (x.IsFull && !isInPlace)
                Runs<TVector, T>.Scale(strip.Rows[line], T.One, source, strip.RowCount);
            for (int column = x.IsUpper ? line : 0, end = x.IsUpper ? strip.RowCount : line + 1; !x.IsFull && column < end; column++)
                square[line * StripRows + column] = square[column * StripRows + line] = source[column];
            if (x.Scales != null)
                square[line * StripRows + line] = T.Zero;
        }

        (strip.Width, strip.UpcomingCount, strip.ColumnInput, strip.ColumnOutput, strip.RowOutput) = (strip.RowCount, 0, input.At(first), output.At(first), default);
        strip.Apply<TVector>();
    }

    private bool Enter(int block, int round)
    {
        for (int spins = 0; Volatile.Read(ref finishedRounds[block * CounterStride]) < round; spins++)
        {
            if (executor.IsInterrupted)
                return false;
            WorkerPool.Pause(spins);
        }

        if (round == 0)
            output.Clear(block);
        return true;
    }

    private void Leave<TVector>(int block, int round, T* scratch) where TVector : unmanaged, IVector<TVector, T>
    {
        if (round == input.Blocks - 1)
            output.Unpack<TVector>(block, result, x.Scales, accumulate: false, scratch);
        Volatile.Write(ref finishedRounds[block * CounterStride], round + 1);
    }

    private readonly record struct Tile(int Row, int Column, int Round);
}
