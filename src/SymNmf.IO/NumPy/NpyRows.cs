using SymNmf.IO.Sources;

namespace SymNmf.IO.NumPy;

/// <summary>Reads a range of the rows of a dense .npy file without touching the rest.</summary>
internal static class NpyRows
{
    /// <summary>Returns null if the file is not .npy.</summary>
    public static (int Rows, int Columns)? Shape(string path)
    {
        using var source = InputSource.Open(ReadContext.For<double>(path, null, default));
        return source.BinaryFormat == FileFormat.Npy && ReadHeader(source, out _) is var header ? ((int)header.Rows, (int)header.Columns) : null;
    }

    /// <summary>Whether it is a .npy table, not square, of so many entries of float32 or a narrower type.</summary>
    public static bool IsLargeTableOfFloats(string path, long fewestEntries)
    {
        // A pipe has no length, so it is never opened here, which would use it up.
        FileSystemInfo? target = File.Exists(path) ? File.ResolveLinkTarget(path, true) ?? new FileInfo(path) : null;
        if (target is not FileInfo { Exists: true } file || file.Length < fewestEntries)
            return false;
        using var source = InputSource.Open(ReadContext.For<float>(path, null, default));
        if (source.BinaryFormat != FileFormat.Npy || path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
            return false;
        NpyHeader header = ReadHeader(source, out _);
        return (header.Type is { Kind: 'f', Size: sizeof(float) } || NarrowPoints.IsNarrow(header.Type))
            && header.Rows * header.Columns >= fewestEntries && header.Rows != header.Columns && header.Columns > 3;
    }

    public static ReadResult<T> Read<T>(string path, int first, int count, ReadOptions? options = null, CancellationToken cancellation = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var source = InputSource.Open(ReadContext.For<T>(path, options, cancellation));
        NpyHeader header = ReadHeader(source, out Stream stream);
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, header.Rows - first);
        return NpyReader.ReadRows<T>(stream, header, first, count, source.Context);
    }

    private static NpyHeader ReadHeader(InputSource source, out Stream stream)
    {
        stream = source.Seekable();
        try
        {
            var header = new NpyHeader(stream, stream.Length, source.Context);
            header.RequireMatrix();
            return header;
        }
        catch (EndOfStreamException error)
        {
            throw source.Context.Damaged("the header ends early", error);
        }
    }
}
