using SymNmf.IO.Labels;
using SymNmf.IO.Sources;
using SymNmf.IO.Writing;

namespace SymNmf.IO;

/// <summary>Reads known labels and term lists, and writes cluster labels.</summary>
public static class LabelFile
{
    /// <summary>
    /// Reads one label a line, <c>id,label</c> rows, one community a line, a JSON list or object, or a vector in a
    /// NumPy, MATLAB or Matrix Market file.
    /// </summary>
    /// <param name="path">The label file.</param>
    /// <param name="input">The matrix whose rows the labels are matched to.</param>
    /// <param name="options">Limits, and the variable. By default that is the only vector with an entry for each row.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="MatrixFileException">The file is malformed or does not fit the matrix.</exception>
    public static KnownLabels Read(string path, ReadResult input, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        using var source = InputSource.Open(ReadContext.For<double>(path, options, cancellationToken));
        return new(LabelReader.Read(source, input), source.Context.Notes, source.Context.Warnings);
    }

    /// <summary>
    /// Reads what <see cref="Read"/> does, but lets a vertex have several labels: in several rows of <c>id,label</c>,
    /// in several communities, or as several ones in its row of a matrix.
    /// </summary>
    /// <inheritdoc cref="Read" path="/param|/exception"/>
    public static KnownLabels ReadGroups(
        string path, ReadResult input, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        using var source = InputSource.Open(ReadContext.For<double>(path, options, cancellationToken));
        ReadContext context = source.Context;
        context.FurtherLabels = [];
        return new(LabelReader.Read(source, input), context.Notes, context.Warnings, context.FurtherLabels);
    }

    /// <summary>Reads the names of a matrix's columns, one a line, perhaps under a header.</summary>
    /// <param name="path">The text file.</param>
    /// <param name="count">The number of columns.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="MatrixFileException">The file does not hold <paramref name="count"/> terms.</exception>
    public static IReadOnlyList<string> ReadTerms(string path, int count, CancellationToken cancellationToken = default) =>
        TermReader.Read(path, count, cancellationToken).Terms;

    /// <summary>
    /// Writes <c>vertex,cluster,strength</c> as UTF-8 CSV, and leaves the stream open. A name that a spreadsheet would take
    /// for a formula gets a leading apostrophe.
    /// </summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <param name="stream">Where to write.</param>
    /// <param name="vertexName">The name of a vertex counted from 0, such as <see cref="ReadResult.RowName"/>.</param>
    /// <param name="clusters">The cluster of each vertex.</param>
    /// <param name="strengths">How strongly each vertex belongs to its cluster.</param>
    public static void Write<T>(Stream stream, Func<int, string> vertexName, ReadOnlySpan<int> clusters, ReadOnlySpan<T> strengths)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(vertexName);
        ArgumentOutOfRangeException.ThrowIfNotEqual(strengths.Length, clusters.Length);
        var output = new OutputBuffer(stream, default);
        output.Text("vertex,cluster,strength\n");
        for (int vertex = 0; vertex < clusters.Length; vertex++)
        {
            output.Text(CsvField(vertexName(vertex)));
            output.Bytes(","u8);
            output.Number(clusters[vertex], ',');
            output.Number(strengths[vertex], '\n');
        }

        output.Flush();
    }

    /// <summary>Writes <c>vertex,cluster,share</c>, a line for each stored share.</summary>
    internal static void WriteMemberships<T>(Stream stream, Func<int, string> vertexName, CsrMatrix<T> shares)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var output = new OutputBuffer(stream, default);
        output.Text("vertex,cluster,share\n");
        for (int vertex = 0; vertex < shares.Rows; vertex++)
        {
            string name = CsvField(vertexName(vertex)) + ",";
            for (int entry = 0; entry < shares.RowColumns(vertex).Length; entry++)
            {
                output.Text(name);
                output.Number(shares.RowColumns(vertex)[entry], ',');
                output.Number(shares.RowValues(vertex)[entry], '\n');
            }
        }

        output.Flush();
    }

    /// <summary>Writes <c>vertex,k3,k19</c>: a column of labels for each number of clusters.</summary>
    internal static void WriteLevels(Stream stream, Func<int, string> vertexName, (int Count, int[] Labels)[] levels)
    {
        var output = new OutputBuffer(stream, default);
        output.Text($"vertex,{string.Join(',', levels.Select(level => $"k{level.Count}"))}\n");
        for (int vertex = 0; vertex < levels[0].Labels.Length; vertex++)
        {
            output.Text(CsvField(vertexName(vertex)));
            output.Bytes(","u8);
            for (int level = 0; level < levels.Length; level++)
                output.Number(levels[level].Labels[vertex], level == levels.Length - 1 ? '\n' : ',');
        }

        output.Flush();
    }

    /// <summary>Writes a header, and then the linkage matrix.</summary>
    internal static void WriteTree(Stream stream, ClusterTree tree)
    {
        var output = new OutputBuffer(stream, default);
        output.Text("left,right,height,clusters\n");
        for (int cell = 0; cell < 4 * tree.Linkage.Rows; cell++)
            output.Number(tree.Linkage[cell / 4, cell % 4], cell % 4 == 3 ? '\n' : ',');
        output.Flush();
    }

    /// <summary>The format that the extension of a path asks labels to have: .npy, .mat, or else CSV.</summary>
    internal static FileFormat OutputFormat(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".NPY" => FileFormat.Npy,
        ".MAT" => FileFormat.Mat,
        _ => FileFormat.Table,
    };

    /// <summary>Writes cluster labels as CSV, as a NumPy vector of clusters, or as three MATLAB vectors.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="format">Table for CSV, or Npy or Mat.</param>
    /// <param name="vertexName">The name of a vertex counted from 0, such as <see cref="ReadResult.RowName"/>.</param>
    /// <param name="clusters">The cluster of each vertex.</param>
    /// <param name="strengths">How strongly each vertex belongs to its cluster.</param>
    public static void Write<T>(
        Stream stream, FileFormat format, Func<int, string> vertexName, ReadOnlySpan<int> clusters,
            ReadOnlySpan<T> strengths)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(vertexName);
        ArgumentOutOfRangeException.ThrowIfNotEqual(strengths.Length, clusters.Length);
        var output = new OutputBuffer(stream, default);
        if (format == FileFormat.Table)
            Write(stream, vertexName, clusters, strengths);
        else if (format == FileFormat.Npy)
            NpyWriter.WriteIntegers(output, clusters);
        else if (format == FileFormat.Mat)
            MatWriter.WriteLabels(output, vertexName, clusters, strengths);
        else
            throw new ArgumentOutOfRangeException(nameof(format), format, "Labels are CSV, .npy or .mat.");
        output.Flush();
    }

    /// <summary>
    /// A name that has apostrophes before a formula gets one more, so that it stays apart from the formula.
    /// </summary>
    internal static bool NeedsApostrophe(string name)
    {
        ReadOnlySpan<char> bare = name.AsSpan().TrimStart('\''), text = bare.TrimStart();
        bool isNumber = text is [.., >= '0' and <= '9']
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return bare is ['\t' or '\r', ..] || (text is ['=' or '+' or '-' or '@', ..] && !isNumber);
    }

    private static string CsvField(string name)
    {
        if (NeedsApostrophe(name))
            name = "'" + name;

        // Spreadsheets in many countries split at semicolons, and a leading # or % would be read back as a comment.
        return name.AsSpan().ContainsAny(",;\"") || name.AsSpan().ContainsAnyInRange('\t', '\r') || name is ['#' or '%', ..] ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name;
    }
}
