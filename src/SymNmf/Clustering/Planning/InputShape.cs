namespace SymNmf.Clustering;

/// <summary>How an input is held.</summary>
internal enum InputForm
{
    Sparse,
    Dense,

    /// <summary>A matrix known only by its products: custom, of low rank, or spread over processes.</summary>
    Products,
    Points,
    Documents,
}

/// <summary>All that a plan needs to know of an input.</summary>
/// <param name="Form">How it is held.</param>
/// <param name="Items">Its vertices or rows.</param>
internal readonly record struct InputShape(InputForm Form, int Items)
{
    /// <summary>Whether a matrix is to be factored as it is unless the options say otherwise.</summary>
    public bool IsNormalized { get; init; }

    /// <summary>The entries of a stored matrix that are not zero, if that could matter.</summary>
    public double Nonzeros { get; init; }

    /// <summary>The bytes that the memory limit leaves beside the input.</summary>
    public double Room { get; init; }

    public int ValueBytes { get; init; }

    /// <summary>The form of the vertices' features and the rows that have any, or null.</summary>
    public (InputForm Form, int Rows)? Features { get; init; }

    /// <summary>The recipe that the rows or the features look made for, if it is not the usual one.</summary>
    public Similarity Resembles { get; init; }

    /// <summary>Whether links and features are factored jointly.</summary>
    public bool IsJoint { get; init; }
}
