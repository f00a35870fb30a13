using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>Runs kernels on a <see cref="CsrMatrix{T}"/>, pinned for the length of each call and no longer.</summary>
internal static unsafe class PinnedCsr<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public interface IAction
    {
        void Run(in CsrView<T> view);
    }

    public static double Bytes(
        Sizing sizing, int rows, int columns, long entries, bool isScaled, int width, ProductKind kind)
    {
        var shape = new CsrView<T> { Rows = rows, Columns = columns, Entries = entries };
        return kind == ProductKind.Sampled
            ? SampledSparseProduct<T>.Bytes(sizing)
            : Backend<T>.SparseBytes(sizing, shape, isScaled, width, isRough: kind == ProductKind.Rough);
    }

    public static void Multiply(Backend<T> backend, CsrMatrix<T> matrix, LargeArray<T>? scales, MatrixView<T> block, MatrixView<T> result, bool isRough = false) =>
        With(matrix, scales, new MultiplyAction(backend, block, result, isRough));

    /// <summary>result += Σ matrix[i, :]ᵀ (wᵢoᵢ).</summary>
    public static void AccumulateSampled(Executor executor, CsrMatrix<T> matrix, LargeArray<T>? scales, RowSample<T> sample, MatrixView<T> result) =>
        With(matrix, scales, new SampleAction(executor, sample, result));

    public static SortedSample<T> SortSampled(Executor executor, CsrMatrix<T> matrix, LargeArray<T>? scales, RowSample<T> sample, MatrixView<T> room)
    {
        SortedSample<T> sorted = default;
        With(matrix, scales, new SortAction(executor, sample, room, &sorted));
        return sorted;
    }

    public static void Scan(Executor executor, CsrMatrix<T> matrix, LargeArray<T>? scales, double* totals) => With(matrix, scales, new ScanAction(executor, totals));

    public static void With<TAction>(CsrMatrix<T> matrix, LargeArray<T>? scales, TAction action) where TAction : struct, IAction
    {
        bool isWide = matrix.RowStarts.Wide.Length > 0;
        fixed (int* narrowStarts = &matrix.RowStarts.Narrow.First, indices = &matrix.ColumnIndices.First)
        fixed (long* wideStarts = &matrix.RowStarts.Wide.First)
        fixed (T* values = &matrix.Values.First, scaleValues = &((BorrowedMemory<T>)scales).First)
        {
            action.Run(new CsrView<T>
            {
                Rows = matrix.Rows,
                Columns = matrix.Columns,
                NarrowStarts = isWide ? null : narrowStarts,
                WideStarts = isWide ? wideStarts : null,
                Indices = indices,
                Values = matrix.IsPattern ? null : values,
                Scales = scaleValues,
                IsSorted = matrix.IsSorted,
                Entries = matrix.ColumnIndices.Length,
            });
        }

        GC.KeepAlive(matrix);
    }

    private readonly struct MultiplyAction(Backend<T> backend, MatrixView<T> block, MatrixView<T> result, bool isRough) : IAction
    {
        public void Run(in CsrView<T> view)
        {
            if (isRough && backend.MultipliesSparseItself)
                SparseProduct<T>.MultiplyRoughly(backend.Executor, view, block, result);
            else
                backend.MultiplySparse(view, block, result);
        }
    }

    private readonly struct SortAction(Executor executor, RowSample<T> sample, MatrixView<T> room, SortedSample<T>* sorted) : IAction
    {
        public void Run(in CsrView<T> view) => *sorted = SortedSample<T>.Sort(executor, view, sample, room);
    }

    private readonly struct SampleAction(Executor executor, RowSample<T> sample, MatrixView<T> result) : IAction
    {
        public void Run(in CsrView<T> view) => SampledSparseProduct<T>.Accumulate(executor, view, sample, result);
    }

    private readonly struct ScanAction(Executor executor, double* totals) : IAction
    {
        public void Run(in CsrView<T> view) => SparseScan<T>.Run(executor, view, totals);
    }
}
