using SymNmf.Cli.Parsing;

namespace SymNmf.Cli.Running;

/// <summary>The files of cluster and factor. Opening one leaves nothing on disk, so a refusal half-way has nothing to undo.</summary>
internal sealed class SolveOutputs(Settings settings, Terminal terminal) : IDisposable
{
    private const int MostDenseEntries = 1 << 25;

    public static readonly WriteOptions FactorOptions = new() { Variable = "H" };

    public Destination? Labels { get; } =
        Destination.ForLabels(settings.Verb == Verb.Cluster ? settings.OutputPath : null, terminal);

    public Destination? Report { get; } = Destination.ForText(settings.ReportPath, terminal);

    private Destination?[] Factors { get; } =
    [
        Destination.ForMatrix(settings.Verb == Verb.Factor ? settings.OutputPath : null, terminal),
        Destination.ForMatrix(settings.FactorPath, terminal),
    ];

    private Destination? Checkpoint { get; } = Destination.ForMatrix(settings.CheckpointPath, terminal);

    public List<string> Written { get; } = [];

    public void Write<T>(ClusterResult<T> result, Func<int, string> vertexName, FactorFit saved)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Labels?.Write(Written, stream =>
            LabelFile.Write<double>(
                stream, Labels.Format, Labels.Safe(vertexName), result.Labels, result.Clusters.Strengths));
        foreach (Destination place in PlacesFor(result.Summary, result.Graph.Regularization, saved))
            place.Write(Written, Stored(result.Factor, place.Format), FactorOptions);
    }

    /// <summary>The checkpoint ends as the result, unless it holds a better factor or the run never began.</summary>
    public IEnumerable<Destination> PlacesFor(SolveSummary summary, double? regularization, FactorFit saved)
    {
        bool isUnstarted = summary is { Iterations: 0, StopReason: StopReason.TimeLimit or StopReason.Cancelled };

        // A solve that was repeated with regularised degrees is of another matrix, and its residual does not compare.
        bool isSameMatrix = (regularization ?? 0) == (settings.Graph.Regularization ?? 0);
        bool isWorse = isSameMatrix && !saved.IsEstimated && saved.Residual < summary.Residual;
        Destination? checkpoint = isUnstarted || isWorse ? null : Checkpoint;
        return summary.HasFactor ? Factors.Append(checkpoint).OfType<Destination>() : [];
    }

    public void Dispose()
    {
        Labels?.Dispose();
        Report?.Dispose();
        Checkpoint?.Dispose();
        foreach (Destination? factor in Factors)
            factor?.Dispose();
    }

    /// <summary>Formats that have a sparse form get the dense one that scripts expect, if that is small.</summary>
    private static StoredMatrix<T> Stored<T>(StoredMatrix<T> factor, FileFormat format)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        long entries = (long)factor.Rows * factor.Columns;
        bool hasSparseForm = format is FileFormat.MatrixMarket or FileFormat.Mat;
        if (factor is not CsrMatrix<T> sparse || !hasSparseForm || entries > MostDenseEntries)
            return factor;
        var values = new T[entries];
        for (int row = 0; row < sparse.Rows; row++)
        {
            ReadOnlySpan<int> columns = sparse.RowColumns(row);
            for (int entry = 0; entry < columns.Length; entry++)
                values[row * sparse.Columns + columns[entry]] = sparse.RowValues(row)[entry];
        }

        return new RowMajorMatrix<T>(values, sparse.Rows, sparse.Columns);
    }
}
