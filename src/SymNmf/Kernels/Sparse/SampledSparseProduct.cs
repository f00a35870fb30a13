namespace SymNmf.Kernels;

/// <summary>
/// Y += Σ X[i, :]ᵀ (wᵢoᵢ) over sampled CSR rows, read in place. Each thread owns a range of Y and walks the whole
/// sample, so every row of Y gets its terms in sample order however the ranges are cut.
/// </summary>
internal readonly unsafe struct SampledSparseProduct<T>(Executor executor, CsrView<T> matrix, RowSample<T> sample, MatrixView<T> result, int ranges) : IJob<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Terms are first listed without branches and then added with their targets prefetched.
    private const int Capacity = 2048;

    public static double Bytes(Sizing sizing) => (double)sizing.Threads * Capacity * sizeof(Term<T>);

    public static void Accumulate(Executor executor, in CsrView<T> x, RowSample<T> sample, MatrixView<T> result)
    {
        Check.Sample(sample, x.Rows);
        Check.Shape(result, x.Columns, sample.Weighted.Columns);
        Check.Apart(sample.Weighted, result);
        double work = sample.Count * x.EntriesPerRow * (result.Columns + 32);
        int ranges = work < 400_000 ? 1 : executor.Threads;
        executor.ForTasks<T, SampledSparseProduct<T>>(new(executor, x, sample, result, ranges), ranges, work, Capacity * sizeof(Term<T>));
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
    {
        int first = (int)((long)result.Rows * piece.Start / ranges), end = (int)((long)result.Rows * piece.End / ranges);
        var terms = (Term<T>*)piece.Scratch;
        int* indices = matrix.Indices;
        T* values = matrix.Values;
        nint count = 0;
        for (int drawn = 0; drawn < sample.Count; drawn++)
        {
            matrix.FetchSampled(sample, drawn);
            int row = sample.Rows[drawn], diagonal = matrix.SkippedColumn(row);
            T rowScale = diagonal < 0 ? T.One : matrix.Scales[row];
            long entry = matrix.Start(row), last = matrix.Start(row + 1);
            if (matrix.IsSorted && ranges > 1)
                (entry, last) = (first == 0 ? entry : LowerBound(entry, last, first), end == result.Rows ? last : LowerBound(entry, last, end));
            while (entry < last)
            {
                for (long stop = Math.Min(last, entry + Capacity - count); entry < stop; entry++)
                {
                    int index = indices[entry];
                    Term<T>* term = terms + count;
                    term->Target = index;
                    term->Source = drawn;
                    term->Weight = values == null ? rowScale : rowScale * values[entry];
                    count += ((uint)(index - first) < (uint)(end - first) ? 1 : 0) & (index != diagonal ? 1 : 0);
                }

                if (count < Capacity)
                    continue;
                Term<T>.Add<TVector, On>(terms, count, matrix.Scales, sample.Weighted, result);
                count = 0;
                if (executor.ShouldAbandon())
                    return;
            }
        }

        Term<T>.Add<TVector, On>(terms, count, matrix.Scales, sample.Weighted, result);
    }

    /// <summary>The first entry of a sorted row at or past a column, by bisection without branches to mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long LowerBound(long start, long end, int column)
    {
        int* indices = matrix.Indices;
        for (long count = end - start; count > 0; count >>= 1)
            start += ((count + 1) >> 1) & ((long)(indices[start + (count >> 1)] - column) >> 63);
        return start;
    }
}
