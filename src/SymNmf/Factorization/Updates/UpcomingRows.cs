namespace SymNmf.Factorization;

/// <summary>
/// A later group's rows of Y, O and F. A rule takes long enough to idle the hardware prefetcher, so it fetches them
/// itself, a column's worth at a time, and memory stays busy while it computes.
/// </summary>
internal readonly unsafe struct UpcomingRows<T> where T : unmanaged
{
    private readonly byte* product;
    private readonly byte* other;
    private readonly byte* factor;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UpcomingRows(T* product, MatrixView<T> other, MatrixView<T> factor, int row)
    {
        // A factor this small is in cache.
        if (factor.Length * sizeof(T) < 1 << 18)
            return;
        this.product = (byte*)product;
        this.other = (byte*)(other.Data == null ? product : other.Row(row));
        this.factor = (byte*)factor.Row(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fetch<TVector>(int column) where TVector : unmanaged
    {
        if (factor == null)
            return;
        for (nint offset = column * 4 * sizeof(TVector), end = offset + 4 * sizeof(TVector); offset < end; offset += 64)
        {
            Prefetch.ToSecondLevel(product + offset);
            Prefetch.ToSecondLevel(other + offset);
            Prefetch.ToSecondLevel(factor + offset);
        }
    }
}
