namespace SymNmf;

/// <summary>A term and its weight in a cluster.</summary>
public readonly record struct WeightedTerm
{
    /// <summary>The term's column in the counts, from 0.</summary>
    public int Column { get; init; }

    /// <summary>Its mean tf-idf weight over the cluster's documents, each of unit length.</summary>
    public double Weight { get; init; }
}
