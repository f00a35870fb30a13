using SymNmf.Cli.Parsing;

namespace SymNmf.Cli.Running;

/// <summary>Reads the file of <c>--features</c>, and gives it and the graph the same rows.</summary>
internal static class FeatureInput<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The graph is replaced if the features name vertices that an edge list could not, having no edges.
    /// </summary>
    public static ReadResult<T> Read(string path, Settings settings, ref ReadResult<T> graph, CancellationToken token)
    {
        using ReadResult<T> file = ReadFile(path, settings, token);
        UsageRules.CheckKind(
            settings with { Graph = settings.Graph with { Symmetrize = null }, Solver = new() }, file.Kind);
        var match = FeatureRows.Match(graph, file, path);
        List<string> notes =
            [.. graph.Notes, .. file.Notes.Select(note => $"{BeyondFlags.Features}: {note}"), .. match.Notes];
        IReadOnlyList<ReadWarning> warnings =
            [.. graph.Warnings, .. file.Warnings.Select(
                doubt => new ReadWarning(doubt.Code, $"{BeyondFlags.Features}: {doubt.Message}"))];
        if (match.NewVertices.Count > 0)
            graph = Extend(graph, match.NewVertices);
        (graph.Notes, graph.Warnings) = (notes, warnings);
        return file.With(Gather(file.Matrix, match.Rows, file.Kind == InputKind.Counts ? T.Zero : T.NaN));
    }

    /// <summary>
    /// The settings that are about INPUT. With features, those about points and counts are about the features.
    /// </summary>
    public static Settings ForGraph(Settings settings, InputKind kind)
    {
        if (settings.Beyond.FeaturesPath is null)
            return settings;
        return kind is InputKind.Points or InputKind.Counts
            ? throw ToolException.Usage($"{BeyondFlags.Features} goes with a graph, and the input was read as "
                + $"{Printing.Words.Of(kind)}. If it is a graph, add --as matrix or --as edges.")
            : settings with { Graph = new() { Symmetrize = settings.Graph.Symmetrize }, TermsPath = null };
    }

    public static FeatureOptions Options(Settings settings, ReadResult<T> features) => settings.Beyond.Features with
    {
        Kind = features.Kind == InputKind.Counts ? FeatureKind.Counts : FeatureKind.Points,
    };

    private static ReadResult<T> ReadFile(string path, Settings settings, CancellationToken token)
    {
        InputKind? kind = settings.Beyond.Features.Kind switch
        {
            FeatureKind.Counts => InputKind.Counts,
            FeatureKind.Points => InputKind.Points,
            _ => null,
        };
        ReadOptions options = Inputs.OptionsForOtherFile(settings) with { Kind = kind, MemoryMap = false };
        ReadResult<T> file;
        try
        {
            file = MatrixFile.Read<T>(path, options, token);
        }
        catch (MatrixFileException error)
        {
            throw Inputs.AboutFileOf(BeyondFlags.Features, error);
        }

        if (file.Kind is InputKind.Points or InputKind.Counts)
            return file;
        using (file)
        {
            throw new ToolException(
                $"{path}: this looks like a graph, and features are a table with a row for each vertex. "
                + $"If that is what it is, add {BeyondFlags.FeatureKind} counts or points.");
        }
    }

    /// <summary>The rows in the order of the vertices. Row −1 is empty, or if dense is filled with the blank.</summary>
    private static StoredMatrix<T> Gather(StoredMatrix<T> table, int[] rows, T blank)
    {
        if (rows.SequenceEqual(Enumerable.Range(0, table.Rows)))
            return table;
        if (table is CsrMatrix<T> sparse)
            return Gather(sparse, rows, table.Columns);
        var values = new LargeArray<T>((long)rows.Length * table.Columns);
        for (int vertex = 0; vertex < rows.Length; vertex++)
        {
            Span<T> target = values.AsSpan((long)vertex * table.Columns, table.Columns);
            if (rows[vertex] < 0)
                target.Fill(blank);
            else
                ((RowMajorMatrix<T>)table).Row(rows[vertex]).CopyTo(target);
        }

        return new RowMajorMatrix<T>(values, rows.Length, table.Columns);
    }

    private static CsrMatrix<T> Gather(CsrMatrix<T> table, int[] rows, int columns)
    {
        long[] starts = new long[rows.Length + 1];
        for (int vertex = 0; vertex < rows.Length; vertex++)
            starts[vertex + 1] = starts[vertex] + (rows[vertex] < 0 ? 0 : table.RowColumns(rows[vertex]).Length);
        var indices = new LargeArray<int>(starts[^1]);
        var values = new LargeArray<T>(table.IsPattern ? 0 : starts[^1]);
        for (int vertex = 0; vertex < rows.Length; vertex++)
        {
            int length = (int)(starts[vertex + 1] - starts[vertex]);
            if (length > 0)
                table.RowColumns(rows[vertex]).CopyTo(indices.AsSpan(starts[vertex], length));
            if (length > 0 && !table.IsPattern)
                table.RowValues(rows[vertex]).CopyTo(values.AsSpan(starts[vertex], length));
        }

        return new(rows.Length, columns, starts, indices, values);
    }

    private static ReadResult<T> Extend(ReadResult<T> graph, List<string> names)
    {
        int[] rows = [.. Enumerable.Range(0, graph.Rows), .. Enumerable.Repeat(-1, names.Count)];
        ReadResult<T> larger = graph.With(Gather((CsrMatrix<T>)graph.Matrix, rows, rows.Length));
        larger.RowNames = [.. Enumerable.Range(0, graph.Rows).Select(graph.RowName), .. names];
        larger.IsKindAmbiguous = graph.IsKindAmbiguous;
        if (graph.Truth is { } truth)
        {
            string? Label(int row) => row < 0 || truth.Classes.Span[row] < 0
                ? null
                : truth.ClassNames[truth.Classes.Span[row]];
            larger.Truth = new(Array.ConvertAll(rows, Label), [], []);
        }

        return larger;
    }
}
