namespace SymNmf;

/// <summary>
/// How a dense symmetric matrix lies in memory, row by row. A column-major lower triangle, as in LAPACK and MATLAB,
/// is the same memory as a row-major upper one.
/// </summary>
public enum SymmetricStorage
{
    /// <summary>All n × n entries. They are checked for symmetry.</summary>
    Full,

    /// <summary>An n × n array of which only the entries with column ≤ row are read.</summary>
    Lower,

    /// <summary>An n × n array of which only the entries with column ≥ row are read.</summary>
    Upper,

    /// <summary>n(n + 1)/2 entries: row i holds columns 0 to i.</summary>
    PackedLower,

    /// <summary>n(n + 1)/2 entries: row i holds columns i to n − 1.</summary>
    PackedUpper,
}
