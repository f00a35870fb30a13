using SymNmf.Operators;

namespace SymNmf.Mpi;

/// <summary>The library's sparse kernels on a tile whose rows are a peer's, and the step that takes in the peer's results.</summary>
internal static unsafe class TileProduct<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Adds each row, times its target's scale if there are scales, to the target row of the result.</summary>
    public static void AddRows(Executor executor, MatrixView<T> rows, int* targets, T* scales, MatrixView<T> result) =>
        executor.ForRows<T, AddJob>(new(rows, targets, scales, result), rows.Rows, 16 * rows.Columns);

    /// <summary>The product for the rank's own tile, from a <see cref="GatherCopy"/>.</summary>
    public readonly struct Own(Executor executor, MatrixView<T> copy, GatherForm form, MatrixView<T> result) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view) => SparseProduct<T>.Gather(executor, view, copy, form, result);
    }

    /// <summary>The product for the rows of a tile from <paramref name="firstRow"/> on.</summary>
    public readonly struct Piece(Executor executor, int firstRow, MatrixView<T> block, GatherForm form, MatrixView<T> result) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view)
        {
            CsrView<T> piece = view.WideStarts != null ? view with { WideStarts = view.WideStarts + firstRow } : view with { NarrowStarts = view.NarrowStarts + firstRow };
            SparseProduct<T>.Gather(executor, piece with { Rows = result.Rows, HasForeignRows = true }, block, form, result);
        }
    }

    /// <summary>Adds the product of the transposed tile with sampled rows that the peer has scaled already.</summary>
    public readonly struct Sampled(Executor executor, RowSample<T> sample, MatrixView<T> result) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view) => SampledSparseProduct<T>.Accumulate(executor, view with { HasForeignRows = true }, sample, result);
    }

    private readonly struct AddJob(MatrixView<T> rows, int* targets, T* scales, MatrixView<T> result) : IJob<T>
    {
        private const int Lookahead = 24;

        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Runtime.Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                T* ahead = result.Row(targets[Math.Min(row + Lookahead, rows.Rows - 1)]);
                Prefetch.ToFirstLevel(ahead);
                Prefetch.ToFirstLevel(ahead + rows.Columns - 1);
                Runs<TVector, T>.AddScaled(result.Row(targets[row]), scales == null ? T.One : scales[targets[row]], rows.Row(row), rows.Columns);
            }
        }
    }
}
