namespace SymNmf.Mpi;

/// <summary>
/// The entries that join this rank's vertices to those of one peer, stored with a row for each vertex of the peer that has
/// any and a column for each of this rank's. By symmetry that is the transpose of a part of this rank's rows.
/// </summary>
/// <param name="Vertices">The vertex behind each row, counted within the peer's block, ascending.</param>
/// <param name="Matrix">The entries, with sorted rows.</param>
internal sealed record Tile<T>(int[] Vertices, CsrMatrix<T> Matrix) where T : unmanaged, IFloatingPointIeee754<T>
{
    public long Entries => Matrix.ColumnIndices.Length;

    public long Bytes => Matrix.StoredBytes + (long)Vertices.Length * sizeof(int);

    /// <summary>Takes a matrix with a row for every vertex of the peer.</summary>
    public static Tile<T> From(CsrMatrix<T> full, bool keepsEmptyRows)
    {
        int[] vertices = [.. Enumerable.Range(0, full.Rows).Where(row => keepsEmptyRows || full.RowStarts[row + 1] > full.RowStarts[row])];
        RowOffsets starts = full.ColumnIndices.Length <= int.MaxValue ? new RowOffsets(Starts<int>(full, vertices)) : Starts<long>(full, vertices);
        return new(vertices, new(vertices.Length, full.Columns, starts, full.ColumnIndices, full.Values));
    }

    /// <summary>The entry between a vertex of the peer and one of this rank, each counted within its block.</summary>
    public T Between(int peerVertex, int localVertex) => Vertices.AsSpan().BinarySearch(peerVertex) is >= 0 and int row ? Matrix[row, localVertex] : T.Zero;

    public Enumerator GetEnumerator() => new(this);

    private static LargeArray<TOffset> Starts<TOffset>(CsrMatrix<T> full, int[] vertices) where TOffset : unmanaged, IBinaryInteger<TOffset>
    {
        var starts = new LargeArray<TOffset>(vertices.Length + 1L);
        for (int row = 0; row < vertices.Length; row++)
            starts[row + 1L] = TOffset.CreateTruncating(full.RowStarts[vertices[row] + 1]);
        return starts;
    }

    /// <summary>Visits the entries in the order stored.</summary>
    public ref struct Enumerator(Tile<T> tile)
    {
        private ReadOnlySpan<int> columns;
        private ReadOnlySpan<T> values;
        private int row = -1;
        private int entry;

        public readonly (int Row, int PeerVertex, int LocalVertex, T Value) Current => (row, tile.Vertices[row], columns[entry], values.IsEmpty ? T.One : values[entry]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext() => ++entry < columns.Length || NextRow();

        private bool NextRow()
        {
            for (entry = 0; ++row < tile.Vertices.Length;)
            {
                columns = tile.Matrix.RowColumns(row);
                values = tile.Matrix.RowValues(row);
                if (!columns.IsEmpty)
                    return true;
            }

            return false;
        }
    }
}
