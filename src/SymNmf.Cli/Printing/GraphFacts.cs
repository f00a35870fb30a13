using SymNmf.Cli.Parsing;

namespace SymNmf.Cli.Printing;

/// <summary>How the matrix to factor was made.</summary>
/// <param name="Weights">The graph before normalisation, in a few words.</param>
/// <param name="Regularization">Null if it is not normalised.</param>
internal sealed record GraphFacts(string Weights, double? Regularization)
{
    private const int MostNamedColumns = 5;

    public Similarity? Similarity { get; init; }

    public bool IsApproximate { get; init; }

    public bool IsStandardized { get; init; }

    /// <summary>The names of the columns that decide all distances unless they are standardised, or null.</summary>
    public string? DominantColumns { get; init; }

    public bool IsNormalized => Regularization is not null;

    public string Description => Weights + (IsApproximate ? ", found by approximate search" : "") + Normalization;

    private string Normalization => Regularization switch
    {
        null => "",
        0 => ", ncut",
        double addend => $", ncut regularised by {Words.Number(addend, "G6")}",
    };

    /// <summary>For a matrix or an edge list.</summary>
    public static GraphFacts Given(InputKind kind, GraphSettings graph, double? regularization) => new(
        kind == InputKind.Edges ? "undirected"
        : graph.Symmetrize is { } rule ? $"symmetrised by {rule.ToString().ToLowerInvariant()}"
        : "as given",
        regularization);

    public static GraphFacts Of<T>(ClusterGraph<T> graph, ReadResult input, GraphSettings settings)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (graph.Similarity is null)
            return Given(input.Kind, settings, graph.Regularization);
        IEnumerable<string> names = graph.DominantColumns.Take(MostNamedColumns)
            .Select(column => input.ColumnNames?[column] ?? Words.Number(column + input.IndexBase, "0"));
        string columns = (graph.DominantColumns.Count == 1 ? "column " : "columns ") + string.Join(", ", names)
            + (graph.DominantColumns.Count > MostNamedColumns ? " and more" : "");
        return new(graph.Description, graph.Regularization)
        {
            Similarity = graph.Similarity,
            IsApproximate = graph.IsApproximate,
            IsStandardized = graph.IsStandardized,
            DominantColumns = graph.DominantColumns.Count == 0 || settings.Standardize is not null ? null : columns,
        };
    }

    public List<string> Notes() => DominantColumns is not null && IsStandardized
        ? [$"The columns were standardised, since {DominantColumns} would decide all distances. "
            + "--no-standardize keeps their units."]
        : [];

    public List<Warning> Warnings() => DominantColumns is not null && !IsStandardized
        ? [new("dominantColumns",
            $"Nearly all distances are decided by {DominantColumns}. If units differ, add --standardize.")]
        : [];
}
