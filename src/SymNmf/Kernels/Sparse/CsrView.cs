namespace SymNmf.Kernels;

/// <summary>
/// A pinned CSR matrix. Without <see cref="Values"/> every stored entry is 1. With <see cref="Scales"/> d it stands
/// for diag(d) · (A − diag(A)) · diag(d), the normalised-cut matrix.
/// </summary>
internal unsafe struct CsrView<T> where T : unmanaged
{
    public int Rows;
    public int Columns;

    /// <summary>Exactly one of the two is set.</summary>
    public int* NarrowStarts;
    public long* WideStarts;

    public int* Indices;
    public T* Values;
    public T* Scales;
    public bool IsSorted;

    /// <summary>Whether the rows belong to another rank. The two products then scale the columns only, and find no diagonal.</summary>
    public bool HasForeignRows;

    /// <summary>The length of <see cref="Indices"/> and <see cref="Values"/>.</summary>
    public long Entries;

    public readonly double EntriesPerRow => (double)Entries / Math.Max(Rows, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long Start(int row)
    {
        Check.Within(row, 0, Rows);
        return WideStarts != null ? WideStarts[row] : NarrowStarts[row];
    }

    /// <summary>The column of the entry that the normalised cut leaves out of a row, or −1 if the row is taken as stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int SkippedColumn(int row) => Scales == null || HasForeignRows ? -1 : row;

    /// <summary>Requests the entries of a row a little later in the sample, and the start of one later still.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void FetchSampled(RowSample<T> sample, int drawn)
    {
        const int RowsAhead = 6;
        if (drawn + 2 * RowsAhead >= sample.Count)
            return;
        int near = sample.Rows[drawn + RowsAhead], far = sample.Rows[drawn + 2 * RowsAhead];
        Prefetch.ToFirstLevel(WideStarts != null ? WideStarts + far : NarrowStarts + far);
        long start = Start(near);
        Prefetch.ToFirstLevel(Indices + start);
        Prefetch.ToFirstLevel(Indices + start + 16);
        Prefetch.ToFirstLevel(Indices + start + 32);
        if (Scales != null)
            Prefetch.ToFirstLevel(Scales + near);
        for (int line = 0; Values != null && line < 4; line++)
            Prefetch.ToFirstLevel((byte*)(Values + start) + 64 * line);
    }
}
