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
