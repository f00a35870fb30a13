namespace SymNmf.Tests.Laws;

/// <summary>The ways in which data reaches the default clustering.</summary>
public enum Route
{
    SparseGraph,
    DenseArray,
    Points,
    Documents,

    /// <summary>A sparse graph with a point for each vertex.</summary>
    Features,

    /// <summary>A model of a sparse graph, fitted and then refitted.</summary>
    Refit,
}

public static class Routes
{
    public static TheoryData<Route> All => [.. Enum.GetValues<Route>()];

    /// <summary>Those that give a <see cref="ClusterResult{T}"/>.</summary>
    public static TheoryData<Route> WithResult =>
        [Route.SparseGraph, Route.DenseArray, Route.Points, Route.Documents, Route.Features];

    /// <summary>Those that a <see cref="ClusterModel"/> can be fitted by.</summary>
    public static TheoryData<Route> WithModel => [Route.SparseGraph, Route.DenseArray, Route.Points, Route.Documents];

    /// <summary>Those in which the caller gives the edges.</summary>
    public static TheoryData<Route> WithEdges => [Route.SparseGraph, Route.DenseArray, Route.Features, Route.Refit];
}
