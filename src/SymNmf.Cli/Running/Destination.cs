using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Running;

/// <summary>A file or standard output, opened before the work so that an unwritable path is found early.</summary>
internal sealed class Destination : IDisposable
{
    private readonly OutputFile? file;
    private readonly Terminal terminal;

    private Destination(string path, FileFormat format, Terminal terminal)
    {
        (Format, this.terminal) = (format, terminal);
        file = path == Settings.StandardStream ? null : OutputFile.Create(path);
    }

    public FileFormat Format { get; }

    public static Destination? ForText(string? path, Terminal terminal) => path is null ? null : new(path, FileFormat.Table, terminal);

    public static Destination? ForLabels(string? path, Terminal terminal) =>
        path is null ? null : new(path, LabelFile.OutputFormat(path), terminal);

    public static Destination? ForMatrix(string? path, Terminal terminal) =>
        path is null ? null : new(path, path == Settings.StandardStream ? FileFormat.MatrixMarket : MatrixFile.OutputFormat(path), terminal);

    /// <summary>Writes the content, puts it in place, and adds the path to <paramref name="written"/>.</summary>
    public void Write(List<string> written, Action<Stream> write)
    {
        try
        {
            write(file?.Stream ?? terminal.Output);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"{file?.Path ?? "standard output"}: cannot be written. {error.Message}");
        }

        if (file is null)
            return;
        file.Commit();
        written.Add(file.Path);
    }

    public void Write<T>(List<string> written, StoredMatrix<T> matrix, WriteOptions options, CancellationToken cancellationToken = default) where T : unmanaged, IFloatingPointIeee754<T> =>
        Write(written, stream => MatrixFile.Write(stream, Format, matrix, options, cancellationToken));

    /// <summary>The names as they may be written here: as they are, or escaped for a screen.</summary>
    public Func<int, string> Safe(Func<int, string> name) =>
        (file?.Path is null or "/dev/stdout" && terminal.IsOutputShown) || file?.Path == "/dev/tty"
            ? vertex => Words.Escaped(name(vertex))
            : name;

    public void Dispose() => file?.Dispose();
}
