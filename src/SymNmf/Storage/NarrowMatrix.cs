using System.Runtime.InteropServices;

namespace SymNmf;

/// <summary>Reads row-major tables of 16-bit floats or 8-bit integers in place, in single precision.</summary>
internal static class NarrowMatrix
{
    public static StoredMatrix<float> Of(BorrowedMemory<Half> values, int rows, int columns) =>
        new ComputedRows<float>(
            rows, columns, 2 * Entries(values.Length, rows, columns),
            (row, target) => Widen(values.AsSpan((long)row * columns, columns), target));

    public static StoredMatrix<float> Of(BorrowedMemory<sbyte> values, int rows, int columns) =>
        new ComputedRows<float>(
            rows, columns, Entries(values.Length, rows, columns),
            (row, target) => Widen(values.AsSpan((long)row * columns, columns), target));

    private static long Entries(long length, int rows, int columns) => length == (long)rows * columns
        ? length
        : throw new ArgumentException($"There are {length} values for {rows} x {columns} entries.");

    [MethodImpl(Jit.Hot)]
    private static void Widen(ReadOnlySpan<Half> source, Span<float> target)
    {
        ReadOnlySpan<Vector<short>> from = MemoryMarshal.Cast<Half, Vector<short>>(source);
        Span<Vector<float>> to = MemoryMarshal.Cast<float, Vector<float>>(target);
        for (int index = 0; index < from.Length; index++)
        {
            Vector.Widen(from[index], out Vector<int> low, out Vector<int> high);
            (to[2 * index], to[2 * index + 1]) = (FromHalves(low), FromHalves(high));
        }

        for (int index = from.Length * Vector<short>.Count; index < source.Length; index++)
            target[index] = (float)source[index];
    }

    /// <summary>Moved into place, the bits are 2⁻¹¹² of the value, unless the exponent is all ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> FromHalves(Vector<int> bits)
    {
        Vector<int> magnitude = (bits & new Vector<int>(0x7FFF)) << 13;
        Vector<int> value = Vector.AsVectorInt32(Vector.AsVectorSingle(magnitude) * 5.192296858534828e33f);
        Vector<int> isSpecial = Vector.GreaterThanOrEqual(magnitude, new Vector<int>(0x7C00 << 13));
        return Vector.AsVectorSingle(
            value | (isSpecial & new Vector<int>(0x7F800000)) | (bits & new Vector<int>(int.MinValue)));
    }

    [MethodImpl(Jit.Hot)]
    private static void Widen(ReadOnlySpan<sbyte> source, Span<float> target)
    {
        ReadOnlySpan<Vector<sbyte>> from = MemoryMarshal.Cast<sbyte, Vector<sbyte>>(source);
        Span<Vector<float>> to = MemoryMarshal.Cast<float, Vector<float>>(target);
        for (int index = 0; index < from.Length; index++)
        {
            Vector.Widen(from[index], out Vector<short> low, out Vector<short> high);
            Vector.Widen(low, out Vector<int> first, out Vector<int> second);
            Vector.Widen(high, out Vector<int> third, out Vector<int> fourth);
            (to[4 * index], to[4 * index + 1]) = (Vector.ConvertToSingle(first), Vector.ConvertToSingle(second));
            (to[4 * index + 2], to[4 * index + 3]) = (Vector.ConvertToSingle(third), Vector.ConvertToSingle(fourth));
        }

        for (int index = from.Length * Vector<sbyte>.Count; index < source.Length; index++)
            target[index] = source[index];
    }
}
