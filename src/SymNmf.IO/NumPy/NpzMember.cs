using System.IO.Compression;
using System.IO.Hashing;
using SymNmf.IO.Binary;
using SymNmf.IO.Sources;

namespace SymNmf.IO.NumPy;

/// <summary>One array of a .npz archive, opened past its header. Its checksum is verified when its last byte is read.</summary>
internal sealed class NpzMember : ForwardStream
{
    private readonly ZipArchiveEntry entry;
    private readonly Stream content;
    private readonly ReadContext context;
    private readonly Crc32 checksum = new();
    private long position;

    public NpzMember(ZipArchiveEntry entry, long archiveBytes, ReadContext context)
    {
        this.entry = entry;
        this.context = context;
        content = entry.Open();
        Header = new(this, Math.Min(entry.Length, Math.Clamp(entry.CompressedLength, 0, archiveBytes) * NumberReader.MaxDeflateRatio), context);
    }

    public NpyHeader Header { get; }

    public NumberReader Numbers() => Header.Numbers(this);

    public override int Read(Span<byte> buffer)
    {
        int count = content.Read(buffer);
        checksum.Append(buffer[..count]);
        position += count;
        if (position == entry.Length && checksum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw context.Damaged($"the checksum of {ReadContext.Show(entry.FullName)} is wrong");
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            content.Dispose();
        base.Dispose(disposing);
    }
}
