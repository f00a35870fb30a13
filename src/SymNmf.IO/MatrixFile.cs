using SymNmf.IO.Documents;
using SymNmf.IO.Sources;
using SymNmf.IO.Writing;

namespace SymNmf.IO;

/// <summary>Reads and writes matrices. Reading tells the format from the content; writing takes it from the extension.</summary>
public static class MatrixFile
{
    /// <summary>Reads a file in double precision.</summary>
    /// <exception cref="MatrixFileException">The file cannot be opened, is malformed or passes a limit.</exception>
    public static ReadResult<double> Read(string path, ReadOptions? options = null, CancellationToken cancellationToken = default) =>
        Read<double>(path, options, cancellationToken);

    /// <summary>Reads a file, or a folder of text files.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="MatrixFileException">The file cannot be opened, is malformed or passes a limit.</exception>
    public static ReadResult<T> Read<T>(string path, ReadOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var context = ReadContext.For<T>(path, options, cancellationToken);
        if (Directory.Exists(path) && DocumentFolder.TryRead<T>(context) is { } documents)
            return documents;
        using var source = InputSource.Open(context);
        return FormatDispatch.Read<T>(source);
    }

    /// <summary>Reads a stream to its end and leaves it open. It need not be able to seek.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <param name="stream">The content.</param>
    /// <param name="name">What messages call the stream, such as "standard input". An extension helps to guess the kind.</param>
    /// <param name="options">Choices and limits.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="MatrixFileException">The content is malformed or passes a limit.</exception>
    public static ReadResult<T> Read<T>(Stream stream, string name, ReadOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(stream);
        using var source = new InputSource(stream, ownsStream: false, ReadContext.For<T>(name, options, cancellationToken));
        return FormatDispatch.Read<T>(source);
    }

    /// <summary>The format that the extension of an output path asks for. Devices such as /dev/stdout get Matrix Market.</summary>
    /// <exception cref="MatrixFileException">The extension is not .mtx, .csv, .npy or .mat.</exception>
    public static FileFormat OutputFormat(string path) => Path.GetExtension(path ?? throw new ArgumentNullException(nameof(path))).ToUpperInvariant() switch
    {
        ".MTX" => FileFormat.MatrixMarket,
        ".CSV" => FileFormat.Table,
        ".NPY" => FileFormat.Npy,
        ".MAT" => FileFormat.Mat,
        "" when OutputFile.IsDevice(path) => FileFormat.MatrixMarket,
        _ => throw new MatrixFileException($"{path}: the extension names no format that can be written. Use .mtx, .csv, .npy or .mat."),
    };

    /// <summary>Writes a matrix with every digit. An existing file is replaced only by a complete one.</summary>
    /// <exception cref="MatrixFileException">The path cannot be written, or the format cannot hold the matrix.</exception>
    public static void Write<T>(string path, StoredMatrix<T> matrix, WriteOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        FileFormat format = OutputFormat(path);
        using var file = OutputFile.Create(path);
        Write(file.Stream, format, matrix, options, cancellationToken);
        file.Commit();
    }

    /// <summary>Writes a matrix with every digit, and leaves the stream open. CSV and .npy store a sparse matrix as a dense one.</summary>
    /// <exception cref="MatrixFileException">The format cannot hold the matrix.</exception>
    public static void Write<T>(Stream stream, FileFormat format, StoredMatrix<T> matrix, WriteOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(matrix);
        options ??= new();
        var output = new OutputBuffer(stream, cancellationToken);
        switch (format)
        {
            case FileFormat.MatrixMarket:
                TextMatrixWriter.WriteMatrixMarket(output, matrix, options.Symmetric);
                break;
            case FileFormat.Table:
                TextMatrixWriter.WriteCsv(output, matrix);
                break;
            case FileFormat.Npy:
                NpyWriter.Write(output, matrix);
                break;
            case FileFormat.Mat:
                MatWriter.Write(output, matrix, options.Variable);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(format), format, "This format can be read but not written.");
        }

        output.Flush();
    }
}
