using System.Text;

namespace SymNmf.Models;

/// <summary>
/// The header of a .npy file of version 1.0, as NumPy writes it for a little-endian array in row order. A model's
/// arrays have types that the format fixes, and lengths that the archive gives, so a header is only ever compared.
/// </summary>
internal static class ArrayHeader
{
    public const int Prefix = 10;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, 0];

    /// <summary>The dictionary, without its padding. With no columns, the array has one dimension.</summary>
    public static string Describe<T>(long length, int? columns) where T : unmanaged
    {
        if (!BitConverter.IsLittleEndian)
            throw new PlatformNotSupportedException("Models are saved and loaded only on little-endian processors.");
        char kind = typeof(T) == typeof(float) || typeof(T) == typeof(double) ? 'f' : 'i';
        string shape = columns is null ? $"{length}," : $"{length / columns}, {columns}";
        return $"{{'descr': '<{kind}{Unsafe.SizeOf<T>()}', 'fortran_order': False, 'shape': ({shape}), }}";
    }

    public static byte[] Encode(string description)
    {
        int length = (Prefix + description.Length + 64) / 64 * 64 - Prefix;
        return [.. Magic, (byte)length, (byte)(length >> 8),
            .. Encoding.ASCII.GetBytes(description.PadRight(length - 1) + "\n")];
    }
}
