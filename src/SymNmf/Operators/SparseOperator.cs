using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>A sparse symmetric matrix with both triangles stored.</summary>
internal sealed unsafe class SparseOperator<T>(CsrMatrix<T> matrix, double? regularization = null)
    : StoredOperator<T>(matrix.Rows, regularization) where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override OperatorTraits Traits =>
        new("a sparse matrix", (double)matrix.ColumnIndices.Length / Math.Max(Size, 1), matrix.StoredBytes,
            CanSample: true);

    public override StoredOperator<T> Normalize(double degreeRegularization) => new SparseOperator<T>(matrix, degreeRegularization);

    public override double CountNonzeros(Executor executor, CancellationToken cancellationToken) =>
        matrix.ColumnIndices.Length;

    /// <summary>Pins the entries, with the scales of the latest <see cref="StoredOperator{T}.Prepare"/>.</summary>
    public void With<TAction>(TAction action) where TAction : struct, PinnedCsr<T>.IAction =>
        PinnedCsr<T>.With(matrix, Scales, action);

    public void Validate()
    {
        using var executor = new Executor(1);
        double* totals = stackalloc double[EntryTotals.Count];
        CheckEntries(executor, totals, refuseNegative: false);
        SymmetryCheck<T>.Sparse(matrix, SymmetryCheck<T>.AbsoluteSlack(totals));
    }

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind)
    {
        // A sorted sample is summed by the update, in a tile of each thread's scratch.
        bool sorts = kind == ProductKind.Sampled && SortedSample.Pays((double)Size * width * sizeof(T));
        double tiles = sorts ? sizing.Threads * SortedSample.ScratchBytes(Size, width, sizeof(T)) : 0;
        return tiles + PinnedCsr<T>.Bytes(sizing, Size, Size, matrix.ColumnIndices.Length, IsNormalized, width, kind);
    }

    internal override void ApplyRoughly(Backend<T> backend, MatrixView<T> block, MatrixView<T> result) => PinnedCsr<T>.Multiply(backend, matrix, Scales, block, result, isRough: true);

    internal override SortedSample<T> SortSampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> room) => PinnedCsr<T>.SortSampled(backend.Executor, matrix, Scales, sample, room);

    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result) => PinnedCsr<T>.Multiply(backend, matrix, Scales, block, result);

    internal override void ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result) =>
        PinnedCsr<T>.AccumulateSampled(backend.Executor, matrix, Scales, sample, result);

    internal override StoredMatrix<T> Materialize(Backend<T> backend)
    {
        if (Scales is null)
            return matrix;
        double bytes = matrix.ColumnIndices.Length * (sizeof(int) + sizeof(T)) + (Size + 1.0) * sizeof(long);
        backend.Arena.Hold(bytes, "Writing out the normalised matrix");
        var starts = new LargeArray<long>(Size + 1L);
        var indices = new LargeArray<int>(matrix.ColumnIndices.Length);
        var scaled = new LargeArray<T>(matrix.ColumnIndices.Length);
        long count = 0;
        for (int row = 0; row < Size; row++)
        {
            ReadOnlySpan<int> columns = matrix.RowColumns(row);
            ReadOnlySpan<T> values = matrix.RowValues(row);
            for (int entry = 0; entry < columns.Length; entry++)
            {
                if (columns[entry] == row)
                    continue;
                indices[count] = columns[entry];
                scaled[count++] = (values.IsEmpty ? T.One : values[entry]) * (Scales[row] * Scales[columns[entry]]);
            }

            starts[row + 1L] = count;
        }

        return new CsrMatrix<T>(Size, Size, starts, indices, scaled);
    }

    protected override void CheckEntries(Executor executor, double* totals, bool refuseNegative) => EntryChecks<T>.Check(executor, matrix, totals, refuseNegative);

    protected override void ScanScaled(Executor executor, double* totals) => PinnedCsr<T>.Scan(executor, matrix, Scales, totals);

    protected override void ComputeDegrees(Executor executor, MatrixView<T> degrees) => PinnedCsr<T>.With(matrix, null, new DegreeAction(executor, degrees));

    private protected override void CheckStructure(Executor executor) => PinnedCsr<T>.With(matrix, null, new StructureAction(executor));

    private readonly struct StructureAction(Executor executor) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view)
        {
            double* totals = stackalloc double[EntryTotals.Count];
            SparseScan<T>.Run(executor, view with { Values = null }, totals);
        }
    }

    private readonly struct DegreeAction(Executor executor, MatrixView<T> degrees) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view) => executor.ForRows<T, DegreeJob>(new(view, degrees.Data), view.Rows, 8 * (view.EntriesPerRow + 1));
    }

    private readonly struct DegreeJob(CsrView<T> view, T* degrees) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                long start = view.Start(row);
                int count = (int)(view.Start(row + 1) - start), diagonal = new ReadOnlySpan<int>(view.Indices + start, count).IndexOf(row);
                degrees[row] = view.Values == null ? Precision<T>.From(diagonal < 0 ? count : count - 1)
                    : diagonal < 0 ? Sum<TVector>(view.Values + start, count)
                    : Sum<TVector>(view.Values + start, diagonal) + Sum<TVector>(view.Values + start + diagonal + 1, count - diagonal - 1);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Sum<TVector>(T* values, int count) where TVector : unmanaged, IVector<TVector, T>
        {
            TVector sum = default;
            int index = 0;
            for (; index <= count - TVector.Count; index += TVector.Count)
                sum += TVector.Load(values + index);
            return TVector.Sum(sum + TVector.LoadMasked(values + index, TVector.FirstLanes(count - index)));
        }
    }
}
