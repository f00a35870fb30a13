namespace SymNmf.Graphs;

/// <summary>Takes rows as the user has them into the space in which a recipe sought their neighbours.</summary>
internal abstract class Placement
{
    /// <summary>The columns of a row before it is placed, or null if any number will do.</summary>
    public abstract int? Columns { get; }

    /// <summary>Places a table. It may return the table itself.</summary>
    public abstract StoredMatrix<T> Apply<T>(Job<T> job, StoredMatrix<T> table)
        where T : unmanaged, IFloatingPointIeee754<T>;
}

/// <summary>A placement into a space of coordinates.</summary>
internal abstract class VectorMap : Placement
{
    /// <summary>The coordinates that a row gets, or 0 if it keeps its own entries and is changed where it is.</summary>
    public abstract int Width { get; }

    /// <summary>Places one row, where it is or in room for <see cref="Width"/> values.</summary>
    /// <param name="columns">Those of its entries, or none if it is dense.</param>
    /// <param name="values">Its entries, which may be overwritten.</param>
    /// <param name="room">For the result.</param>
    public abstract Span<double> Place(ReadOnlySpan<int> columns, Span<double> values, Span<double> room);
}
