namespace SymNmf.Kernels;

/// <summary>The operands of C[m, j] (+)= Σₚ A[m, p] · B[p, j], where only B and C need contiguous rows.</summary>
internal unsafe struct OuterProduct<T> where T : unmanaged
{
    public T* A;
    public nint ARowStride;
    public nint ADepthStride;
    public T* B;
    public nint BStride;
    public T* C;
    public nint CStride;
    public int Depth;
    public bool Accumulate;
}

/// <summary>A matrix product as a sum of outer products, on a register tile of up to 8 rows × 3 vectors.</summary>
internal static unsafe class OuterKernel<TVector, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static int MaxRows => TVector.HasManyRegisters ? 8 : 4;

    public static int MaxColumns => 3 * TVector.Count;

    /// <summary>The next of the fewest and most even chunks that cover <paramref name="remaining"/> rows: 10 is 5 + 5.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ChunkRows(int remaining) => remaining <= MaxRows ? remaining : remaining < 2 * MaxRows ? (remaining + 1) / 2 : MaxRows;

    /// <summary>C (+)= A · B, for contiguous operands that fit in cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(MatrixView<T> a, MatrixView<T> b, T* c, bool accumulate)
    {
        Check.Product(a.Rows, a.Columns, b, new(c, a.Rows, b.Columns));
        Check.Apart(a, new(c, a.Rows, b.Columns));
        Multiply(a.Data, a.Columns, 1, a.Rows, b, c, accumulate);
    }

    /// <summary>C (+)= Aᵀ · B, for contiguous operands that fit in cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyTransposed(MatrixView<T> a, MatrixView<T> b, T* c, bool accumulate)
    {
        Check.Product(a.Columns, a.Rows, b, new(c, a.Columns, b.Columns));
        Check.Apart(a, new(c, a.Columns, b.Columns));
        Multiply(a.Data, 1, a.Columns, a.Columns, b, c, accumulate);
    }

    /// <summary>Covers <paramref name="rows"/> × <paramref name="columns"/> of C with tiles.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Multiply(in OuterProduct<T> product, int rows, int columns)
    {
        for (int column = 0, width; column < columns; column += width)
        {
            // Four vectors go as 2 + 2, since a tile of one vector is bound by its loads.
            int remaining = columns - column;
            width = remaining <= MaxColumns ? remaining : remaining <= 4 * TVector.Count ? 2 * TVector.Count : MaxColumns;
            for (int row = 0, height; row < rows; row += height)
            {
                height = ChunkRows(rows - row);
                Tile(in product, row, height, column, width);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Tile(in OuterProduct<T> product, int row, int height, int column, int width)
    {
        if (width <= TVector.Count)
            Tile<One>(in product, row, height, column, width);
        else if (width <= 2 * TVector.Count)
            Tile<Two>(in product, row, height, column, width);
        else
            Tile<Three>(in product, row, height, column, width);
    }

    [MethodImpl(Jit.Hot)]
    private static void Multiply(T* a, nint rowStride, nint depthStride, int rows, MatrixView<T> b, T* c, bool accumulate) => Multiply(
        new OuterProduct<T> { A = a, ARowStride = rowStride, ADepthStride = depthStride, B = b.Data, BStride = b.Columns, C = c, CStride = b.Columns, Depth = b.Rows, Accumulate = accumulate },
        rows,
        b.Columns);

    [MethodImpl(Jit.Hot)]
    private static void Tile<TWidth>(in OuterProduct<T> product, int row, int height, int column, int width) where TWidth : IConstant
    {
        switch (height)
        {
            case 1: Tile<One, TWidth>(in product, row, column, width); break;
            case 2: Tile<Two, TWidth>(in product, row, column, width); break;
            case 3: Tile<Three, TWidth>(in product, row, column, width); break;
            case 4: Tile<Four, TWidth>(in product, row, column, width); break;
            case 5: Tile<Five, TWidth>(in product, row, column, width); break;
            case 6: Tile<Six, TWidth>(in product, row, column, width); break;
            case 7: Tile<Seven, TWidth>(in product, row, column, width); break;
            default: Tile<Eight, TWidth>(in product, row, column, width); break;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Tile<TRows, TWidth>(in OuterProduct<T> product, int row, int column, int width)
        where TRows : IConstant
        where TWidth : IConstant
    {
        TVector mask = TVector.FirstLanes(width - (TWidth.Value - 1) * TVector.Count);
        bool partial = TVector.MasksAreFree || width != TWidth.Value * TVector.Count;
        Triple<TVector, T, TWidth> sum0 = default, sum1 = default, sum2 = default, sum3 = default, sum4 = default, sum5 = default, sum6 = default, sum7 = default;
        if (product.Accumulate)
        {
            T* source = product.C + row * product.CStride + column;
            sum0.Load(source, mask, partial);
            if (TRows.Value > 1)
                sum1.Load(source += product.CStride, mask, partial);
            if (TRows.Value > 2)
                sum2.Load(source += product.CStride, mask, partial);
            if (TRows.Value > 3)
                sum3.Load(source += product.CStride, mask, partial);
            if (TRows.Value > 4)
                sum4.Load(source += product.CStride, mask, partial);
            if (TRows.Value > 5)
                sum5.Load(source += product.CStride, mask, partial);
            if (TRows.Value > 6)
                sum6.Load(source += product.CStride, mask, partial);
            if (TRows.Value > 7)
                sum7.Load(source += product.CStride, mask, partial);
        }

        nint stride = product.ARowStride, depthStride = product.ADepthStride;
        T* a = product.A + row * stride;
        T* b = product.B + column;
        nint bStep = product.BStride;
        for (int remaining = product.Depth; remaining > 0; remaining--)
        {
            Triple<TVector, T, TWidth> right = default;
            right.Load(b, mask, partial);
            T* aHalf = a + 4 * stride;
            sum0.AddProduct(TVector.Create(*a), in right);
            if (TRows.Value > 1)
                sum1.AddProduct(TVector.Create(*(a + stride)), in right);
            if (TRows.Value > 2)
                sum2.AddProduct(TVector.Create(*(a + 2 * stride)), in right);
            if (TRows.Value > 3)
                sum3.AddProduct(TVector.Create(*(a + 3 * stride)), in right);
            if (TRows.Value > 4)
                sum4.AddProduct(TVector.Create(*aHalf), in right);
            if (TRows.Value > 5)
                sum5.AddProduct(TVector.Create(*(aHalf + stride)), in right);
            if (TRows.Value > 6)
                sum6.AddProduct(TVector.Create(*(aHalf + 2 * stride)), in right);
            if (TRows.Value > 7)
                sum7.AddProduct(TVector.Create(*(aHalf + 3 * stride)), in right);
            a += depthStride;
            b += bStep;
        }

        T* target = product.C + row * product.CStride + column;
        sum0.Store(target, mask, partial);
        if (TRows.Value > 1)
            sum1.Store(target += product.CStride, mask, partial);
        if (TRows.Value > 2)
            sum2.Store(target += product.CStride, mask, partial);
        if (TRows.Value > 3)
            sum3.Store(target += product.CStride, mask, partial);
        if (TRows.Value > 4)
            sum4.Store(target += product.CStride, mask, partial);
        if (TRows.Value > 5)
            sum5.Store(target += product.CStride, mask, partial);
        if (TRows.Value > 6)
            sum6.Store(target += product.CStride, mask, partial);
        if (TRows.Value > 7)
            sum7.Store(target += product.CStride, mask, partial);
    }
}
