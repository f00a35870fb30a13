using System.Runtime.InteropServices;

namespace SymNmf.IO.Binary;

/// <summary>How a number is stored.</summary>
/// <param name="Kind">'f' for floating point, 'i' for signed and 'u' for unsigned integers.</param>
/// <param name="Size">The bytes in one number.</param>
/// <param name="Swapped">Whether the byte order is not this machine's.</param>
internal readonly record struct ElementType(char Kind, int Size, bool Swapped)
{
    public bool IsSupported => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    /// <summary>May reorder <paramref name="bytes"/>.</summary>
    public void Convert(Span<byte> bytes, Span<double> values)
    {
        for (int start = 0; Swapped && start < bytes.Length; start += Size)
            bytes.Slice(start, Size).Reverse();
        switch (Kind, Size)
        {
            case ('f', 8): MemoryMarshal.Cast<byte, double>(bytes).CopyTo(values); break;
            case ('f', 4): Widen<float>(bytes, values); break;
            case ('f', _): Widen<Half>(bytes, values); break;
            case ('i', 8): Widen<long>(bytes, values); break;
            case ('i', 4): Widen<int>(bytes, values); break;
            case ('i', 2): Widen<short>(bytes, values); break;
            case ('i', _): Widen<sbyte>(bytes, values); break;
            case (_, 8): Widen<ulong>(bytes, values); break;
            case (_, 4): Widen<uint>(bytes, values); break;
            case (_, 2): Widen<ushort>(bytes, values); break;
            default: Widen<byte>(bytes, values); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<TStored>(ReadOnlySpan<byte> bytes, Span<double> values) where TStored : unmanaged, INumberBase<TStored>
    {
        ReadOnlySpan<TStored> stored = MemoryMarshal.Cast<byte, TStored>(bytes);
        for (int index = 0; index < stored.Length; index++)
            values[index] = double.CreateTruncating(stored[index]);
    }
}
