namespace SymNmf.IO;

/// <summary>A column of the file, and what it was taken for.</summary>
public sealed class InputColumn
{
    internal InputColumn(string? name, ColumnRole role) => (Name, Role) = (name, role);

    /// <summary>The name in the header, or null if there is none.</summary>
    public string? Name { get; }

    /// <summary>What it was taken for.</summary>
    public ColumnRole Role { get; }
}
