namespace SymNmf.Kernels;

/// <summary>The two parts of <see cref="ProductPanels{T}"/> from some row on. The default stands for no panel.</summary>
internal readonly unsafe struct PanelRows<T>(T* wide, T* narrow, nint columnStep) where T : unmanaged
{
    public readonly T* Wide = wide;
    public readonly T* Narrow = narrow;

    /// <summary>Where a row's vector that starts at this column lies, for the first row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* WideAt(int column) => Wide + column * columnStep;

    /// <summary>The wide part alone, from some column on and so many elements further down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PanelRows<T> WideFrom(int offset, int column) =>
        Wide == null ? default : new(WideAt(column) + offset, null, columnStep);
}

/// <summary>
/// A tall block as the dense kernels want it. Columns that fill whole vectors stay row-major, for <see cref="WideKernel{TVector, T}"/>.
/// The few left over are transposed in groups of one vector's worth of rows, for <see cref="NarrowKernel{TVector, T}"/>,
/// so that a rank of 10 does not cost what 16 does. Rows past the end are zero up to a whole strip.
/// With 16 registers a pass of the wide kernel takes one vector of each row, which is less than a cache line. Each
/// vector of columns is then a slab of its own, so that a pass uses all that it loads, and spreads over all cache sets.
/// </summary>
internal readonly unsafe struct ProductPanels<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly int Rows;
    public readonly int BlockRows;
    public readonly int WideColumns;
    public readonly int NarrowColumns;

    /// <summary>The elements from one row to the next in the wide part.</summary>
    public readonly int WideStride;

    private readonly nint columnStep;
    private readonly int columns;
    private readonly T* wide;
    private readonly T* narrow;

    public ProductPanels(Executor executor, int rows, int columns, int blockRows)
    {
        (Rows, BlockRows, this.columns) = (rows, blockRows, columns);
        int lanes = executor.Lanes<T>();
        (WideColumns, NarrowColumns) = Split(columns, lanes);
        long paddedRows = (long)rows + Strip<T>.MostRows;
        bool hasSlabs = !executor.UsesWideVectors && !Portable<T>.HasManyRegisters && WideColumns > lanes;
        (WideStride, columnStep) = hasSlabs ? (lanes, (nint)paddedRows) : (WideColumns, 1);
        wide = executor.Arena.Allocate<T>(paddedRows * WideColumns);
        narrow = executor.Arena.Allocate<T>(paddedRows * NarrowColumns + lanes * lanes);
    }

    public int Blocks => (int)(((long)Rows + BlockRows - 1) / BlockRows);

    /// <summary>The scratch that <see cref="Unpack"/> needs.</summary>
    public static int ScratchBytes => 2 * Panels.MostLanes * Panels.MostLanes * sizeof(T);

    public static double Bytes(int rows, int columns)
    {
        int lanes = Sizing.Lanes<T>();
        (int wide, int narrow) = Split(columns, lanes);
        return Sizing.Block<T>((double)rows + Strip<T>.MostRows, wide + narrow) + Sizing.Block<T>(lanes, lanes);
    }

    /// <summary>The narrow kernel is slower per column, so it takes up to half a vector alone, or a quarter beside wide ones.</summary>
    public static (int Wide, int Narrow) Split(int columns, int lanes)
    {
        int spare = columns % lanes, narrowColumns = (columns < lanes ? 2 : 4) * spare <= lanes ? spare : 0;
        return ((columns - narrowColumns + lanes - 1) / lanes * lanes, narrowColumns);
    }

    /// <summary>
    /// Large tiles spread the cost of fetching their panels, and small ones leave more to share. The tiles set the
    /// order of the sums, so they do not follow the caches; <see cref="StripPieces{TVector, T}"/> does.
    /// </summary>
    public static int BlockRowsFor(int size) =>
        size <= 480 ? 480 : Math.Clamp(size / 8 / Strip<T>.MostRows * Strip<T>.MostRows, size < 2000 ? 240 : 480, 7680 / sizeof(T));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowsIn(int block) => Math.Min(BlockRows, Rows - block * BlockRows);

    /// <summary>The row must start a strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PanelRows<T> At(nint row) => new(wide + row * WideStride, narrow + row * NarrowColumns, columnStep);

    /// <summary>Zeroes a block from one of its rows on, up to a whole strip.</summary>
    public void Clear(int block, int firstRow = 0)
    {
        int count = (RowsIn(block) + Strip<T>.MostRows - 1) / Strip<T>.MostRows * Strip<T>.MostRows - firstRow;
        PanelRows<T> start = At(block * BlockRows + firstRow);
        for (int column = 0; column < WideColumns; column += WideStride)
            new MatrixView<T>(start.WideAt(column), count, WideStride).Clear();
        new MatrixView<T>(start.Narrow, count, NarrowColumns).Clear();
    }

    /// <summary>Copies <paramref name="source"/> in, scaling its rows if there are scales.</summary>
    public void Pack(Executor executor, MatrixView<T> source, T* scales)
    {
        Check.Shape(source, Rows, columns);
        executor.ForTasks<T, PackJob>(new(this, source, scales), Blocks, 16.0 * Rows * columns, ScratchBytes);
    }

    /// <summary>Copies one block out, scaling its rows if there are scales.</summary>
    [MethodImpl(Jit.Hot)]
    public void Unpack<TVector>(int block, MatrixView<T> target, T* scales, bool accumulate, T* scratch) where TVector : unmanaged, IVector<TVector, T>
    {
        Check.Shape(target, Rows, columns);
        Check.Within(block, 1, Blocks);
        TVector lastLanes = TVector.FirstLanes((columns - 1) % TVector.Count + 1), allLanes = TVector.FirstLanes(TVector.Count);
        for (int row = block * BlockRows, end = row + RowsIn(block); row < end; row++)
        {
            int lane = row & (TVector.Count - 1);
            if (lane == 0 && NarrowColumns > 0)
                Transposition<TVector, T>.Square(At(row).Narrow, TVector.Count, scratch, TVector.Count);
            TVector scale = TVector.Create(scales == null ? T.One : scales[row]);
            T* destination = target.Row(row);
            for (int column = 0; column < columns; column += TVector.Count)
            {
                T* source = column < WideColumns ? At(row).WideAt(column) : scratch + lane * TVector.Count;
                TVector value = TVector.Load(source) * scale;
                TVector mask = column + TVector.Count < columns ? allLanes : lastLanes;
                if (accumulate)
                    value += TVector.LoadMasked(destination + column, mask);
                if (column + TVector.Count <= columns)
                    TVector.Store(destination + column, value);
                else
                    TVector.StoreMasked(destination + column, mask, value);
            }
        }
    }

    private readonly struct PackJob(ProductPanels<T> panels, MatrixView<T> source, T* scales) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            int count = panels.RowsIn(piece.Start), columns = source.Columns, wideColumns = panels.WideColumns;
            T* square = (T*)piece.Scratch, transposed = square + TVector.Count * TVector.Count;
            panels.Clear(piece.Start, count / TVector.Count * TVector.Count);
            for (int first = piece.Start * panels.BlockRows, end = first + count; first < end; first += TVector.Count)
            {
                for (int lane = 0; lane < TVector.Count; lane++)
                {
                    int row = first + lane;
                    TVector.Store(square + lane * TVector.Count, default);
                    for (int column = 0; column < columns && row < end; column += TVector.Count)
                    {
                        TVector value = TVector.LoadMasked(source.Row(row) + column, TVector.FirstLanes(columns - column));
                        T* place = column < wideColumns ? panels.At(row).WideAt(column) : square + lane * TVector.Count;
                        TVector.Store(place, scales == null ? value : value * TVector.Create(scales[row]));
                    }
                }

                if (panels.NarrowColumns == 0)
                    continue;
                Transposition<TVector, T>.Square(square, TVector.Count, transposed, TVector.Count);
                for (int column = 0; column < panels.NarrowColumns; column++)
                    TVector.Store(panels.At(first).Narrow + column * TVector.Count, TVector.Load(transposed + column * TVector.Count));
            }
        }
    }
}
