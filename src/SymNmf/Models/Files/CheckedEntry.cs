using System.Buffers.Binary;
using System.IO.Compression;

namespace SymNmf.Models;

/// <summary>
/// Reads a member of a zip archive and checks its CRC-32, which <see cref="ZipArchive"/> does not. The runtime's
/// vectorised CRC-32 is public only as the trailer of a gzip stream, so the bytes pass through one that stores nothing.
/// </summary>
internal sealed class CheckedEntry : IDisposable
{
    private readonly ZipArchiveEntry entry;
    private readonly Stream content;
    private readonly MemoryStream output = new();
    private readonly GZipStream checksum;

    public CheckedEntry(ZipArchiveEntry entry)
    {
        (this.entry, content) = (entry, Guard(entry.Open, entry));
        checksum = new(output, CompressionLevel.NoCompression, leaveOpen: true);
    }

    public void Read(Span<byte> target)
    {
        try
        {
            content.ReadExactly(target);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Unreadable(entry);
        }

        checksum.Write(target);
        output.SetLength(0);
    }

    /// <summary>To be called when all of the member has been read.</summary>
    public void Verify()
    {
        checksum.Dispose();
        ReadOnlySpan<byte> end = output.GetBuffer().AsSpan(0, (int)output.Length);
        bool matches = end.Length >= 8 && BinaryPrimitives.ReadUInt32LittleEndian(end[^8..]) == entry.Crc32;
        ModelReader.Require(matches, $"{entry.FullName} fails its checksum");
    }

    public void Dispose()
    {
        checksum.Dispose();
        output.Dispose();
        content.Dispose();
    }

    private static bool IsDamage(Exception error) =>
        error is InvalidDataException or EndOfStreamException or NotSupportedException or ArgumentException;

    private static InvalidDataException Unreadable(ZipArchiveEntry entry) =>
        ModelReader.Damaged($"{entry.FullName} cannot be unpacked");

    private static Stream Guard(Func<Stream> open, ZipArchiveEntry entry)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Unreadable(entry);
        }
    }
}
