namespace SymNmf;

/// <summary>
/// Tells whether a square sparse matrix equals its transpose bit for bit. It sums a keyed 64-bit hash of each entry,
/// with a sign for its side of the diagonal, and errs about once in 2⁶⁴ times. That takes one pass in order, where
/// looking up the mirror images would miss the cache at every entry.
/// </summary>
internal static unsafe class MirrorHash
{
    // The entries are copied out in runs of this many, a whole number of vectors.
    private const int Run = 1 << 9;

    public static bool Cancels<T>(CsrMatrix<T> matrix, long key) where T : unmanaged, IFloatingPointIeee754<T> =>
        matrix.ColumnIndices.Length < CsrStructure.FewestVectorEntries ? SumEach(matrix, key) == 0
        : SumRuns(matrix, key) == 0;

    [MethodImpl(Jit.Hot), Precompiled]
    private static ulong SumEach<T>(CsrMatrix<T> matrix, long key) where T : unmanaged, IFloatingPointIeee754<T>
    {
        ulong total = 0;
        for (int row = 0; row < matrix.Rows; row++)
        {
            ReadOnlySpan<int> columns = matrix.RowColumns(row);
            ReadOnlySpan<T> values = matrix.RowValues(row);
            for (int entry = 0; entry < columns.Length; entry++)
            {
                long difference = columns[entry] - row, sign = (difference >> 63) | (long)((ulong)-difference >> 63);
                long pair = ((long)columns[entry] + row) << 32 | difference * sign;
                long bits = values.IsEmpty ? 0 : BitConverter.DoubleToInt64Bits(Precision<T>.ToDouble(values[entry]));
                total += (ulong)sign * new RandomKey((ulong)key).Derive(pair).Derive(bits).Value;
            }
        }

        return total;
    }

    [MethodImpl(Jit.Hot)]
    private static ulong SumRuns<T>(CsrMatrix<T> matrix, long key) where T : unmanaged, IFloatingPointIeee754<T>
    {
        int* rows = stackalloc int[Run + Vector<int>.Count], columns = stackalloc int[Run];
        T* values = stackalloc T[Run];
        new Span<T>(values, Run).Clear();
        var offsets = new UncheckedOffsets(matrix.RowStarts);
        (uint first, uint second, int row) = (0, 0, 0);
        for (long start = 0, count = matrix.ColumnIndices.Length; start < count; start += Run)
        {
            int length = (int)Math.Min(Run, count - start);
            matrix.ColumnIndices.AsSpan(start, length).CopyTo(new(columns, length));
            if (!matrix.IsPattern)
                matrix.Values.AsSpan(start, length).CopyTo(new(values, length));

            // What a whole vector spills past a row's end, the next row overwrites.
            for (int filled = 0, end; ; filled = end, row++)
            {
                end = (int)Math.Min(offsets[row + 1] - start, length);
                for (; filled < end; filled += Vector<int>.Count)
                    new Vector<int>(row).Store(rows + filled);
                if (end == length)
                    break;
            }

            // The rest of the last run goes on the diagonal, where it counts for nothing.
            for (int entry = length; entry < Run; entry++)
                rows[entry] = columns[entry] = 0;
            AddRun(rows, columns, values, key, ref first, ref second);
        }

        return (ulong)first << 32 | second;
    }

    [MethodImpl(Jit.Hot)]
    private static void AddRun<T>(int* rows, int* columns, T* values, long key, ref uint first, ref uint second)
        where T : unmanaged
    {
        Vector<uint> lowKey = new((uint)key), highKey = new((uint)(key >> 32) ^ 0x9E3779B9);
        Vector<uint> lefts = default, rights = default;
        for (int entry = 0; entry < Run; entry += Vector<int>.Count)
        {
            Vector<int> row = Vector.Load(rows + entry), column = Vector.Load(columns + entry);
            Vector<uint> left = (Vector<uint>)Vector.Min(row, column), right = (Vector<uint>)Vector.Max(row, column);

            // Feistel rounds can be undone, so two values at one place never hash alike.
            left ^= Mix(right + lowKey);
            right ^= Mix(left + highKey);
            if (sizeof(T) == sizeof(uint))
            {
                left ^= Vector.Load((uint*)values + entry);
            }
            else
            {
                // Both halves must be scrambled first, or a change of value could undo a change of place.
                left ^= Mix(right ^ lowKey);
                Vector<ulong> early = Vector.Load((ulong*)values + entry);
                Vector<ulong> late = Vector.Load((ulong*)values + entry + Vector<ulong>.Count);
                left ^= Vector.Narrow(early, late);
                right ^= Vector.Narrow(early >>> 32, late >>> 32);
            }

            right ^= Mix(left - lowKey);
            left ^= Mix(right - highKey);
            right ^= Mix(left + lowKey);
            var side = (Vector<uint>)(Vector.LessThan(row, column) - Vector.LessThan(column, row));
            lefts += left * side;
            rights += right * side;
        }

        first += Vector.Sum(lefts);
        second += Vector.Sum(rights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Mix(Vector<uint> value)
    {
        value = (value ^ (value >>> 16)) * 0x85EBCA6B;
        value = (value ^ (value >>> 13)) * 0xC2B2AE35;
        return value ^ (value >>> 16);
    }
}
