using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Mpi;

/// <summary>
/// A rank's share of a sparse matrix, as one <see cref="Tile{T}"/> for each rank. In a product a rank multiplies the tile
/// for a peer by its own rows of the factor, and sends the peer the resulting rows to add. That moves as many rows as
/// fetching the peer's factor rows would, but nothing is packed, and a piece can be small enough to stay in cache.
/// Under the normalised cut each end applies the scales of its own vertices, so scales need not travel either.
/// </summary>
internal sealed unsafe class SparseBlock<T> : RowBlock<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tile<T>[] tiles;

    // For each peer, this rank's rows that have a neighbour there: the vertices of the peer's tile for this rank.
    private readonly int[][] shared;

    // D^−½ for this rank's vertices, if normalised.
    private readonly LargeArray<T>? scales;

    // The tiles never change, so they are scanned once.
    private readonly double[] entryTotals = new double[EntryTotals.Count];

    private SparseBlock(RowLayout layout, Tile<T>[] tiles, int[][] shared, LargeArray<T>? scales)
        : base(layout, isNormalized: scales is not null)
    {
        (this.tiles, this.shared, this.scales) = (tiles, shared, scales);
        long entries = layout.World.Sum(LocalEntries);
        long bytes = tiles.Sum(tile => tile.Bytes) + shared.Sum(rows => (long)rows.Length * sizeof(int));
        double entriesPerRow = (double)entries / Math.Max(layout.TotalRows, 1);
        Traits = new("a sparse matrix", entriesPerRow, layout.World.Max(bytes), CanSample: true);
    }

    public long LocalEntries => tiles.Sum(tile => tile.Entries);

    internal override OperatorTraits Traits { get; }

    /// <summary>Collective.</summary>
    public static SparseBlock<T> Create(RowLayout layout, Tile<T>[] tiles, bool checksSymmetry)
    {
        int[][] shared = [.. tiles.Select(_ => Array.Empty<int>())];
        foreach ((int to, int from) in layout.Messages.Ring)
            shared[from] = layout.Messages.PassList<int>(tiles[to].Vertices, to, from);
        var block = new SparseBlock<T>(layout, tiles, shared, null);
        using Executor executor = layout.NewExecutor();
        double* share = stackalloc double[EntryTotals.Count];
        fixed (double* totals = block.entryTotals)
        {
            foreach (Tile<T> tile in tiles)
            {
                PinnedCsr<T>.Scan(executor, tile.Matrix, null, share);
                for (int slot = 0; slot < EntryTotals.Count; slot++)
                    totals[slot] = slot < EntryTotals.Sums ? totals[slot] + share[slot] : Math.Max(totals[slot], share[slot]);
            }

            if (checksSymmetry)
                TileSymmetry<T>.Require(layout, tiles, SymmetryCheck<T>.AbsoluteSlack(totals));
        }

        return block;
    }

    public override long CountLocalNonzeros() =>
        tiles.Sum(tile => tile.Matrix.CountNonzeros()) - (IsNormalized ? Enumerable.Range(0, Size).Count(row => tiles[Layout.Rank].Matrix[row, row] != T.Zero) : 0);

    public override T Diagonal(int localRow) => IsNormalized ? T.Zero : tiles[Layout.Rank].Matrix[localRow, localRow];

    public override RowBlock<T> Normalize(double regularization)
    {
        T[] own = ScalesFor(Layout.World.Together(() => TileScaling<T>.Degrees(Layout, tiles)), regularization);
        var block = new SparseBlock<T>(Layout, tiles, shared, new(Size));
        own.CopyTo(block.scales!.AsSpan(0, Size));
        TileScaling<T>.AddTotals(tiles[Layout.Rank], own, own, holdsDiagonal: true, block.entryTotals);
        foreach ((int to, int from) in Layout.Messages.Ring)
        {
            T[] rowScales = Layout.Messages.PassList<T>(Array.ConvertAll(shared[to], row => own[row]), to, from);
            TileScaling<T>.AddTotals(tiles[from], rowScales, own, holdsDiagonal: false, block.entryTotals);
        }

        Layout.World.AllReduce(block.entryTotals.AsSpan(..EntryTotals.Sums), MpiReduction.Sum);
        Layout.World.AllReduce(block.entryTotals.AsSpan(EntryTotals.Sums..), MpiReduction.Max);
        return block;
    }

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind)
    {
        // The pieces count at their largest, since the plan must not depend on any rank's threads.
        double pieces = 2 * Sizing.Block<T>(PieceRows(width, int.MaxValue), width + 1);
        long entries = tiles[Layout.Rank].Entries;
        double own = PinnedCsr<T>.Bytes(sizing, Size, Size, entries, scales is not null, width, kind);
        if (kind == ProductKind.Sampled)
            return pieces + own + Sizing.Block<int>(Size, 2);
        int stride = CopyStride(width);
        int halved = GatherCopy.HalvedStride(Layout.TotalRows, width, sizeof(T), Traits.EntriesPerRow);
        double copy = Sizing.Block<T>(Size, Math.Max(stride, kind == ProductKind.Rough ? halved : 0));
        return pieces + (stride == 0 ? Math.Max(copy, own) : sizing.IsNative ? copy + own : copy);
    }

    internal override void ApplyRoughly(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        // Going by all the rows makes every number of ranks round alike.
        int stride = backend.MultipliesSparseItself ? GatherCopy.HalvedStride(Layout.TotalRows, block.Columns, sizeof(T), Traits.EntriesPerRow) : 0;
        if (stride > 0)
            Multiply(backend, block, GatherForm.Halved, stride, result);
        else
            Apply(backend, block, result);
    }

    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        int stride = CopyStride(block.Columns);
        Multiply(backend, block, stride > 0 ? GatherForm.Scaled : GatherForm.AsGiven, stride, result);
    }

    /// <summary>Sends each peer the sampled rows that have a neighbour there, with their places in its tile for this rank.</summary>
    internal override void ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result)
    {
        Executor executor = backend.Executor;
        if (executor.IsInterrupted)
            return;
        PinnedCsr<T>.AccumulateSampled(executor, tiles[Layout.Rank].Matrix, scales, sample, result);
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        int width = result.Columns, pieceRows = PieceRows(width, MostThreads);
        int* places = arena.Allocate<int>(sample.Count), draws = arena.Allocate<int>(sample.Count), receivedPlaces = arena.Allocate<int>(pieceRows);
        MatrixView<T> outgoing = arena.Matrix<T>(pieceRows, width), incoming = arena.Matrix<T>(pieceRows, width);
        foreach ((int to, int from) in Layout.Messages.Ring)
        {
            int count = Intersect(sample, shared[to], places, draws), expected = Layout.Messages.PassValue(count, to, from);
            for (long start = 0; start < Math.Max(count, expected); start += pieceRows)
            {
                int sent = Messages.PieceLength(count, start, pieceRows), received = Messages.PieceLength(expected, start, pieceRows);
                for (int row = 0; row < sent; row++)
                    Runs<Portable<T>, T>.Scale(outgoing.Row(row), scales?[sample.Rows[draws[start + row]]] ?? T.One, sample.Weighted.Row(draws[start + row]), width);
                Layout.Messages.Pass(places + start, sent, to, receivedPlaces, received, from);
                Layout.Messages.Pass(outgoing.Data, (long)sent * width, to, incoming.Data, (long)received * width, from);
                PinnedCsr<T>.With(tiles[from].Matrix, scales, new TileProduct<T>.Sampled(executor, new(receivedPlaces, incoming.Slice(0, received)), result));
            }
        }
    }

    protected override void Scan(Executor executor, double* totals) => entryTotals.CopyTo(new Span<double>(totals, EntryTotals.Count));

    private int CopyStride(int width) => Layout.World.Size == 1
        ? 0
        : GatherCopy.Stride(Size, width, sizeof(T), scales is not null, Traits.EntriesPerRow);

    private int PieceRows(int width, int threads) =>
        Math.Min(Layout.Messages.PieceItems((long)width * sizeof(T), threads), Math.Max(Layout.TotalRows, 1));

    private void Multiply(Backend<T> backend, MatrixView<T> block, GatherForm form, int stride, MatrixView<T> result)
    {
        Executor executor = backend.Executor;
        if (executor.IsInterrupted)
            return;
        Check.Product(Size, Size, block, result);
        using Arena.Scope scope = executor.Arena.Open();

        // One scaled and aligned copy serves every tile, and spares each entry a gather of its scale.
        MatrixView<T> gathered = GatherCopy.Make(executor, block, scales is null ? null : (T*)Unsafe.AsPointer(ref scales.First), stride, form);
        if (stride > 0 && backend.MultipliesSparseItself)
            PinnedCsr<T>.With(tiles[Layout.Rank].Matrix, scales, new TileProduct<T>.Own(executor, gathered, form, result));
        else if (Size > 0)
            PinnedCsr<T>.Multiply(backend, tiles[Layout.Rank].Matrix, scales, block, result);
        int pieceRows = PieceRows(block.Columns, MostThreads);
        MatrixView<T> outgoing = executor.Arena.Matrix<T>(pieceRows, block.Columns), incoming = executor.Arena.Matrix<T>(pieceRows, block.Columns);
        foreach ((int to, int from) in Layout.Messages.Ring)
        {
            CsrMatrix<T> tile = tiles[to].Matrix;
            for (long start = 0; start < Math.Max(tile.Rows, shared[from].Length); start += pieceRows)
            {
                MatrixView<T> sent = outgoing.Slice(0, Messages.PieceLength(tile.Rows, start, pieceRows));
                MatrixView<T> received = incoming.Slice(0, Messages.PieceLength(shared[from].Length, start, pieceRows));
                if (sent.Rows > 0)
                    PinnedCsr<T>.With(tile, scales, new TileProduct<T>.Piece(executor, (int)start, gathered, form, sent));
                Layout.Messages.Pass(sent.Data, sent.Length, to, received.Data, received.Length, from);
                fixed (int* targets = shared[from])
                fixed (T* rowScales = &((BorrowedMemory<T>)scales).First)
                    TileProduct<T>.AddRows(executor, received, targets + start, rowScales, result);
            }
        }
    }

    /// <summary>For each sampled row that is among <paramref name="rows"/>, lists its place there and in the sample.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Intersect(RowSample<T> sample, int[] rows, int* places, int* draws)
    {
        int count = 0;
        for (int draw = 0, place = 0; draw < sample.Count; draw++)
        {
            while (place < rows.Length && rows[place] < sample.Rows[draw])
                place++;
            if (place < rows.Length && rows[place] == sample.Rows[draw])
                (places[count], draws[count++]) = (place, draw);
        }

        return count;
    }
}
