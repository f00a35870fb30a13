namespace SymNmf.Kernels;

/// <summary>Y = X·H for a CSR matrix. Each entry gathers a whole row of H, and a row of Y stays in registers.</summary>
internal readonly unsafe struct SparseProduct<T>(CsrView<T> matrix, MatrixView<T> block, GatherForm form, MatrixView<T> result) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Gathers are requested this many entries ahead, across the ends of rows, where the processor cannot see them coming.
    private const int Lookahead = 64;

    /// <summary>The batches or the copy of a product with a matrix of this shape.</summary>
    public static double Bytes(Sizing sizing, in CsrView<T> x, bool isScaled, int width, bool isRough)
    {
        if (WindowedProduct.BatchEntries((double)x.Columns * width * sizeof(T), x.Entries) is > 0 and int batchEntries)
            return WindowedProduct<T>.Bytes(sizing, x, width, batchEntries);
        const int Cached = CacheProfile.LeastSecondLevelBytes;
        int stride = GatherCopy.Stride(x.Columns, width, sizeof(T), isScaled, x.EntriesPerRow, Cached);
        int halved = isRough ? GatherCopy.HalvedStride(x.Columns, width, sizeof(T), x.EntriesPerRow) : 0;
        return Sizing.Block<T>(x.Columns, Math.Max(stride, halved));
    }

    public static void Multiply(Executor executor, in CsrView<T> x, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(x.Rows, x.Columns, block, result);
        if (WindowedProduct.BatchEntries(block.Length * sizeof(T), x.Entries) is > 0 and int batchEntries)
        {
            WindowedProduct<T>.Multiply(executor, x, block, result, batchEntries);
            return;
        }

        long cached = CacheProfile.Current.SparsePaddingBytes;
        int stride = GatherCopy.Stride(block.Rows, block.Columns, sizeof(T), x.Scales != null, x.EntriesPerRow, cached);
        Multiply(executor, x, block, stride > 0 ? GatherForm.Scaled : GatherForm.AsGiven, stride, result);
    }

    /// <summary>The same, but where it saves time the block is first rounded to 21 significant bits, or 8 in single precision.</summary>
    public static void MultiplyRoughly(Executor executor, in CsrView<T> x, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(x.Rows, x.Columns, block, result);
        int stride = GatherCopy.HalvedStride(block.Rows, block.Columns, sizeof(T), x.EntriesPerRow);
        if (stride > 0)
            Multiply(executor, x, block, GatherForm.Halved, stride, result);
        else
            Multiply(executor, x, block, result);
    }

    /// <summary>The product from rows that are in the given form already.</summary>
    public static void Gather(Executor executor, in CsrView<T> x, MatrixView<T> rows, GatherForm form, MatrixView<T> result) =>
        executor.ForRows<T, SparseProduct<T>>(new(x, rows, form, result), x.Rows, (x.EntriesPerRow + 2) * (rows.Columns + 16));

    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        int most = 3 * TVector.Count;
        for (int column = 0; column < result.Columns; column += 2 * most)
        {
            int width = Math.Min(2 * most, result.Columns - column);
            switch ((width - 1) / TVector.Count)
            {
                case 0: Dispatch<TVector, Off, One>(in piece, column, width); break;
                case 1: Dispatch<TVector, Off, Two>(in piece, column, width); break;
                case 2: Dispatch<TVector, Off, Three>(in piece, column, width); break;
                case 3: Dispatch<TVector, On, One>(in piece, column, width); break;
                case 4: Dispatch<TVector, On, Two>(in piece, column, width); break;
                default: Dispatch<TVector, On, Three>(in piece, column, width); break;
            }
        }
    }

    private static void Multiply(Executor executor, in CsrView<T> x, MatrixView<T> block, GatherForm form, int stride, MatrixView<T> result)
    {
        using Arena.Scope scope = executor.Arena.Open();
        Gather(executor, x, GatherCopy.Make(executor, block, x.Scales, stride, form), form, result);
    }

    private void Dispatch<TVector, THead, TWidth>(in Piece piece, int column, int width)
        where TVector : unmanaged, IVector<TVector, T>
        where THead : ISwitch
        where TWidth : IConstant
    {
        // Asking twice for a line that is on its way is slow, so only rows that can straddle lines have their last byte fetched.
        nint stride = block.Columns * sizeof(T);
        bool isAligned = ((nint)(block.Data + column) & 63) == 0 && (stride % 64 == 0 || 64 % stride == 0);
        bool isWhole = column + ((THead.IsOn ? 3 : 0) + TWidth.Value) * TVector.Count <= block.Columns;
        if (form == GatherForm.Halved)
            Dispatch<TVector, THead, TWidth, Halves>(in piece, column, width);
        else if (block.Length * sizeof(T) <= CacheProfile.Current.SparsePrefetchBytes)
            Dispatch<TVector, THead, TWidth, Cached>(in piece, column, width);
        else if (!isAligned)
            Dispatch<TVector, THead, TWidth, Straddling>(in piece, column, width);
        else if (isWhole)
            Dispatch<TVector, THead, TWidth, Whole>(in piece, column, width);
        else
            Dispatch<TVector, THead, TWidth, Short>(in piece, column, width);
    }

    private void Dispatch<TVector, THead, TWidth, TRows>(in Piece piece, int column, int width)
        where TVector : unmanaged, IVector<TVector, T>
        where THead : ISwitch
        where TWidth : IConstant
        where TRows : struct
    {
        bool scales = matrix.Scales != null && form == GatherForm.AsGiven;
        if (matrix.Values != null && scales)
            Rows<TVector, THead, TWidth, TRows, On, On>(piece.Start, piece.End, column, width);
        else if (matrix.Values != null)
            Rows<TVector, THead, TWidth, TRows, On, Off>(piece.Start, piece.End, column, width);
        else if (scales)
            Rows<TVector, THead, TWidth, TRows, Off, On>(piece.Start, piece.End, column, width);
        else
            Rows<TVector, THead, TWidth, TRows, Off, Off>(piece.Start, piece.End, column, width);
    }

    /// <summary>
    /// Computes three whole vectors of each row if <typeparamref name="THead"/> is on, and then <typeparamref name="TWidth"/>
    /// more. The fewer instructions an entry takes, the more gathers are in flight, so every choice is a type argument.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Rows<TVector, THead, TWidth, TRows, TValued, TScaled>(int firstRow, int endRow, int column, int width)
        where TVector : unmanaged, IVector<TVector, T>
        where THead : ISwitch
        where TWidth : IConstant
        where TRows : struct
        where TValued : ISwitch
        where TScaled : ISwitch
    {
        int headWidth = THead.IsOn ? 3 * TVector.Count : 0, vectorBytes = (headWidth + TWidth.Value * TVector.Count) * sizeof(T);
        TVector mask = TVector.FirstLanes(width - headWidth - (TWidth.Value - 1) * TVector.Count);
        bool isPartial = typeof(TRows) != typeof(Whole) && column * sizeof(T) + vectorBytes > block.Columns * sizeof(T);
        byte* source = (byte*)(block.Data + (typeof(TRows) == typeof(Halves) ? column / 2 : column));
        nint stride = block.Columns * sizeof(T), lastByte = width * sizeof(T) - 1;
        int* entry = matrix.Indices + matrix.Start(firstRow);
        T* value = matrix.Values + matrix.Start(firstRow), scales = matrix.Scales;
        for (int row = firstRow; row < endRow; row++)
        {
            Triple<TVector, T, Three> headSum = default;
            Triple<TVector, T, TWidth> tailSum = default;
            long end = matrix.Start(row + 1);
            nint diagonal = matrix.SkippedColumn(row), lookahead = end + Lookahead <= matrix.Entries ? Lookahead : 0;
            for (int* last = matrix.Indices + end; entry < last; entry++, value++)
            {
                if (typeof(TRows) != typeof(Cached))
                {
                    nint ahead = entry[lookahead];
                    byte* upcoming = source + ahead * stride;
                    Fetch(upcoming, typeof(TRows) == typeof(Halves) ? vectorBytes / 2 : vectorBytes);
                    if (typeof(TRows) == typeof(Straddling))
                        Prefetch.ToFirstLevel(upcoming + lastByte);
                    if (TScaled.IsOn)
                        Prefetch.ToFirstLevel(scales + ahead);
                }

                nint index = *entry;
                Check.Within(index, 1, block.Rows);
                if (index == diagonal)
                    continue;
                TVector weight = TVector.Create(TValued.IsOn && TScaled.IsOn ? *value * scales[index] : TValued.IsOn ? *value : TScaled.IsOn ? scales[index] : T.One);
                var gathered = (T*)(source + index * stride);
                if (THead.IsOn)
                {
                    Triple<TVector, T, Three> head = default;
                    if (typeof(TRows) == typeof(Halves))
                        head.LoadHalves(gathered, 0);
                    else
                        head.Load(gathered, mask, false);
                    headSum.AddProduct(weight, in head);
                }

                Triple<TVector, T, TWidth> tail = default;
                if (typeof(TRows) == typeof(Halves))
                    tail.LoadHalves(gathered, THead.IsOn ? 3 : 0);
                else
                    tail.Load(gathered + headWidth, mask, isPartial);
                tailSum.AddProduct(weight, in tail);
            }

            TVector rowScale = TVector.Create(diagonal < 0 ? T.One : scales[row]);
            T* target = result.Row(row) + column;
            if (THead.IsOn)
                Store(target, rowScale, in headSum, mask, false);

            // A masked store is slow, and what a whole one spills into this piece's later rows is overwritten in turn.
            bool maySpill = column == 0 && (long)(endRow - row) * result.Columns * sizeof(T) >= vectorBytes;
            Store(target + headWidth, rowScale, in tailSum, mask, width % TVector.Count != 0 && !maySpill);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Fetch(byte* row, int vectorBytes)
    {
        Prefetch.ToFirstLevel(row);
        if (vectorBytes > 64)
            Prefetch.ToFirstLevel(row + 64);
        if (vectorBytes > 128)
            Prefetch.ToFirstLevel(row + 128);
        if (vectorBytes > 192)
            Prefetch.ToFirstLevel(row + 192);
        if (vectorBytes > 256)
            Prefetch.ToFirstLevel(row + 256);
        if (vectorBytes > 320)
            Prefetch.ToFirstLevel(row + 320);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TVector, TWidth>(T* target, TVector scale, in Triple<TVector, T, TWidth> sum, TVector mask, bool isPartial)
        where TVector : unmanaged, IVector<TVector, T>
        where TWidth : IConstant
    {
        Triple<TVector, T, TWidth> total = default;
        total.AddProduct(scale, in sum);
        total.Store(target, mask, isPartial);
    }

    // How the gathered rows lie: in cache, across lines, or on lines as whole vectors, as less than that, or as packed halves.
    private readonly struct Cached;

    private readonly struct Straddling;

    private readonly struct Whole;

    private readonly struct Short;

    private readonly struct Halves;
}
