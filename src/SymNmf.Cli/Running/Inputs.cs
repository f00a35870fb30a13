using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.IO.Labels;

namespace SymNmf.Cli.Running;

/// <summary>Reads the files that a command was given.</summary>
internal static class Inputs
{
    public static ReadResult<T> Read<T>(Settings settings, Terminal terminal, CancellationToken cancellationToken)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadResult<T> input = settings.Input == Settings.StandardStream
            ? ReadStandardInput<T>(settings, terminal, cancellationToken)
            : MatrixFile.Read<T>(settings.Input, settings.Read, cancellationToken);
        if (input.Mapping is not null)
            ProcessLimit.Current?.Hold(input.Matrix.StoredBytes);
        return input;
    }

    /// <summary>
    /// The labels of <c>--truth</c> or <c>--truth-column</c>. Their warnings join those of the input.
    /// </summary>
    public static KnownLabels? ReadTruth(Settings settings, ReadResult input, CancellationToken cancellationToken)
    {
        try
        {
            KnownLabels? truth = settings.TruthPath is null ? input.Truth
                : LabelFile.ReadGroups(settings.TruthPath, input, OptionsForOtherFile(settings), cancellationToken);
            if (truth is { IsOverlapping: true } && settings.Beyond.IsDistributed)
                throw new ToolException("--truth: the groups overlap, and memberships cannot be found under --mpi.");
            input.Warnings = [.. input.Warnings, .. truth?.Warnings ?? []];
            return truth;
        }
        catch (MatrixFileException error)
        {
            throw AboutFileOf(Flags.Truth, error);
        }
    }

    /// <summary>The terms that <c>--terms</c> names, or else the input's own column names.</summary>
    public static (IReadOnlyList<string>? Terms, IReadOnlyList<string> Notes) ReadTerms<T>(Settings settings, ReadResult<T> input, CancellationToken cancellationToken) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (settings.TermsPath is not { } path)
            return (input.ColumnNames, []);
        try
        {
            (List<string> terms, List<string> notes) = TermReader.Read(path, input.Matrix.Columns, cancellationToken);
            return (terms, notes.ConvertAll(note => $"{Flags.Terms}: {note}"));
        }
        catch (MatrixFileException error)
        {
            throw AboutFileOf(Flags.Terms, error);
        }
    }

    /// <summary>The factor that <c>--init</c> names, checked against the input and <c>-k</c>.</summary>
    public static RowMajorMatrix<T>? ReadStart<T>(Settings settings, int vertices, CancellationToken cancellationToken) where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (settings.StartPath is not { } path)
            return null;
        if (!Path.Exists(path))
        {
            throw new ToolException(
                $"--init is '{path}', which is not auto, multilevel, spectral, random or an existing file.");
        }

        ReadResult<T> file;
        try
        {
            // Not mapped, because a checkpoint may replace the file during the solve.
            ReadOptions options = OptionsForOtherFile(settings) with { Kind = InputKind.Points, MemoryMap = false };
            file = MatrixFile.Read<T>(path, options, cancellationToken);
        }
        catch (MatrixFileException error)
        {
            throw AboutFileOf(Flags.Init, error);
        }

        StoredMatrix<T> start = file.Matrix;
        if (start.Rows != vertices || start.Columns != (settings.Rank ?? start.Columns) || start.Columns > vertices)
            throw new ToolException($"{path}: the start is {start.Rows} x {start.Columns}, and --init needs a row for each vertex and a column for each cluster: {Words.Count(vertices, "vertex", "vertices")} and {(settings.Rank is { } rank ? Words.Count(rank, "cluster") : "at most as many clusters")}.");
        return CopyNonnegative(start, file, path);
    }

    /// <summary>Makes a sparse start dense, and names a negative entry while the file's numbering is at hand.</summary>
    private static RowMajorMatrix<T> CopyNonnegative<T>(StoredMatrix<T> start, ReadResult file, string path) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var values = new LargeArray<T>((long)start.Rows * start.Columns);
        for (int row = 0; row < start.Rows; row++)
        {
            for (int column = 0; column < start.Columns; column++)
            {
                T value = values[(long)row * start.Columns + column] = start[row, column];
                if (value < T.Zero)
                    throw new ToolException($"{path}: entry ({file.RowName(row)}, {column + file.IndexBase}) is {Words.Number(double.CreateTruncating(value), "G9")}, and a start for --init must be nonnegative.");
            }
        }

        return new(values, start.Rows, start.Columns);
    }

    /// <summary>A read from a terminal or an idle pipe cannot be cancelled, so Ctrl-C abandons it.</summary>
    private static ReadResult<T> ReadStandardInput<T>(Settings settings, Terminal terminal, CancellationToken cancellationToken) where T : unmanaged, IFloatingPointIeee754<T> =>
        Task.Run(() => MatrixFile.Read<T>(terminal.OpenInput(), settings.InputName, settings.Read, cancellationToken), cancellationToken).WaitAsync(cancellationToken).GetAwaiter().GetResult();

    /// <summary>The flags that say how to read, <c>--variable</c> among them, apply to INPUT alone.</summary>
    public static ReadOptions OptionsForOtherFile(Settings settings) =>
        new() { MemoryLimit = settings.Read.MemoryLimit, IsVariableFixed = true };

    public static ToolException AboutFileOf(Flag flag, MatrixFileException error) => new($"{flag}: {error.Message}");
}
