using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Mpi;

/// <summary>
/// A rank's rows of a dense matrix, borrowed. In a product the factor passes between the ranks in pieces, and each piece
/// meets the matching columns. With scales, one for every vertex of the whole matrix, it is the normalised-cut matrix.
/// </summary>
internal sealed unsafe class DenseBlock<T>(RowLayout layout, RowMajorMatrix<T> rows, T[]? scales = null)
    : RowBlock<T>(layout, scales is not null) where T : unmanaged, IFloatingPointIeee754<T>
{
    // Sampled columns are copied side by side this many at a time.
    private const int GatherWidth = 256;

    internal override OperatorTraits Traits { get; } =
        new("a dense matrix", rows.Columns, layout.World.Max(rows.StoredBytes), CanSample: true);

    /// <summary>Checks the rows, and makes the matrix symmetric by <paramref name="rule"/> or else requires it to be. Collective.</summary>
    public static DenseBlock<T> Create(RowLayout layout, RowMajorMatrix<T> rows, MirrorRule? rule)
    {
        layout.RequireValid(rows, refuseNegative: false);
        if (rule is not null)
        {
            rows = DenseMirror<T>.Symmetrize(layout, rows, rule);
            layout.RequireValid(rows, refuseNegative: false);
            return new(layout, rows);
        }

        var block = new DenseBlock<T>(layout, rows);
        using Executor executor = layout.NewExecutor();
        double* totals = stackalloc double[EntryTotals.Count];
        block.Scan(executor, totals);
        DenseMirror<T>.RequireSymmetric(layout, rows, SymmetryCheck<T>.AbsoluteSlack(totals));
        return block;
    }

    public override long CountLocalNonzeros() =>
        rows.CountNonzeros() - (IsNormalized ? Enumerable.Range(0, Size).Count(row => rows[row, Layout.FirstRow + row] != T.Zero) : 0);

    public override T Diagonal(int localRow) => IsNormalized ? T.Zero : rows[localRow, Layout.FirstRow + localRow];

    public override RowBlock<T> Normalize(double regularization)
    {
        Layout.RequireValid(rows, refuseNegative: true);
        T[] degrees = new T[Size], all = new T[Layout.TotalRows];
        using Executor executor = Layout.NewExecutor();
        double* totals = stackalloc double[EntryTotals.Count];
        fixed (T* data = &rows.Values.First, target = degrees)
            OffDiagonalScan<T>.Run(executor, View(data, 0, rows.Columns), null, target, totals);
        ScalesFor(degrees, regularization).CopyTo(all, Layout.FirstRow);
        for (int owner = 0; owner < Layout.Size; owner++)
            Layout.World.Broadcast(all.AsSpan(Layout.FirstRowOf(owner), Layout.RowsOf(owner)), owner);
        return new DenseBlock<T>(Layout, rows, all);
    }

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind)
    {
        bool isSampled = kind == ProductKind.Sampled;
        int incoming = isSampled ? GatherWidth : PieceRows(width);
        double blocks = Sizing.Block<T>(Size, width + 1) + Sizing.Block<T>(incoming, width + 1);
        double own = isSampled ? Sizing.Block<T>(Size, GatherWidth) : SymmetricProduct<T>.Bytes(sizing, Size, width);
        double peer = RectangularProduct<T>.Bytes(Size, incoming, width);
        return blocks + (isSampled ? own + peer : Math.Max(own, peer));
    }

    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        Executor executor = backend.Executor;
        if (executor.IsInterrupted)
            return;
        using Arena.Scope scope = executor.Arena.Open();
        Check.Product(Size, Size, block, result);
        MatrixView<T> own = Scaled(executor, block, null);
        int pieceRows = PieceRows(block.Columns);
        MatrixView<T> incoming = executor.Arena.Matrix<T>(pieceRows, block.Columns);
        fixed (T* data = &rows.Values.First)
        {
            MultiplyOwnSquare(executor, data, own, result);
            foreach ((int to, int from) in Layout.Messages.Ring)
            {
                for (int start = 0; start < Math.Max(Size, Layout.RowsOf(from)); start += pieceRows)
                {
                    // A rank without rows needs nothing.
                    MatrixView<T> sent = own.Slice(start, Layout.RowsOf(to) == 0 ? 0 : Messages.PieceLength(Size, start, pieceRows));
                    MatrixView<T> received = incoming.Slice(0, Size == 0 ? 0 : Messages.PieceLength(Layout.RowsOf(from), start, pieceRows));
                    Layout.Messages.Pass(sent.Data, sent.Length, to, received.Data, received.Length, from);
                    Add(executor, View(data, Layout.FirstRowOf(from) + start, received.Rows), received, result);
                }
            }
        }

        ScaleRows(result, null, result);
        GC.KeepAlive(this);
    }

    internal override void ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result)
    {
        Executor executor = backend.Executor;
        if (executor.IsInterrupted)
            return;
        using Arena.Scope scope = executor.Arena.Open();
        MatrixView<T> own = Scaled(executor, sample.Weighted, sample.Rows), incoming = executor.Arena.Matrix<T>(GatherWidth, result.Columns);
        int* columns = executor.Arena.Allocate<int>(GatherWidth);
        fixed (T* data = &rows.Values.First)
        {
            for (int start = 0; start < sample.Count; start += GatherWidth)
                AddColumns(executor, data, Layout.FirstRow, sample.Rows + start, own.Slice(start, Messages.PieceLength(sample.Count, start, GatherWidth)), result);
            foreach ((int to, int from) in Layout.Messages.Ring)
            {
                int count = Layout.RowsOf(to) == 0 ? 0 : sample.Count, expected = Layout.Messages.PassValue(count, to, from);
                for (int start = 0; start < Math.Max(count, expected); start += GatherWidth)
                {
                    MatrixView<T> sent = own.Slice(start, Messages.PieceLength(count, start, GatherWidth)), received = incoming.Slice(0, Messages.PieceLength(expected, start, GatherWidth));
                    Layout.Messages.Pass(sample.Rows + start, sent.Rows, to, columns, received.Rows, from);
                    Layout.Messages.Pass(sent.Data, sent.Length, to, received.Data, received.Length, from);
                    AddColumns(executor, data, Layout.FirstRowOf(from), columns, received, result);
                }
            }
        }

        ScaleRows(result, null, result);
        GC.KeepAlive(this);
    }

    protected override void Scan(Executor executor, double* totals)
    {
        fixed (T* data = &rows.Values.First, allScales = scales)
        {
            if (IsNormalized)
                OffDiagonalScan<T>.Run(executor, View(data, 0, rows.Columns), allScales, null, totals);
            else
                DenseScan<T>.Run(executor, View(data, 0, rows.Columns), symmetric: false, totals);
        }
    }

    private static void Add(Executor executor, DenseView<T> part, MatrixView<T> block, MatrixView<T> result)
    {
        if (part.Rows > 0 && part.Columns > 0)
            RectangularProduct<T>.Multiply(executor, part, transposed: false, block, result, accumulate: true);
    }

    // Every piece costs a pass over the result, so pieces are longer than a sparse product's.
    private int PieceRows(int width) =>
        Math.Min(8 * Layout.Messages.PieceItems((long)width * sizeof(T)), Layout.TotalRows);

    /// <summary>The product with the square on the diagonal, which is symmetric, so that one triangle of it is read.</summary>
    private void MultiplyOwnSquare(Executor executor, T* data, MatrixView<T> block, MatrixView<T> result)
    {
        // The block is scaled already, and scales of one leave only the removal of the diagonal.
        T* ones = IsNormalized ? executor.Arena.Allocate<T>(Size) : null;
        new Span<T>(ones, IsNormalized ? Size : 0).Fill(T.One);
        if (Size > 0)
            SymmetricProduct<T>.Multiply(executor, new(data + Layout.FirstRow, Size, Size, rows.Columns, SymmetricStorage.Full, ones), block, result);
    }

    /// <summary>Adds the product with a copy of the listed columns, which are counted from <paramref name="firstColumn"/>.</summary>
    private void AddColumns(Executor executor, T* data, int firstColumn, int* columns, MatrixView<T> block, MatrixView<T> result)
    {
        using Arena.Scope scope = executor.Arena.Open();
        MatrixView<T> copy = executor.Arena.Matrix<T>(Size, block.Rows);
        long diagonal = IsNormalized ? Layout.FirstRow - firstColumn : long.MinValue;
        executor.ForRows<T, ColumnGather<T>>(new(View(data, firstColumn, 0), columns, diagonal, copy), Size, 32 * copy.Columns);
        Add(executor, new(copy), block, result);
    }

    private MatrixView<T> Scaled(Executor executor, MatrixView<T> block, int* vertices)
    {
        MatrixView<T> target = IsNormalized ? executor.Arena.Matrix<T>(block.Rows, block.Columns) : block;
        ScaleRows(block, vertices, target);
        return target;
    }

    /// <summary>Rows stand for the listed vertices of this rank, or else for all of them.</summary>
    private void ScaleRows(MatrixView<T> source, int* vertices, MatrixView<T> target)
    {
        for (int row = 0; scales is not null && row < source.Rows; row++)
            Runs<Portable<T>, T>.Scale(target.Row(row), scales[Layout.FirstRow + (vertices == null ? row : vertices[row])], source.Row(row), source.Columns);
    }

    private DenseView<T> View(T* data, int firstColumn, int width) => new(data + firstColumn, Size, width, rows.Columns, SymmetricStorage.Full, null);
}
