using SymNmf.IO.Sources;

namespace SymNmf.IO.Building;

internal record struct Position(int Row, int Column);

/// <summary>The entries of a sparse matrix in file order, with indices from 0 that the reader has checked.</summary>
internal sealed class EntryList<T>(bool isPattern, ReadContext? context = null)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public ChunkedList<Position> Positions { get; } = new(context);

    public ChunkedList<T>? Values { get; private set; } = isPattern ? null : new(context);

    /// <summary>Makes it a pattern, whose repeats count once.</summary>
    public void DropValues() => Values = null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int column, double value)
    {
        Positions.Add(new(row, column));
        Values?.Add(T.CreateTruncating(value));
    }
}
