namespace SymNmf.IO.Matlab;

/// <summary>The tag of a data element in a v5 MAT-file.</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf16 = 17,
}

/// <summary>The class of an array. Those from <see cref="Sparse"/> to <see cref="UInt64"/> hold numbers.</summary>
internal enum MatClass
{
    Cell = 1,
    Struct = 2,
    Char = 4,
    Sparse = 5,
    Double = 6,
    Single = 7,
    UInt64 = 15,
    Opaque = 17,
}
