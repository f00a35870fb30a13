namespace SymNmf.Cli.Printing;

/// <summary>The words for the library's choices. They are JSON values, so a renamed member must not change them.</summary>
internal static class Words
{
    /// <summary>Two numbers or more, as in "3, 19 and 81".</summary>
    public static string List(IReadOnlyList<int> numbers) =>
        $"{string.Join(", ", numbers.SkipLast(1))} and {numbers[^1]}";

    public static string Of(InputKind kind) => kind switch
    {
        InputKind.Edges => "edges",
        InputKind.Points => "points",
        InputKind.Counts => "counts",
        InputKind.Distances => "distances",
        InputKind.Bipartite => "bipartite",
        InputKind.Neighbors => "neighbors",
        InputKind.Text => "text",
        _ => "matrix",
    };

    public static string Of(ModelKind kind) =>
        kind switch { ModelKind.Points => "points", ModelKind.Documents => "documents", _ => "graph" };

    public static string Of(ColumnRole role) => role switch
    {
        ColumnRole.RowNumber => "rowNumber",
        ColumnRole.Id => "id",
        ColumnRole.Source => "source",
        ColumnRole.Target => "target",
        ColumnRole.Weight => "weight",
        ColumnRole.Time => "time",
        ColumnRole.Coordinate => "coordinate",
        ColumnRole.Label => "label",
        ColumnRole.Text => "text",
        ColumnRole.Document => "document",
        _ => "unused",
    };

    public static string Of(UpdateRule rule) => rule.ToString().ToLowerInvariant();

    public static string Of(SketchMethod sketch) =>
        sketch switch { SketchMethod.None => "none", SketchMethod.Lai => "lai", SketchMethod.Compressed => "compressed", SketchMethod.Lvs => "lvs", _ => "auto" };

    public static string Of(StartMethod start) => start switch
    {
        StartMethod.Spectral => "spectral",
        StartMethod.Random => "random",
        StartMethod.Given => "file",
        StartMethod.Multilevel => "multilevel",
        _ => "auto",
    };

    public static string Of(BackendKind backend) => backend switch { BackendKind.Managed => "managed", BackendKind.Mkl => "mkl", _ => "auto" };

    public static string Of(StopReason reason) =>
        reason switch { StopReason.Converged => "converged", StopReason.IterationLimit => "iterationLimit", StopReason.TimeLimit => "timeLimit", _ => "cancelled" };

    public static string Of(FileFormat format) => format switch
    {
        FileFormat.MatrixMarket => "matrixMarket",
        FileFormat.EdgeList => "edgeList",
        FileFormat.Table => "table",
        FileFormat.Npy => "npy",
        FileFormat.Npz => "npz",
        FileFormat.Mat => "mat",
        FileFormat.GraphML => "graphML",
        FileFormat.Gml => "gml",
        FileFormat.Pajek => "pajek",
        FileFormat.Metis => "metis",
        FileFormat.AdjacencyList => "adjacencyList",
        FileFormat.SvmLight => "svmLight",
        FileFormat.Parquet => "parquet",
        FileFormat.AnnData => "annData",
        FileFormat.TextLines => "textLines",
        FileFormat.TextFolder => "textFolder",
        _ => "mat73",
    };

    public static List<string> Of(NativeOperations operations)
    {
        string[] byBit = ["denseProducts", "sparseProducts", "factorizations", "gaussians"];
        List<string> words = [];
        for (int bit = 0; bit < byBit.Length; bit++)
        {
            if (((int)operations >> bit & 1) != 0)
                words.Add(byBit[bit]);
        }

        return words;
    }

    public static string Prose(FileFormat format) => format switch
    {
        FileFormat.MatrixMarket => "Matrix Market",
        FileFormat.EdgeList => "edge list",
        FileFormat.Table => "text table",
        FileFormat.Npy => "NumPy array",
        FileFormat.Npz => "NumPy archive",
        FileFormat.Mat => "MATLAB",
        FileFormat.GraphML => "GraphML",
        FileFormat.Gml => "GML",
        FileFormat.Pajek => "Pajek",
        FileFormat.Metis => "METIS graph",
        FileFormat.AdjacencyList => "adjacency lists",
        FileFormat.SvmLight => "SVMlight",
        FileFormat.Parquet => "Parquet",
        FileFormat.AnnData => "AnnData",
        FileFormat.TextLines => "one document a line",
        FileFormat.TextFolder => "folder of text files",
        _ => "MATLAB v7.3",
    };

    public static string Count(long count, string one, string? many = null) => Number(count, "N0") + " " + (count == 1 ? one : many ?? one + "s");

    public static string Number(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>An id with its control characters spelled out, so that different ids stay different.</summary>
    public static string Escaped(string id) => !id.Any(letter => char.IsControl(letter) || letter == '\\') ? id
        : string.Concat(id.Select(letter =>
            letter == '\\' ? @"\\" : char.IsControl(letter) ? $@"\x{(int)letter:x2}" : letter.ToString()));

    /// <summary>Text from a file, without the control characters that a terminal would obey.</summary>
    public static string Printable(string text)
    {
        char[] characters = text.ToCharArray();
        for (int index = 0; index < characters.Length; index++)
        {
            if (char.IsControl(characters[index]) && characters[index] is not ('\n' or '\t') && !text.AsSpan(index).StartsWith("\r\n"))
                characters[index] = '?';
        }

        return new(characters);
    }
}
