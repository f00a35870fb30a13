using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Fills a packed lower triangle tile by tile, so that what a tile's rows and columns read stays in cache.</summary>
internal static class PackedTriangle<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Tile = 32;

    /// <summary>Sets the entries of <paramref name="row"/> from column <paramref name="first"/> on.</summary>
    public delegate void RunWriter(int row, int first, Span<T> entries);

    public static SymmetricOperator<T> Build(Computation computation, int size, double entryWork, RunWriter writer)
    {
        computation.Arena.Hold(size * (size + 1.0) / 2 * Unsafe.SizeOf<T>(), "The dense graph");
        var values = new LargeArray<T>(size * (size + 1L) / 2);
        int strips = (size + Tile - 1) / Tile;
        computation.ForTasks(strips, values.Length * entryWork, (in piece) =>
        {
            // The longest strips go first, so that the threads finish together.
            int top = (strips - 1 - piece.Start) * Tile, bottom = Math.Min(top + Tile, size);
            for (int first = 0; first <= top; first += Tile)
            {
                for (int row = top; row < bottom; row++)
                    writer(row, first, values.AsSpan(row * (row + 1L) / 2 + first, Math.Min(Tile, row + 1 - first)));
            }
        });
        return new DenseOperator<T>(values, size, SymmetricStorage.PackedLower);
    }
}
