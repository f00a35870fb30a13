using SymNmf.Cli.Parsing;
using SymNmf.Cli.Running;

namespace SymNmf.Cli.Models;

/// <summary>The file of <c>--model</c>. It is made after the labels are safe, since its index takes a while.</summary>
internal sealed class ModelOutput(Settings settings, Terminal terminal) : IDisposable
{
    private readonly Destination? place = Destination.ForText(settings.ModelPath, terminal);

    public List<string> Notes { get; } = [];

    public void Write<T>(
        ClusterResult<T> result, ReadResult<T> input, IReadOnlyList<string>? terms, List<string> written,
        CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (place is null)
            return;
        if (result.Clusters.Count == 0 || result.Summary.StopReason == StopReason.Cancelled)
        {
            Notes.Add("No model was written, because the work was stopped first.");
            return;
        }

        bool isGraph = result.Graph.Similarity is null;
        ClusterOptions options = GraphBuilder.ForTable(GraphBuilder.Options(settings, null), settings, input);
        var model = ClusterModel.FromResult(result, isGraph ? null : input.Matrix, options, token);

        // The names come last, because each copy of a model that has them builds their table anew.
        model = InputMemory.Record(model, input, settings.Read);
        if ((isGraph ? input.RowNames ?? input.ColumnNames : terms) is { } names)
            model = model.WithColumnNames(names);
        token.ThrowIfCancellationRequested();
        place.Write(written, model.Save);
    }

    public void Dispose() => place?.Dispose();
}
