namespace SymNmf.Runtime;

/// <summary>
/// One row of a register tile: up to three vectors, of which <typeparamref name="TWidth"/> are live.
/// Only the last live vector can be partial.
/// </summary>
internal unsafe struct Triple<TVector, T, TWidth>
    where TVector : unmanaged, IVector<TVector, T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TWidth : IConstant
{
    public TVector First;
    public TVector Second;
    public TVector Last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(T* source, TVector mask, bool partial)
    {
        if (TWidth.Value > 1)
            First = TVector.Load(source);
        if (TWidth.Value > 2)
            Second = TVector.Load(source + TVector.Count);
        T* last = source + (TWidth.Value - 1) * TVector.Count;
        Last = partial ? TVector.LoadMasked(last, mask) : TVector.Load(last);
    }

    /// <summary>Loads from a row of packed halves, starting at its vector number <paramref name="first"/> when unpacked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadHalves(T* row, int first)
    {
        if (TWidth.Value > 1)
            First = Unpack(row, first);
        if (TWidth.Value > 2)
            Second = Unpack(row, first + 1);
        Last = Unpack(row, first + TWidth.Value - 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static TVector Unpack(T* row, int vector) =>
            (vector & 1) == 0 ? TVector.FirstOfHalves(TVector.Load(row + (vector >> 1) * TVector.Count)) : TVector.SecondOfHalves(TVector.Load(row + (vector >> 1) * TVector.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(T* destination, TVector mask, bool partial)
    {
        if (TWidth.Value > 1)
            TVector.Store(destination, First);
        if (TWidth.Value > 2)
            TVector.Store(destination + TVector.Count, Second);
        T* last = destination + (TWidth.Value - 1) * TVector.Count;
        if (partial)
            TVector.StoreMasked(last, mask, Last);
        else
            TVector.Store(last, Last);
    }

    /// <summary>Loads whole vectors that lie <paramref name="distance"/> elements apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadApart(T* source, nint distance)
    {
        if (TWidth.Value > 1)
            First = TVector.Load(source);
        if (TWidth.Value > 2)
            Second = TVector.Load(source + distance);
        Last = TVector.Load(source + (TWidth.Value - 1) * distance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void StoreApart(T* destination, nint distance)
    {
        if (TWidth.Value > 1)
            TVector.Store(destination, First);
        if (TWidth.Value > 2)
            TVector.Store(destination + distance, Second);
        TVector.Store(destination + (TWidth.Value - 1) * distance, Last);
    }

    /// <summary>this += factor · other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(TVector factor, in Triple<TVector, T, TWidth> other)
    {
        if (TWidth.Value > 1)
            First = TVector.MultiplyAdd(factor, other.First, First);
        if (TWidth.Value > 2)
            Second = TVector.MultiplyAdd(factor, other.Second, Second);
        Last = TVector.MultiplyAdd(factor, other.Last, Last);
    }
}
