namespace SymNmf;

/// <summary>Row offsets whose number has been checked, without the cost of finding their memory for each one.</summary>
internal readonly ref struct UncheckedOffsets
{
    private readonly ref int narrow;
    private readonly ref long wide;
    private readonly bool isWide;

    public UncheckedOffsets(RowOffsets offsets)
    {
        narrow = ref offsets.Narrow.First;
        wide = ref offsets.Wide.First;
        isWide = offsets.Wide.Length > 0;
    }

    public long this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => isWide ? Unsafe.Add(ref wide, row) : Unsafe.Add(ref narrow, row);
    }
}
