namespace SymNmf.Runtime;

/// <summary>One SIMD register. Each kernel is written once over this interface.</summary>
internal unsafe interface IVector<TSelf, T> : ILanes<TSelf, T>
    where TSelf : unmanaged, IVector<TSelf, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whether there are 32 registers rather than 16, which sets the size of a register tile.</summary>
    static abstract bool HasManyRegisters { get; }

    /// <summary>Whether a masked access costs no more than a plain one.</summary>
    static abstract bool MasksAreFree { get; }

    /// <summary>A mask of the first <paramref name="count"/> lanes.</summary>
    static abstract TSelf FirstLanes(int count);

    /// <summary>Reads only the masked lanes, and gives zero in the rest.</summary>
    static abstract TSelf LoadMasked(T* source, TSelf mask);

    static abstract void StoreMasked(T* destination, TSelf mask, TSelf value);

    static abstract T Sum(TSelf value);

    /// <summary>Interleaves the first halves: left₀, right₀, left₁, right₁, …</summary>
    static abstract TSelf ZipLow(TSelf left, TSelf right);

    /// <summary>Interleaves the second halves.</summary>
    static abstract TSelf ZipHigh(TSelf left, TSelf right);

    /// <summary>Rounds each lane of both to the upper half of its bits, which keeps the whole exponent, and joins the halves.</summary>
    static abstract TSelf PackHalves(TSelf first, TSelf second);

    static abstract TSelf FirstOfHalves(TSelf packed);

    static abstract TSelf SecondOfHalves(TSelf packed);
}
