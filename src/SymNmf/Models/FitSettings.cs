using SymNmf.Graphs;

namespace SymNmf.Models;

/// <summary>The inputs of a fit's plan that decide its graph. A model keeps them for its refits.</summary>
internal static class FitSettings
{
    public static ClusterOptions Of<T>(ClusterGraph<T> graph, ClusterOptions options)
        where T : unmanaged, IFloatingPointIeee754<T> => new()
        {
            Solver = new() { Seed = options.Solver.Seed },
            Similarity = graph.Similarity ?? Similarity.Auto,
            Standardize = graph.Built.Recipe is PointRecipe ? graph.IsStandardized : null,
            Normalize = options.Normalize,
            Regularization = options.Regularization,
            Neighbors = options.Neighbors,
            Search = options.Search,
            MinDocuments = options.MinDocuments,
            MaxDocumentFraction = options.MaxDocumentFraction,
            Refit = graph.Built.Recipe is { } recipe ? new(recipe.Clusters) : null,
        };

    /// <summary>What the caller leaves out is as it was in the fit. A seed of 0 counts as left out.</summary>
    public static ClusterOptions Complete(ClusterOptions? given, ClusterOptions kept) =>
        given is null ? kept : given with
        {
            Solver = given.Solver.Seed == 0 ? given.Solver with { Seed = kept.Solver.Seed } : given.Solver,
            Similarity = given.Similarity == Similarity.Auto ? kept.Similarity : given.Similarity,
            Standardize = given.Standardize ?? kept.Standardize,
            Normalize = given.Normalize ?? (given.Regularization is null ? kept.Normalize : null),
            Regularization = given.Regularization ?? (given.Normalize == false ? null : kept.Regularization),
            Neighbors = given.Neighbors ?? kept.Neighbors,
            Search = given.Search ?? kept.Search,
            MinDocuments = given.MinDocuments ?? kept.MinDocuments,
            MaxDocumentFraction = given.MaxDocumentFraction ?? kept.MaxDocumentFraction,
        };
}
