namespace SymNmf.IO.Sources;

/// <summary>An opened file or stream, gunzipped if need be, whose first bytes tell its format.</summary>
internal sealed class InputSource : IDisposable
{
    private const int SpoolInMemoryBytes = 64 << 20;

    private readonly List<Stream> owned = [];
    private readonly Stream? seekable;

    public InputSource(Stream stream, bool ownsStream, ReadContext context)
    {
        Context = context;
        if (ownsStream)
            owned.Add(stream);
        try
        {
            seekable = stream.CanSeek && stream.Position == 0 ? stream : null;
            Content = new(stream, context);
            if (Content.Head is [0x1F, 0x8B, ..])
            {
                owned.Add(new GunzipStream(Content, context));
                Content = new(owned[^1], context);
                seekable = null;
            }

            BinaryFormat = Identify(Content.Head);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ReadContext Context { get; }

    public PeekedStream Content { get; }

    /// <summary>Null for text.</summary>
    public FileFormat? BinaryFormat { get; }

    public bool CanSeek => seekable is not null;

    public static InputSource Open(ReadContext context)
    {
        FileStream file;
        try
        {
            file = new(context.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw context.Error(Directory.Exists(context.Name) ? "this is a folder. Name a file in it."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file. Check the path."
                : $"the file cannot be opened. {error.Message}", error);
        }

        return new(file, ownsStream: true, context);
    }

    /// <summary>The content from its start as a stream that can seek, copied to memory or a temporary file if the source cannot.</summary>
    public Stream Seekable()
    {
        if (seekable is not null)
        {
            Context.CheckBytes(seekable.Length);
            seekable.Position = 0;
            return seekable;
        }

        Stream copy = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = Content.Read(buffer)) > 0;)
        {
            if (copy is MemoryStream memory
                && memory.Length > Math.Min(SpoolInMemoryBytes, Context.Options.MemoryLimit / 16 ?? long.MaxValue))
            {
                copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
                owned.Add(copy);
                memory.WriteTo(copy);
            }

            copy.Write(buffer, 0, count);
        }

        copy.Position = 0;
        return copy;
    }

    /// <summary>One of several ranges of the lines from <paramref name="start"/> on.</summary>
    public Stream Range(long start, int part, int parts)
    {
        owned.Add(new LineRange(Seekable(), start, part, parts, Context));
        return owned[^1];
    }

    public void Dispose()
    {
        foreach (Stream stream in owned)
            stream.Dispose();
    }

    private FileFormat? Identify(ReadOnlySpan<byte> head)
    {
        if (head is [0x93, ..] && head[1..].StartsWith("NUMPY"u8))
            return FileFormat.Npy;
        if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..])
            return FileFormat.Npz;
        if (head.Length >= 128 && head[124..] is [0, 1, (byte)'I', (byte)'M', ..] or [1, 0, (byte)'M', (byte)'I', ..])
            return FileFormat.Mat;
        if (head.Length >= 128 && head[124..] is [0, 2, (byte)'I', (byte)'M', ..] or [2, 0, (byte)'M', (byte)'I', ..])
            return FileFormat.Mat73;

        if (head is [0x89, (byte)'H', (byte)'D', (byte)'F', ..])
            return FileFormat.AnnData;

        // A gene may be called PAR1 too, but no control byte follows it.
        if (head.StartsWith("PAR1"u8) && head is [_, _, _, _, 0x15 or 0x26 or 0, ..])
            return FileFormat.Parquet;

        string? problem = head switch
        {
            [(byte)'X' or (byte)'B', (byte)'\n', 0 or 2 or 3, 0, 0, ..]
                or [(byte)'R', (byte)'D', (byte)'X', _, (byte)'\n', ..] =>
                "this is R's own format (RDS or RData), which is not read. In R, use write.csv, or Matrix::writeMM for "
                    + "a sparse matrix.",
            [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "this is an old Excel workbook (xls), which is not read. Save the sheet as CSV UTF-8.",
            _ when head.StartsWith("ARROW1\0"u8) =>
                "this is an Arrow or Feather file, which is not read. Save it as Parquet.",
            [0x80, >= 2 and <= 5, ..] => "this is a Python pickle, which is never evaluated. " + (Context.FormatAdvice ?? "Save the matrix with numpy.save or scipy.sparse.save_npz."),
            [0xFD, (byte)'7', (byte)'z', ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] or [0x1F, 0x8B, ..] =>
                "only one layer of gzip is decompressed. Unpack the file first.",
            _ when head.Length > 262 && head[257..].StartsWith("ustar"u8) => "this is a tar archive. Unpack it, and name the file inside.",
            _ when head.StartsWith("version https://git-lfs"u8) => "this is a Git LFS pointer, not the data. Run 'git lfs pull'.",
            _ when head.StartsWith("# Created by Octave"u8) => "this is Octave's own text format. " + (Context.FormatAdvice ?? "Save it again with save -v7."),
            _ when head.StartsWith("MATLAB "u8) && Context.Extension == ".MAT" => "the MATLAB header is cut off or damaged. Copy or save the file again.",
            _ => null,
        };
        return problem is null ? null : throw Context.Error(problem);
    }
}
