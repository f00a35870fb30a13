using System.Buffers;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace SymNmf.Models;

/// <summary>Writes the archive of a model: arrays as they come, and the manifest last.</summary>
internal sealed class ModelWriter : IDisposable
{
    public const string ManifestName = "manifest.json";

    // Elements written or read at a time.
    public const int Run = 1 << 16;

    // One model always gives the same bytes.
    private static readonly DateTimeOffset Date = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ZipArchive archive;
    private readonly ArrayBufferWriter<byte> text = new();

    public ModelWriter(Stream stream)
    {
        archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        Manifest =
            new(text, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        Manifest.WriteStartObject();
    }

    public Utf8JsonWriter Manifest { get; }

    /// <summary>
    /// Arrays are not compressed, which would take many times as long and gain little on coordinates.
    /// </summary>
    public void Array<T>(string name, BorrowedMemory<T> values, int? columns = null) where T : unmanaged
    {
        using Stream entry = Open($"{name}.npy", CompressionLevel.NoCompression);
        entry.Write(ArrayHeader.Encode(ArrayHeader.Describe<T>(values.Length, columns)));
        for (long start = 0; start < values.Length; start += Run)
            entry.Write(MemoryMarshal.AsBytes(values.AsSpan(start, (int)Math.Min(Run, values.Length - start))));
    }

    public void Finish()
    {
        Manifest.WriteEndObject();
        Manifest.Flush();
        using Stream entry = Open(ManifestName, CompressionLevel.Fastest);
        entry.Write(text.WrittenSpan);
    }

    public void Dispose()
    {
        Manifest.Dispose();
        archive.Dispose();
    }

    private Stream Open(string name, CompressionLevel level)
    {
        ZipArchiveEntry entry = archive.CreateEntry(name, level);
        entry.LastWriteTime = Date;
        return entry.Open();
    }
}
