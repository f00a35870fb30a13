namespace SymNmf.Kernels;

/// <summary>
/// Fills <see cref="EntryTotals"/> for a CSR matrix. The arrays are borrowed and may have been overwritten since they
/// were first checked, so it also confirms that every offset and index is still in range.
/// </summary>
internal readonly unsafe struct SparseScan<T>(CsrView<T> matrix) : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Capacity = 1024;
    private const int EntriesAhead = 64;
    private const int Broken = EntryTotals.Count;

    public static void Run(Executor executor, in CsrView<T> x, double* totals)
    {
        double* slots = stackalloc double[Broken + 1];
        executor.ForRows<T, SparseScan<T>>(new(x), x.Rows, 16 * (x.EntriesPerRow + 1), Capacity * sizeof(T), new(slots, EntryTotals.Sums, Broken + 1 - EntryTotals.Sums));
        if (slots[Broken] > 0)
            throw new ArgumentException("The offsets or indices of the sparse matrix were changed after it was created. Only its values may change; create a new matrix for a new structure.");
        new Span<double>(slots, EntryTotals.Count).CopyTo(new Span<double>(totals, EntryTotals.Count));
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        long first = matrix.Start(piece.Start), end = matrix.Start(piece.End);
        if (!IsInRange(piece.Start, piece.End, first, end))
        {
            piece.Totals[Broken] = 1;
        }
        else if (matrix.Scales != null)
        {
            AddScaled<TVector>(in piece);
        }
        else if (matrix.Values != null)
        {
            EntryScan<TVector, T>.Add(matrix.Values + first, null, 1, end - first, 1, piece.Totals);
        }
        else
        {
            piece.Totals[EntryTotals.Sum] = piece.Totals[EntryTotals.Squares] = end - first;
            piece.Totals[EntryTotals.Maximum] = end > first ? 1 : 0;
            piece.Totals[EntryTotals.NegatedMinimum] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsInRange(int firstRow, int endRow, long entry, long end)
    {
        bool valid = entry >= 0 && end <= matrix.Entries;
        for (int row = firstRow; row < endRow; row++)
            valid &= matrix.Start(row) <= matrix.Start(row + 1);
        if (!valid)
            return false;
        Vector<uint> largest = default;
        for (; entry <= end - Vector<uint>.Count; entry += Vector<uint>.Count)
            largest = Vector.Max(largest, Vector.Load((uint*)matrix.Indices + entry));
        for (; entry < end; entry++)
            valid &= (uint)matrix.Indices[entry] < (uint)matrix.Columns;
        return valid && Vector.LessThanAll(largest, Vector.Create((uint)Math.Max(matrix.Columns, 1)));
    }

    [MethodImpl(Jit.Hot)]
    private void AddScaled<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        T* entries = (T*)piece.Scratch, values = matrix.Values, scales = matrix.Scales;
        int* indices = matrix.Indices;
        int count = 0;
        long entry = matrix.Start(piece.Start), last = matrix.Start(piece.End) - 1;
        for (int row = piece.Start; row < piece.End; row++)
        {
            T rowScale = scales[row];
            for (long end = matrix.Start(row + 1); entry < end; entry++)
            {
                Prefetch.ToFirstLevel(scales + indices[Math.Min(entry + EntriesAhead, last)]);
                int index = indices[entry];
                if (index == row)
                    continue;
                entries[count++] = (values == null ? rowScale : rowScale * values[entry]) * scales[index];
                if (count < Capacity)
                    continue;
                EntryScan<TVector, T>.Add(entries, null, 1, count, 1, piece.Totals);
                count = 0;
            }
        }

        EntryScan<TVector, T>.Add(entries, null, 1, count, 1, piece.Totals);
    }
}
