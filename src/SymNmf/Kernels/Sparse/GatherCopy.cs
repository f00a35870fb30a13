namespace SymNmf.Kernels;

/// <summary>What the rows that a sparse product gathers hold.</summary>
internal enum GatherForm
{
    AsGiven,

    /// <summary>The rows times their scales, if the matrix has any.</summary>
    Scaled,

    /// <summary>Scaled, and then each two vectors packed into one by <see cref="IVector{TSelf, T}.PackHalves"/>.</summary>
    Halved,
}

/// <summary>
/// A copy of a block that is cheaper to gather from: its rows are scaled beforehand, and padded so that none straddles
/// cache lines needlessly. One streaming pass then saves a random access for every entry of the matrix.
/// </summary>
internal static unsafe class GatherCopy
{
    // Past this size the memory matters more than the time.
    private const long MostBytes = 1 << 30;

    // Halving gives up accuracy, so it waits until the gathers are bound by memory.
    private const long FewestHalvedBytes = 4 << 20;

    private const int FewestEntriesPerRow = 6;

    /// <summary>
    /// The columns of the copy, or 0 if a copy does not pay. A block of up to <paramref name="cachedBytes"/> is in L2,
    /// where a row that straddles lines costs little. Processes that exchange rows must agree, and take the default.
    /// </summary>
    public static int Stride(
        int rows, int columns, int elementBytes, bool isScaled, double entriesPerRow, long cachedBytes = 1 << 20)
    {
        int bytes = columns * elementBytes, padded = bytes < 64 ? (int)BitOperations.RoundUpToPowerOf2((uint)bytes) : (bytes + 63) & -64;
        bool pads = (long)rows * bytes > cachedBytes && padded != bytes;
        int stride = pads ? padded / elementBytes : columns;
        return (pads || isScaled) && entriesPerRow >= FewestEntriesPerRow && (long)rows * stride * elementBytes <= MostBytes ? stride : 0;
    }

    /// <summary>The columns of a halved copy, or 0 if that does not pay.</summary>
    public static int HalvedStride(int rows, int columns, int elementBytes, double entriesPerRow)
    {
        int bytes = columns * elementBytes;
        bool pays = bytes > 64 && entriesPerRow >= FewestEntriesPerRow && (long)rows * bytes is >= FewestHalvedBytes and < WindowedProduct.FewestBytes;
        return pays ? (bytes + 127) / 128 * 64 / elementBytes : 0;
    }

    /// <summary>The block in that form: itself, or a copy in the caller's arena scope.</summary>
    public static MatrixView<T> Make<T>(Executor executor, MatrixView<T> block, T* scales, int stride, GatherForm form) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (form == GatherForm.AsGiven)
            return block;
        MatrixView<T> copy = executor.Arena.Matrix<T>(block.Rows, stride);
        executor.ForRows<T, Job<T>>(new(block, scales, copy, form), block.Rows, 8 * block.Columns);
        return copy;
    }

    private readonly struct Job<T>(MatrixView<T> block, T* scales, MatrixView<T> copy, GatherForm form) : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
    {
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            if (form == GatherForm.Halved)
                Rows<TVector, On>(piece.Start, piece.End);
            else
                Rows<TVector, Off>(piece.Start, piece.End);
        }

        /// <summary>Zero past the end of the row: padding is gathered too, and stale bits there could be slow subnormal numbers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TVector Load<TVector>(T* source, int remaining) where TVector : unmanaged, IVector<TVector, T> =>
            remaining >= TVector.Count ? TVector.Load(source) : TVector.LoadMasked(source, TVector.FirstLanes(remaining));

        [MethodImpl(Jit.Hot)]
        private void Rows<TVector, THalved>(int first, int end)
            where TVector : unmanaged, IVector<TVector, T>
            where THalved : ISwitch
        {
            int columns = block.Columns, stride = copy.Columns;
            T* source = block.Row(first), target = copy.Row(first);
            for (int row = first; row < end; row++, source += columns, target += stride)
            {
                TVector scale = TVector.Create(scales == null ? T.One : scales[row]);
                for (int column = 0; column < stride; column += TVector.Count)
                {
                    int from = THalved.IsOn ? 2 * column : column;
                    Prefetch.ToFirstLevel((byte*)(source + from) + 2048);
                    Prefetch.ToFirstLevel((byte*)(target + column) + 2048);
                    TVector value = Load<TVector>(source + from, columns - from) * scale;
                    if (THalved.IsOn)
                        value = TVector.PackHalves(value, Load<TVector>(source + from + TVector.Count, columns - from - TVector.Count) * scale);
                    if (column + TVector.Count <= stride)
                        TVector.Store(target + column, value);
                    else
                        TVector.StoreMasked(target + column, TVector.FirstLanes(stride - column), value);
                }
            }
        }
    }
}
