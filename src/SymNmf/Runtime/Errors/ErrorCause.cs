namespace SymNmf;

/// <summary>Why the library refused, for a host that gives advice in its own terms. See <see cref="Errors"/>.</summary>
public enum ErrorCause
{
    /// <summary>None of the causes below. The type and the message of the exception say the rest.</summary>
    Other,

    /// <summary>The number of columns of the factor, k, is out of range.</summary>
    Rank,

    /// <summary>There are fewer samples than k.</summary>
    Samples,

    /// <summary>Leverage-score sampling was asked of a matrix that has no stored rows.</summary>
    NoRowsToSample,

    /// <summary>Every entry of the matrix is zero.</summary>
    ZeroMatrix,

    /// <summary>Every entry of the given start is zero.</summary>
    ZeroStart,

    /// <summary>The squares of the entries do not fit the precision.</summary>
    Scale,

    /// <summary>Some step would pass the memory limit, and none of the causes below says which.</summary>
    Memory,

    /// <summary>The solve would pass the memory limit.</summary>
    SolveMemory,

    /// <summary>Suggesting k would pass the memory limit.</summary>
    RankSearchMemory,

    /// <summary>Writing an operator out as n × n entries would pass the memory limit.</summary>
    DenseMatrixMemory,

    /// <summary>The similarities of all pairs of points would pass the memory limit.</summary>
    FullKernelMemory,

    /// <summary>The lists of each point's neighbours would pass the memory limit.</summary>
    NeighborMemory,
}
