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
    Half,
    Int8,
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

    public readonly bool IsNarrow => ValueType is ValueKind.Half or ValueKind.Int8;

    /// <summary>The type that the work is done in.</summary>
    public readonly ValueKind Precision => IsNarrow ? ValueKind.Float : ValueType;

    public static ValueKind KindOf<T>() => typeof(T) == typeof(float) ? ValueKind.Float : ValueKind.Double;

    /// <summary>The caller's struct, once its layout, its type and its sides are known to be sound.</summary>
    public static Matrix Read(Matrix* pointer, string name)
    {
        Matrix matrix = *Native.Require(pointer, name);
        if (!Enum.IsDefined(matrix.Layout) || !Enum.IsDefined(matrix.ValueType))
            throw new ArgumentException($"The layout or the value type of the {name} is none of its values.");
        if (matrix is { IsNarrow: true, IsSparse: true })
            throw new ArgumentException($"The {name} is sparse, so its values must be doubles or floats.");
        if (matrix.Rows is < 0 or >= int.MaxValue || matrix.Columns is < 0 or >= int.MaxValue)
        {
            throw new ArgumentException(
                $"The {name} is {matrix.Rows} x {matrix.Columns}. Each side must be from 0 to 2^31 - 2.");
        }

        return matrix;
    }
}
