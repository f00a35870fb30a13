using SymNmf.Cli.Parsing;

namespace SymNmf.Cli.Running;

/// <summary>The files of cluster and factor. Opening one leaves nothing on disk, so a refusal half-way has nothing to undo.</summary>
internal sealed class SolveOutputs(Settings settings, Terminal terminal) : IDisposable
{
    public static readonly WriteOptions FactorOptions = new() { Variable = "H" };

    public Destination? Labels { get; } = Destination.ForLabels(settings.Verb == Verb.Cluster ? settings.OutputPath : null, terminal);

    public Destination? Report { get; } = Destination.ForText(settings.ReportPath, terminal);

    /// <summary>Every place that gets H. The checkpoint ends as the result, which after restarts need not be the last iterate.</summary>
    public Destination?[] Factors { get; } =
    [
        Destination.ForMatrix(settings.Verb == Verb.Factor ? settings.OutputPath : null, terminal),
        Destination.ForMatrix(settings.FactorPath, terminal),
        Destination.ForMatrix(settings.CheckpointPath, terminal),
    ];

    public List<string> Written { get; } = [];

    public void Write<T>(SymNmfResult<T> result, Func<int, string> vertexName) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Labels?.Write(Written, stream =>
            LabelFile.Write<double>(stream, Labels.Format, Labels.Safe(vertexName), result.Labels, result.Clusters.Strengths));
        foreach (Destination? factor in Factors)
            factor?.Write(Written, result.Factor, FactorOptions);
    }

    public void Dispose()
    {
        Labels?.Dispose();
        Report?.Dispose();
        foreach (Destination? factor in Factors)
            factor?.Dispose();
    }
}
