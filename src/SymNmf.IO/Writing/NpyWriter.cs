using System.Runtime.InteropServices;

namespace SymNmf.IO.Writing;

/// <summary>Writes version 1.0 of NumPy's format, row after row.</summary>
internal static class NpyWriter
{
    public static void Write<T>(OutputBuffer output, StoredMatrix<T> matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        WriteHeader<T>(output, matrix.Rows, matrix.Columns);
        var rows = new DenseRows<T>(matrix);
        for (int row = 0; row < matrix.Rows; row++)
            output.Bytes(MemoryMarshal.AsBytes(rows[row]));
        GC.KeepAlive(matrix);
    }

    public static void WriteIntegers(OutputBuffer output, ReadOnlySpan<int> vector)
    {
        WriteHeader(output, "i4", $"{vector.Length},");
        foreach (int value in vector)
            output.Binary(value);
    }

    public static void WriteHeader<T>(OutputBuffer output, int rows, int columns) where T : unmanaged =>
        WriteHeader(output, $"f{Unsafe.SizeOf<T>()}", $"{rows}, {columns}");

    /// <summary>Writes 128 bytes, so that the data is aligned.</summary>
    private static void WriteHeader(OutputBuffer output, string type, string shape)
    {
        const byte DictionaryBytes = 118;
        char order = BitConverter.IsLittleEndian ? '<' : '>';
        string dictionary = $"{{'descr': '{order}{type}', 'fortran_order': False, 'shape': ({shape}), }}";
        output.Bytes([0x93, .. "NUMPY"u8, 1, 0, DictionaryBytes, 0]);
        output.Text(dictionary.PadRight(DictionaryBytes - 1) + "\n");
    }
}
