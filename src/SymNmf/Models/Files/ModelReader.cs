using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace SymNmf.Models;

/// <summary>
/// Reads the archive of a model. Nothing is allocated until the file and the memory limit both allow for it.
/// </summary>
internal sealed class ModelReader : IDisposable
{
    // Deflate cannot do better than this.
    private const int MostCompression = 1032;

    // The text, its parsed form, and the strings and table of names that come from it.
    private const int BytesPerManifestByte = 12;

    private readonly long limit;
    private readonly long fileLength;
    private readonly ZipArchive archive;
    private readonly JsonDocument document;
    private double held;

    public ModelReader(Stream stream, long memoryLimit)
    {
        limit = Math.Min(memoryLimit, MemoryLimit.HeapBytes);
        stream = stream is { CanSeek: true, Position: 0 } ? stream : Copy(stream);
        fileLength = stream.Length;
        archive = OpenArchive(stream);
        ZipArchiveEntry entry = archive.GetEntry(ModelWriter.ManifestName) is null
            ? throw NotAModel()
            : Find(ModelWriter.ManifestName);
        Hold((double)BytesPerManifestByte * entry.Length);
        Require(entry.Length <= System.Array.MaxLength, "its manifest is too long");
        byte[] text = new byte[entry.Length];
        using var content = new CheckedEntry(entry);
        content.Read(text);
        content.Verify();
        try
        {
            document = JsonDocument.Parse(text);
        }
        catch (JsonException)
        {
            throw Damaged("its manifest is not JSON");
        }
    }

    public Manifest Manifest => new(document.RootElement);

    public static InvalidDataException NotAModel() => new("The file is not a SymNmf model.");

    public static InvalidDataException Damaged(string fault) => new($"The model is damaged: {fault}.");

    public static void Require(bool holds, string fault)
    {
        if (!holds)
            throw Damaged(fault);
    }

    public void Hold(double bytes)
    {
        if ((held += bytes) <= limit)
            return;
        string statement =
            $"The model needs at least {MemoryLimit.Format(held)}, and the limit is {MemoryLimit.Format(limit)}.";
        throw Errors.Memory(ErrorCause.Memory, statement);
    }

    public BorrowedMemory<T> Vector<T>(string name) where T : unmanaged => Read<T>(name, null);

    public BorrowedMemory<T> Matrix<T>(string name, int columns, out int rows) where T : unmanaged
    {
        LargeArray<T> values = Read<T>(name, columns);
        Require(values.Length / columns <= int.MaxValue, $"{name}.npy has too many rows");
        rows = (int)(values.Length / columns);
        return values;
    }

    public T[] Array<T>(string name) where T : unmanaged
    {
        LargeArray<T> values = Read<T>(name, null);
        Require(values.Length <= System.Array.MaxLength, $"{name}.npy is too long");
        Hold((double)values.Length * Unsafe.SizeOf<T>());
        return values.AsSpan(0, (int)values.Length).ToArray();
    }

    public double[] Nonnegative(string name)
    {
        double[] values = Array<double>(name);
        Require(values.All(value => value is >= 0 and <= double.MaxValue), $"{name}.npy has a value out of range");
        return values;
    }

    public void Dispose()
    {
        document.Dispose();
        archive.Dispose();
    }

    private static ZipArchive OpenArchive(Stream stream)
    {
        Span<byte> magic = stackalloc byte[2];
        if (stream.ReadAtLeast(magic, 2, throwOnEndOfStream: false) < 2 || !magic.SequenceEqual("PK"u8))
            throw NotAModel();
        try
        {
            var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            return archive.Entries.Count > 0 ? archive : throw NotAModel();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or ArgumentException)
        {
            throw Damaged("its archive is cut short, or its table of contents is broken");
        }
    }

    /// <summary>An archive is read from its end, so a stream that cannot seek is held in memory first.</summary>
    private MemoryStream Copy(Stream stream)
    {
        var copy = new MemoryStream();
        byte[] buffer = new byte[ModelWriter.Run];
        for (int count; (count = stream.Read(buffer)) > 0; copy.Write(buffer, 0, count))
        {
            Hold(count);
            if (copy.Length == 0 && buffer[0] != 'P')
                throw NotAModel();
            if (copy.Length + count > System.Array.MaxLength)
                throw Errors.Memory(ErrorCause.Memory, "A model of over 2 GB must be read from a file.");
        }

        copy.Position = 0;
        return copy;
    }

    private ZipArchiveEntry Find(string name)
    {
        ZipArchiveEntry entry = archive.GetEntry(name) ?? throw Damaged($"{name} is missing");
        bool isPossible = entry.Length >= 0 && entry.CompressedLength <= fileLength
            && entry.Length / MostCompression <= entry.CompressedLength;
        Require(isPossible, $"{name} claims more bytes than the file can hold");
        return entry;
    }

    private LargeArray<T> Read<T>(string name, int? columns) where T : unmanaged
    {
        ZipArchiveEntry entry = Find($"{name}.npy");
        using var content = new CheckedEntry(entry);
        Span<byte> prefix = stackalloc byte[ArrayHeader.Prefix];
        content.Read(prefix);
        Require(prefix.StartsWith(ArrayHeader.Magic), $"{name}.npy is no NumPy array");
        byte[] header = new byte[BinaryPrimitives.ReadUInt16LittleEndian(prefix[^2..])];
        content.Read(header);
        long bytes = entry.Length - prefix.Length - header.Length, length = bytes / Unsafe.SizeOf<T>();
        bool isWhole = bytes >= 0 && bytes % ((long)Unsafe.SizeOf<T>() * (columns ?? 1)) == 0;
        bool isExpected = isWhole
            && Encoding.ASCII.GetString(header).TrimEnd() == ArrayHeader.Describe<T>(length, columns);
        Require(isExpected, $"{name}.npy has the wrong type or shape");

        Hold(bytes);
        var values = new LargeArray<T>(length);
        for (long start = 0; start < length; start += ModelWriter.Run)
            content.Read(MemoryMarshal.AsBytes(values.AsSpan(start, (int)Math.Min(ModelWriter.Run, length - start))));
        content.Verify();
        return values;
    }
}
