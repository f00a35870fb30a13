namespace SymNmf.Tests.Laws;

/// <summary>The ways in which data reaches the default clustering.</summary>
public enum Route
{
    SparseGraph,
    DenseArray,
    Points,
    Documents,
    Embeddings,

    /// <summary>Well-filled counts.</summary>
    Profiles,

    /// <summary>A sparse graph with a point for each vertex.</summary>
    Features,

    /// <summary>A model of a sparse graph, fitted and then refitted.</summary>
    Refit,
}

public static class Routes
{
    public static TheoryData<Route> All => [.. Enum.GetValues<Route>()];

    /// <summary>Those that give a <see cref="ClusterResult{T}"/>.</summary>
    public static TheoryData<Route> WithResult => [.. Enum.GetValues<Route>().Except([Route.Refit])];

    /// <summary>Those that a <see cref="ClusterModel"/> can be fitted by.</summary>
    public static TheoryData<Route> WithModel => [.. Enum.GetValues<Route>().Except([Route.Refit, Route.Features])];

    /// <summary>Those in which the caller gives the edges.</summary>
    public static TheoryData<Route> WithEdges => [Route.SparseGraph, Route.DenseArray, Route.Features, Route.Refit];
}
