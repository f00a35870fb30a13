namespace SymNmf.Exports;

internal enum Layout
{
    RowMajor,
    ColumnMajor,
    Csr,
    Csc,
}

internal enum ValueKind
{
    Double,
    Float,
}

internal enum IndexKind
{
    Int32,
    Int64,
}

/// <summary><c>symnmf_matrix</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Matrix
{
    public Layout Layout;
    public ValueKind ValueType;
    public IndexKind OffsetType;
    public IndexKind IndexType;
    public long Rows;
    public long Columns;
    public long Entries;
    public void* Values;
    public void* Offsets;
    public void* Indices;

    public readonly bool IsSparse => Layout is Layout.Csr or Layout.Csc;

    public readonly bool IsByColumns => Layout is Layout.ColumnMajor or Layout.Csc;

    public static ValueKind KindOf<T>() => typeof(T) == typeof(float) ? ValueKind.Float : ValueKind.Double;
}
