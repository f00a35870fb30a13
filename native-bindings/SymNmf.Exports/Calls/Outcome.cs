namespace SymNmf.Exports;

/// <summary>What stands behind a <c>symnmf_result</c>, in either precision.</summary>
internal abstract unsafe class Outcome(
    SolveSummary summary, ClusterAssignment clusters, IReadOnlyList<IterationRecord> history)
{
    public IClustering Clustering => this as IClustering
        ?? throw new ArgumentException("This needs a result of clustering, and this one is of factoring.");

    public required int Rank { get; init; }

    public ModelKind Kind { get; init; }

    public bool? IsCountClear { get; init; }

    public double? FeatureWeight { get; init; }

    public IEnumerable<string> Notes { get; init; } = [];

    public Similarity? Similarity { get; init; }

    public IReadOnlyList<ClusterLevel> Levels { get; init; } = [];

    public ResultHead* Publish() => summary is { StopReason: StopReason.Cancelled, HasFactor: false }
        ? throw new OperationCanceledException()
        : Handle.Create(this, Describe);

    public Matrix* Copy(Part part) => part switch
    {
        Part.Factor => CopyFactor(),
        Part.History => CopyHistory(),
        Part.FeatureFactor => CopyFeatureFactor(),
        _ => throw new ArgumentException($"'part' is {part}, which is none of its values."),
    };

    protected abstract Matrix* CopyFactor();

    protected virtual Matrix* CopyFeatureFactor() => null;

    private Matrix* CopyHistory()
    {
        double[] values = [.. history.SelectMany(
            record => new[] { record.Run, record.Iteration, record.Residual, record.Elapsed.TotalSeconds })];
        return Exporting.Copy(new RowMajorMatrix<double>(values, history.Count, 4));
    }

    private ResultHead Describe(Handle handle) => new()
    {
        Size = (nuint)sizeof(ResultHead),
        Kind = Kind,
        Items = clusters.Labels.Length,
        Rank = Rank,
        Clusters = clusters.Count,
        Iterations = summary.Iterations,
        StopReason = summary.StopReason,
        HasFactor = summary.HasFactor ? 1 : 0,
        IsCountClear = IsCountClear switch { null => -1, true => 1, false => 0 },
        Residual = summary.Residual,
        Seconds = summary.Elapsed.TotalSeconds,
        FeatureWeight = FeatureWeight ?? -1,
        Labels = handle.Keep<int>(clusters.Labels),
        Strengths = handle.Keep<double>(clusters.Strengths),
        Columns = handle.Keep<int>([.. clusters.Columns]),
        Update = handle.Keep(OptionText.WordOf(summary.Update)),
        Sketch = handle.Keep(OptionText.WordOf(summary.Sketch)),
        Init = handle.Keep(OptionText.WordOf(summary.Start)),
        Notes = handle.Keep(string.Join('\n', Notes)),
        Similarity = handle.Keep(Similarity is { } used ? OptionText.WordOf(used) : ""),
        Levels = Levels.Count,
        LevelClusters = handle.Keep<int>([.. Levels.Select(level => level.Count)]),
        LevelLabels = handle.Keep([.. Levels.Select(level => level.Labels)], clusters.Labels.Length),
    };
}

/// <summary>What a clustering can be asked afterwards. All of it reads the caller's input again.</summary>
internal unsafe interface IClustering
{
    double Modularity { get; }

    ClusterStability? MeasureStability(CancellationToken token);

    Matrix* CopyMemberships(double? threshold, CancellationToken token);

    ClusterTree Tree(CancellationToken token);

    int[] Split(int cluster, int parts, CancellationToken token);

    int[][] TopTerms(int count, CancellationToken token);

    ClusterModel CreateModel(CancellationToken token);
}
