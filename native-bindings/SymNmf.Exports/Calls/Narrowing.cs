namespace SymNmf.Exports;

/// <summary>Copies 64-bit indices into the 32 bits that the kernels read.</summary>
internal static class Narrowing
{
    private const int Piece = 1 << 20;

    public static LargeArray<int> ToInt32(BorrowedMemory<long> wide)
    {
        var narrow = new LargeArray<int>(wide.Length);
        for (long start = 0; start < wide.Length; start += Piece)
        {
            ReadOnlySpan<long> source = wide.AsSpan(start, (int)Math.Min(Piece, wide.Length - start));

            // Otherwise 2^32 + 1 would pass for 1.
            if (source.IndexOfAnyExceptInRange(0, int.MaxValue) is >= 0 and int place)
                throw new ArgumentException($"Index {start + place} is {source[place]}, which is outside the matrix.");
            Narrow(source, narrow.AsSpan(start, source.Length));
        }

        return narrow;
    }

    private static void Narrow(ReadOnlySpan<long> source, Span<int> target)
    {
        int place = 0;
        for (; place <= source.Length - Vector<int>.Count; place += Vector<int>.Count)
        {
            Vector<long> low = new(source[place..]), high = new(source[(place + Vector<long>.Count)..]);
            Vector.Narrow(low, high).CopyTo(target[place..]);
        }

        for (; place < source.Length; place++)
            target[place] = (int)source[place];
    }
}
