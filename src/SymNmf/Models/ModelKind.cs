namespace SymNmf;

/// <summary>What a <see cref="ClusterModel"/> was fitted on, and so what the row of a new item holds.</summary>
public enum ModelKind
{
    /// <summary>A row holds the weights of a vertex's edges to the known vertices.</summary>
    Graph,

    /// <summary>A row holds the coordinates of a point.</summary>
    Points,

    /// <summary>A row holds how often a document has each term.</summary>
    Documents,
}
