namespace SymNmf;

/// <summary>One pass over all the column indices of a sparse matrix, without regard to its rows.</summary>
internal static class IndexScan
{
    // A lane counts in 32 bits, so it is emptied after this many indices.
    private const int Run = 1 << 20;

    /// <summary>
    /// The number of indices that are not above the one before, or −1 if any lies outside 0 to columns − 1.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static long CountFalls(BorrowedMemory<int> indices, int columns)
    {
        if (indices.Length == 0)
            return 0;
        ref int first = ref indices.First;
        nuint lanes = (nuint)Vector<int>.Count, length = (nuint)indices.Length, place = 1;
        long falls = 0;

        // Without their sign, negative indices are the largest.
        var largest = new Vector<uint>((uint)first);
        while (place + lanes <= length)
        {
            Vector<int> counts = default;
            for (nuint end = Math.Min(length, place + Run); place + lanes <= end; place += lanes)
            {
                Vector<int> current = Vector.LoadUnsafe(ref first, place);
                counts -= Vector.LessThanOrEqual(current, Vector.LoadUnsafe(ref first, place - 1));
                largest = Vector.Max(largest, Vector.AsVectorUInt32(current));
            }

            falls += Vector.Sum(counts);
        }

        for (; place < length; place++)
        {
            int current = Unsafe.Add(ref first, place);
            falls += current <= Unsafe.Add(ref first, place - 1) ? 1 : 0;
            largest = Vector.Max(largest, new((uint)current));
        }

        return Vector.LessThanAll(largest, new((uint)columns)) ? falls : -1;
    }
}
