namespace SymNmf.Kernels;

/// <summary>
/// A strip times many vectors of a block, on 16 registers. There <see cref="WideKernel{TVector, T}"/> has room for one
/// vector only, so it stores once in 12 multiply-adds and chains six of them. This kernel copies a square of the strip
/// into L1 and forms the two products apart, each on 12 independent sums. Every sum takes its terms in the wide
/// kernel's order, so the bits are the same.
/// </summary>
internal static unsafe class SquareKernel<TVector, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Side = Strip<T>.MostRows;

    // With fewer vectors the copy costs more than it saves.
    private const int FewestVectors = 4;

    // So much of the rank is done at a time, which bounds the rows' sums on the stack.
    private const int MostVectors = 24;

    public static bool Suits(in Strip<T> strip) =>
        !TVector.HasManyRegisters && sizeof(TVector) == 32
        && strip.WideColumns >= FewestVectors * TVector.Count && strip.RowCount == Side && strip.Width >= 3 * Side;

    /// <summary>
    /// A strip ends within a square only where the matrix ends, and the panels are padded with zero rows from there.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(Jit.Hot)]
    public static void Apply(in Strip<T> strip)
    {
        Check.That(strip.WideStride == TVector.Count);
        byte* room = stackalloc byte[Side * Side * sizeof(T) + MostVectors * Side * sizeof(TVector) + 64];
        T* square = (T*)(((nint)room + 63) & -64), sums = square + Side * Side;
        int total = strip.WideColumns / TVector.Count;
        for (int first = 0, groups = (total + MostVectors - 1) / MostVectors; groups > 0; groups--)
        {
            int vectors = (total - first) / groups;
            ApplyGroup(in strip, first * TVector.Count, vectors, square, sums);
            first += vectors;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void ApplyGroup(in Strip<T> strip, int firstColumn, int vectors, T* square, T* sums)
    {
        bool toRows = strip.RowOutput.Wide != null, toColumns = strip.ColumnOutput.Wide != null;
        bool isLastGroup = firstColumn + vectors * TVector.Count == strip.WideColumns;
        int passes = (vectors + 2) / 3 * (toRows && toColumns ? 2 : 1);
        var rowSums = new PanelRows<T>(sums, null, Side);
        if (toRows)
            new Span<T>(sums, vectors * TVector.Count * Side).Clear();
        for (int start = 0; start < strip.Width; start += Side)
        {
            Copy(strip.Rows, start, Math.Min(Side, strip.Width - start), square);
            NextSquare next = start + Side < strip.Width ? new(strip.Rows, Side, start + Side, passes)
                : isLastGroup ? new(strip.Rows + Side, strip.UpcomingCount, 0, passes)
                : new(strip.Rows, Side, 0, passes);
            for (int vector = 0, count; vector < vectors; vector += count)
            {
                // Four vectors go as 2 + 2, since a tile of one vector is bound by its loads.
                count = vectors - vector is 2 or 4 ? 2 : 3;
                int column = firstColumn + vector * TVector.Count, offset = start * TVector.Count;
                if (toRows)
                {
                    PanelRows<T> input = strip.ColumnInput.WideFrom(offset, column);
                    Pass<Off>(square, input, rowSums.WideFrom(0, column - firstColumn), count, ref next);
                }

                if (toColumns)
                {
                    PanelRows<T> output = strip.ColumnOutput.WideFrom(offset, column);
                    Pass<On>(square, strip.RowInput.WideFrom(0, column), output, count, ref next);
                }
            }
        }

        for (int column = 0; toRows && column < vectors * TVector.Count; column += TVector.Count)
        {
            T* output = strip.RowOutput.WideAt(firstColumn + column), sum = rowSums.WideAt(column);
            for (nint index = 0; index < Side * TVector.Count; index += TVector.Count)
                TVector.Store(output + index, TVector.Load(output + index) + TVector.Load(sum + index));
        }
    }

    /// <summary>In place, the rows of a square could all fall in a few sets of the cache.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Copy(T** rows, nint start, int width, T* square)
    {
        for (int row = 0; row < Side; row++, square += Side)
        {
            T* source = rows[row] + start;
            for (nint index = 0; width == Side && index < Side; index += 3 * TVector.Count)
            {
                Triple<TVector, T, Three> entries = default;
                entries.Load(source + index, default, false);
                entries.Store(square + index, default, false);
            }

            for (int index = 0; width < Side && index < Side; index += TVector.Count)
                TVector.Store(square + index, TVector.LoadMasked(source + index, TVector.FirstLanes(width - index)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pass<TTransposed>(
        T* square, in PanelRows<T> input, in PanelRows<T> output, int vectors, ref NextSquare next)
        where TTransposed : ISwitch
    {
        if (vectors == 3)
            Tiles<Four, Three, TTransposed>(square, in input, in output, ref next);
        else
            Tiles<Six, Two, TTransposed>(square, in input, in output, ref next);
    }

    /// <summary>output += square · input, or squareᵀ · input, for two or three vectors of columns.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Tiles<TRows, TWidth, TTransposed>(
        T* square, in PanelRows<T> input, in PanelRows<T> output, ref NextSquare next)
        where TRows : IConstant
        where TWidth : IConstant
        where TTransposed : ISwitch
    {
        nint inputSlab = (nint)(input.WideAt(TVector.Count) - input.Wide);
        nint outputSlab = (nint)(output.WideAt(TVector.Count) - output.Wide);
        int rowStep = TTransposed.IsOn ? 1 : Side, depthStep = TTransposed.IsOn ? Side : 1;
        UpcomingRuns<T> upcoming = next.TakeShare();
        for (int row = 0, fetched = 0; row < Side; row += TRows.Value, fetched += 64 / sizeof(T))
        {
            // One line of each upcoming row a tile, and one more for rows that do not start on a line.
            if (fetched <= Side)
                upcoming.Fetch(next.Start + fetched);
            T* target = output.Wide + row * TVector.Count, entries = square + row * rowStep;
            Triple<TVector, T, TWidth> sum0 = default, sum1 = default, sum2 = default;
            Triple<TVector, T, TWidth> sum3 = default, sum4 = default, sum5 = default;
            sum0.LoadApart(target, outputSlab);
            sum1.LoadApart(target + TVector.Count, outputSlab);
            sum2.LoadApart(target + 2 * TVector.Count, outputSlab);
            sum3.LoadApart(target + 3 * TVector.Count, outputSlab);
            if (TRows.Value > 4)
            {
                sum4.LoadApart(target + 4 * TVector.Count, outputSlab);
                sum5.LoadApart(target + 5 * TVector.Count, outputSlab);
            }

            T* end = input.Wide + Side * TVector.Count;
            for (T* source = input.Wide; source < end; source += TVector.Count, entries += depthStep)
            {
                Triple<TVector, T, TWidth> factors = default;
                factors.LoadApart(source, inputSlab);
                sum0.AddProduct(TVector.Create(entries[0]), in factors);
                sum1.AddProduct(TVector.Create(entries[rowStep]), in factors);
                sum2.AddProduct(TVector.Create(entries[2 * rowStep]), in factors);
                sum3.AddProduct(TVector.Create(entries[3 * rowStep]), in factors);
                if (TRows.Value > 4)
                {
                    sum4.AddProduct(TVector.Create(entries[4 * rowStep]), in factors);
                    sum5.AddProduct(TVector.Create(entries[5 * rowStep]), in factors);
                }
            }

            sum0.StoreApart(target, outputSlab);
            sum1.StoreApart(target + TVector.Count, outputSlab);
            sum2.StoreApart(target + 2 * TVector.Count, outputSlab);
            sum3.StoreApart(target + 3 * TVector.Count, outputSlab);
            if (TRows.Value > 4)
            {
                sum4.StoreApart(target + 4 * TVector.Count, outputSlab);
                sum5.StoreApart(target + 5 * TVector.Count, outputSlab);
            }
        }
    }

    /// <summary>The rows of the square that comes next, which the passes over this one fetch in equal shares.</summary>
    private struct NextSquare(T** rows, int count, int start, int passes)
    {
        public readonly int Start = start;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public UpcomingRuns<T> TakeShare()
        {
            int share = count / passes--;
            count -= share;
            rows += share;
            return new(rows - share, share);
        }
    }
}
