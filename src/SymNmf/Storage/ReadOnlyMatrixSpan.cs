using System.Runtime.InteropServices;

namespace SymNmf;

/// <summary>A read-only view of a contiguous row-major matrix, which may hold more elements than a span can.</summary>
/// <typeparam name="T">The element type.</typeparam>
public readonly ref struct ReadOnlyMatrixSpan<T> where T : unmanaged
{
    private readonly ref T first;

    /// <summary>Views the first <paramref name="rows"/> × <paramref name="columns"/> elements of a span.</summary>
    public ReadOnlyMatrixSpan(ReadOnlySpan<T> values, int rows, int columns)
        : this(ref MemoryMarshal.GetReference(values), rows, columns) => Bounds.CheckShape(rows, columns, values.Length);

    internal ReadOnlyMatrixSpan(ref T first, int rows, int columns)
    {
        this.first = ref first;
        Rows = rows;
        Columns = columns;
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>If these are new rows of a factor, the columns that won its vertices.</summary>
    internal IReadOnlyList<int>? FittedColumns { get; init; }

    internal ref T First => ref first;

    /// <summary>One entry, counted from 0.</summary>
    public T this[int row, int column] => Row(row)[column];

    /// <summary>One row.</summary>
    public ReadOnlySpan<T> Row(int row)
    {
        Bounds.CheckIndex(row, Rows);
        return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref First, (nint)row * Columns), Columns);
    }

    /// <summary>All entries, row after row.</summary>
    /// <exception cref="OverflowException">There are 2³¹ or more.</exception>
    public ReadOnlySpan<T> AsSpan() => MemoryMarshal.CreateReadOnlySpan(ref First, checked(Rows * Columns));
}
