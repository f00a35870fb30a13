namespace SymNmf.Kernels;

/// <summary>
/// A strip times the whole vectors of a block. The lanes run along the rank. A few rows of H[I] and Y[I] stay in
/// registers, and each broadcast entry of X feeds both products, so there is less than one load per multiply-add.
/// </summary>
internal static unsafe class WideKernel<TVector, T>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Hot)]
    public static void Apply<TToRows, TToColumns>(ref Strip<T> strip)
        where TToRows : ISwitch
        where TToColumns : ISwitch
    {
        for (int column = 0, width; column < strip.WideColumns; column += width)
        {
            width = TVector.HasManyRegisters && strip.WideColumns - column > TVector.Count ? 2 * TVector.Count : TVector.Count;
            int height = TVector.HasManyRegisters && width == TVector.Count ? 8 : 6;
            for (int row = 0; row < strip.RowCount; row += height)
            {
                UpcomingRuns<T> upcoming = strip.TakeUpcoming(height, width);
                if (!TVector.HasManyRegisters)
                    Tile<Six, One, TToRows, TToColumns>(in strip, row, column, upcoming);
                else if (width == TVector.Count)
                    Tile<Eight, One, TToRows, TToColumns>(in strip, row, column, upcoming);
                else
                    Tile<Six, Two, TToRows, TToColumns>(in strip, row, column, upcoming);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Tile<TRows, TWidth, TToRows, TToColumns>(in Strip<T> strip, int row, int column, UpcomingRuns<T> upcoming)
        where TRows : IConstant
        where TWidth : IConstant
        where TToRows : ISwitch
        where TToColumns : ISwitch
    {
        nint stride = strip.WideStride, width = strip.Width;
        T** table = strip.Rows + row;
        T* x0 = table[0], x1 = table[1], x2 = table[2], x3 = table[3], x4 = table[4], x5 = table[5], x6 = table[TRows.Value - 2], x7 = table[TRows.Value - 1];
        Row<TWidth, TToRows, TToColumns> row0 = default, row1 = default, row2 = default, row3 = default, row4 = default, row5 = default, row6 = default, row7 = default;

        // The pointers only ever step, which leaves the general registers to the rows of X.
        T* rowInput = strip.RowInput.WideAt(column) + row * stride;
        row0.Begin(rowInput);
        row1.Begin(rowInput += stride);
        row2.Begin(rowInput += stride);
        row3.Begin(rowInput += stride);
        row4.Begin(rowInput += stride);
        row5.Begin(rowInput += stride);
        if (TRows.Value > 6)
        {
            row6.Begin(rowInput += stride);
            row7.Begin(rowInput += stride);
        }

        if (TToRows.IsOn && strip.Resumes)
        {
            T* sums = Unfinished<TWidth>(in strip, row, column);
            row0.Resume(sums, 0);
            row1.Resume(sums, 1);
            row2.Resume(sums, 2);
            row3.Resume(sums, 3);
            row4.Resume(sums, 4);
            row5.Resume(sums, 5);
            if (TRows.Value > 6)
            {
                row6.Resume(sums, 6);
                row7.Resume(sums, 7);
            }
        }

        // The two panels move in step, so one pointer and a fixed distance serve for both.
        T* input = strip.ColumnInput.WideAt(column);
        nint toOutput = (nint)((byte*)strip.ColumnOutput.WideAt(column) - (byte*)input);
        for (nint index = 0; index < width; index++, input += stride)
        {
            if ((index & (64 / sizeof(T) - 1)) == 0)
                upcoming.Fetch(index);
            Triple<TVector, T, TWidth> factors = default, sums = default;
            if (TToRows.IsOn)
                factors.Load(input, default, false);
            if (TToColumns.IsOn)
                sums.Load((T*)((byte*)input + toOutput), default, false);
            row0.Meet(x0[index], in factors, ref sums);
            row1.Meet(x1[index], in factors, ref sums);
            row2.Meet(x2[index], in factors, ref sums);
            row3.Meet(x3[index], in factors, ref sums);
            row4.Meet(x4[index], in factors, ref sums);
            row5.Meet(x5[index], in factors, ref sums);
            if (TRows.Value > 6)
            {
                row6.Meet(x6[index], in factors, ref sums);
                row7.Meet(x7[index], in factors, ref sums);
            }

            if (TToColumns.IsOn)
                sums.Store((T*)((byte*)input + toOutput), default, false);
        }

        if (TToRows.IsOn && strip.Continues)
        {
            T* sums = Unfinished<TWidth>(in strip, row, column);
            row0.PutAside(sums, 0);
            row1.PutAside(sums, 1);
            row2.PutAside(sums, 2);
            row3.PutAside(sums, 3);
            row4.PutAside(sums, 4);
            row5.PutAside(sums, 5);
            if (TRows.Value > 6)
            {
                row6.PutAside(sums, 6);
                row7.PutAside(sums, 7);
            }

            return;
        }

        T* rowOutput = strip.RowOutput.WideAt(column) + row * stride;
        row0.End(rowOutput);
        row1.End(rowOutput += stride);
        row2.End(rowOutput += stride);
        row3.End(rowOutput += stride);
        row4.End(rowOutput += stride);
        row5.End(rowOutput += stride);
        if (TRows.Value > 6)
        {
            row6.End(rowOutput += stride);
            row7.End(rowOutput += stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* Unfinished<TWidth>(in Strip<T> strip, int row, int column) where TWidth : IConstant =>
        strip.Unfinished + column * Strip<T>.MostRows + row * TWidth.Value * TVector.Count;

    /// <summary>One row i of the tile: H[i], and the growing Y[i].</summary>
    private struct Row<TWidth, TToRows, TToColumns>
        where TWidth : IConstant
        where TToRows : ISwitch
        where TToColumns : ISwitch
    {
        private Triple<TVector, T, TWidth> factors;
        private Triple<TVector, T, TWidth> sums;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Begin(T* input)
        {
            if (TToColumns.IsOn)
                factors.Load(input, default, false);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Resume(T* tile, int row) => sums.Load(tile + row * TWidth.Value * TVector.Count, default, false);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void PutAside(T* tile, int row) =>
            sums.Store(tile + row * TWidth.Value * TVector.Count, default, false);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Meet(T entry, in Triple<TVector, T, TWidth> columnFactors, ref Triple<TVector, T, TWidth> columnSums)
        {
            TVector broadcast = TVector.Create(entry);
            if (TToRows.IsOn)
                sums.AddProduct(broadcast, in columnFactors);
            if (TToColumns.IsOn)
                columnSums.AddProduct(broadcast, in factors);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void End(T* output)
        {
            if (!TToRows.IsOn)
                return;
            Triple<TVector, T, TWidth> total = default;
            total.Load(output, default, false);
            total.AddProduct(TVector.Create(T.One), in sums);
            total.Store(output, default, false);
        }
    }
}
