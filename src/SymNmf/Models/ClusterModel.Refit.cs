using SymNmf.Models;
using SymNmf.Text;

#pragma warning disable RS0026 // The overloads differ in their first parameter, so no call can be ambiguous.

namespace SymNmf;

public sealed partial class ClusterModel
{
    /// <summary>
    /// Fits a new model on all the points or counts as they are now, starting from what this one predicts for them.
    /// Clusters keep their numbers. Options that shape the graph are those of the fit unless they are given.
    /// </summary>
    /// <exception cref="ArgumentException">The rows have other columns, or none is like anything seen.</exception>
    public ClusterModel Refit<T>(
        StoredMatrix<T> rows, ClusterOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (Kind == ModelKind.Graph)
            return Refit(rows.AsSymmetric(), options, cancellationToken);
        int[] labels = Predict(rows, default, options?.Solver, cancellationToken);
        return Continue(rows, null, labels, state.Names, options, cancellationToken);
    }

    /// <summary>The same for raw texts. The new model has their words.</summary>
    public ClusterModel Refit(
        IEnumerable<string?> texts, ClusterOptions? options = null, CancellationToken cancellationToken = default)
    {
        RequireKind(ModelKind.Documents, "text");
        TermCounts<double> words = TermCounts.FromTexts(texts, options?.Solver, cancellationToken);
        options = ClusterOptions.Beside(options, (double)words.Terms.Count * Vocabulary.BytesPerWord);
        int[] labels = PredictByName(words.Counts, words.Terms, default, options?.Solver, cancellationToken);
        return Continue(words.Counts, null, labels, [.. words.Terms], options, cancellationToken);
    }

    /// <summary>
    /// The same for a graph that has the known vertices first, in their old order. If it has more, the new model has no
    /// names until it is given them.
    /// </summary>
    public ClusterModel Refit<T>(
        SymmetricOperator<T> graph, ClusterOptions? options = null, CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(graph);
        RequireKind(ModelKind.Graph, "a graph");
        if (graph.Size < Columns)
        {
            throw new ArgumentException(
                $"The graph has {graph.Size} vertices, and must start with the model's {Columns}.");
        }

        int[] labels = [.. state.Labels, .. Enumerable.Repeat(-1, graph.Size - Columns)];
        return Continue(null, graph, labels, graph.Size == Columns ? state.Names : null, options, cancellationToken);
    }

    /// <summary>The same for a graph whose vertices are known by their ids, so that they may come and go.</summary>
    public ClusterModel Refit<TId>(
        EdgeGraph<TId> graph, ClusterOptions? options = null, CancellationToken cancellationToken = default)
        where TId : notnull
    {
        ArgumentNullException.ThrowIfNull(graph);
        RequireKind(ModelKind.Graph, "a graph");
        string[] names = Ids.DistinctNames(graph.Ids);
        int[] labels = Array.ConvertAll(names, name => IndexOf(name) is >= 0 and int known ? state.Labels[known] : -1);
        return Continue(null, graph.Weights, labels, names, options, cancellationToken);
    }

    private ClusterModel Continue<T>(
        StoredMatrix<T>? rows, SymmetricOperator<T>? graph, int[] labels, string[]? names, ClusterOptions? given,
        CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (!labels.AsSpan().ContainsAnyExcept(-1))
            throw new ArgumentException("No item is like any that the model has seen. Fit a new model instead.");
        if (given?.StartLabels is not null)
            throw new ArgumentException("A refit starts from the model, so it takes no StartLabels.");

        ClusterOptions options = FitSettings.Complete(given, state.Settings);
        options = options with { StartLabels = labels, Refit = state.Settings.Refit ?? new(ClusterCount) };
        ClusterResult<T> result = Kind switch
        {
            ModelKind.Graph => Clusterer.ClusterGraph(graph!, ClusterCount, options, null, token),
            ModelKind.Points => Clusterer.ClusterPoints(rows!, ClusterCount, options, null, token),
            _ => Clusterer.ClusterDocuments(rows!, ClusterCount, options, null, token),
        };
        ModelState next = Describe(result, rows, [.. Enumerable.Range(0, ClusterCount)], options, token);
        return new(next with { Names = names, Properties = state.Properties });
    }
}
