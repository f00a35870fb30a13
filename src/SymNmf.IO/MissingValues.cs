namespace SymNmf.IO;

/// <summary>What to do about empty cells, <c>NA</c> and NaN.</summary>
public enum MissingValues
{
    /// <summary>Refuse them, except that an edge with an end such as <c>NA</c> is left out with a warning.</summary>
    Auto,

    /// <summary>Leave out each row or edge that lacks a value.</summary>
    Drop,

    /// <summary>In a dense matrix, put the mean of the column in their place.</summary>
    Mean,

    /// <summary>Put 0 in their place.</summary>
    Zero,

    /// <summary>Take <c>NA</c> and the like for ordinary ids. Missing numbers are refused.</summary>
    Keep,
}
