namespace SymNmf.IO;

/// <summary>What a column of a table or an edge list was taken for.</summary>
public enum ColumnRole
{
    /// <summary>Left out, because it is empty, is not needed or was not asked for.</summary>
    Unused,

    /// <summary>It counts the rows.</summary>
    RowNumber,

    /// <summary>It names the rows, or something that they belong to.</summary>
    Id,

    /// <summary>The first end of an edge; in two-sided data, the row.</summary>
    Source,

    /// <summary>The second end of an edge; in two-sided data, the column.</summary>
    Target,

    /// <summary>The weight of an edge.</summary>
    Weight,

    /// <summary>A date or time, which is left out.</summary>
    Time,

    /// <summary>A column of the matrix.</summary>
    Coordinate,

    /// <summary>A known class, which is left out of the matrix.</summary>
    Label,

    /// <summary>Words, which are left out.</summary>
    Text,

    /// <summary>Raw text, whose words are counted.</summary>
    Document,
}
