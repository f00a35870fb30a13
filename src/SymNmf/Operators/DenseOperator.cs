using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>A dense symmetric matrix in any <see cref="SymmetricStorage"/>.</summary>
internal sealed unsafe class DenseOperator<T>(BorrowedMemory<T> values, int size, SymmetricStorage storage, double? regularization = null)
    : StoredOperator<T>(size, regularization) where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override OperatorTraits Traits => new("a dense matrix", Size, values.Length * sizeof(T), CanSample: true);

    public override StoredOperator<T> Normalize(double degreeRegularization) => new DenseOperator<T>(values, Size, storage, degreeRegularization);

    public override double CountNonzeros(Executor executor, CancellationToken cancellationToken)
    {
        executor.Interruption.Arm(null, cancellationToken);
        double count;
        fixed (T* data = &values.First)
            executor.ForRows<T, CountJob>(new(View(data, null)), Size, Size, 0, new(&count, 1));
        GC.KeepAlive(this);
        return count;
    }

    /// <summary>The same matrix, normalised or not, in a sparse copy that counts against the memory limit.</summary>
    public SparseOperator<T> Compress(Computation computation)
    {
        var result = new SparseRows<T>(Size, Size);
        fixed (T* data = &values.First)
        {
            DenseView<T> view = View(data, null);
            result.Fill(computation, Size / 4.0, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
            {
                int count = 0;
                T* line = view.Row(row);
                for (int column = 0; column < view.Columns; column++)
                {
                    if ((view.IsFull ? line[column] : view.Symmetric(row, column)) is var value && value != T.Zero)
                        SparseRows<T>.Append(columns, entries, ref count, column, value);
                }

                return count;
            });
        }

        GC.KeepAlive(this);
        return new(result.ToMatrix(), Regularization);
    }

    public void Validate()
    {
        using var executor = new Executor(1);
        double* totals = stackalloc double[EntryTotals.Count];
        fixed (T* data = &values.First)
        {
            EntryChecks<T>.Check(executor, View(data, null), symmetric: storage != SymmetricStorage.Full, totals);
            if (storage == SymmetricStorage.Full)
                SymmetryCheck<T>.Dense(View(data, null), SymmetryCheck<T>.AbsoluteSlack(totals));
        }

        GC.KeepAlive(this);
    }

    public static double Bytes(Sizing sizing, int size, int width, ProductKind kind) => kind == ProductKind.Sampled
        ? SampledDenseProduct<T>.Bytes(sizing, size, size, width)
        : Backend<T>.SymmetricBytes(sizing, size, width);

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind) =>
        Bytes(sizing, Size, width, kind);

    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        fixed (T* data = &values.First, scales = &((BorrowedMemory<T>)Scales).First)
            backend.MultiplySymmetric(View(data, scales), block, result);
        GC.KeepAlive(this);
    }

    internal override void ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result)
    {
        fixed (T* data = &values.First, scales = &((BorrowedMemory<T>)Scales).First)
            SampledDenseProduct<T>.Multiply(backend.Executor, View(data, scales), byColumns: false, sample, result);
    }

    internal override StoredMatrix<T> Materialize(Backend<T> backend)
    {
        if (storage == SymmetricStorage.Full && Scales is null)
            return new RowMajorMatrix<T>(values, Size, Size);
        HoldDenseCopy(backend.Arena);
        RowMajorMatrix<T> matrix = RowMajorMatrix<T>.Allocate(Size, Size, out MatrixSpan<T> entries);
        fixed (T* data = &values.First)
        {
            DenseView<T> view = View(data, null);
            for (int row = 0; row < Size; row++)
            {
                Span<T> line = entries.Row(row);
                for (int column = 0; column < Size; column++)
                    line[column] = view.Symmetric(row, column) * (Scales is null ? T.One : row == column ? T.Zero : Scales[row] * Scales[column]);
            }
        }

        GC.KeepAlive(this);
        return matrix;
    }

    protected override void CheckEntries(Executor executor, double* totals, bool refuseNegative)
    {
        fixed (T* data = &values.First)
            EntryChecks<T>.Check(executor, View(data, null), symmetric: true, totals, refuseNegative);
    }

    protected override void ScanScaled(Executor executor, double* totals)
    {
        fixed (T* data = &values.First, scales = &Scales!.First)
            DenseScan<T>.Run(executor, View(data, scales), symmetric: true, totals);
    }

    protected override double DegreeBytes(Sizing sizing) => SymmetricProduct<T>.Bytes(sizing, Size, 1);

    protected override void ComputeDegrees(Executor executor, MatrixView<T> degrees)
    {
        // Scales of one leave only the removal of the diagonal.
        MatrixView<T> ones = executor.Arena.Matrix<T>(Size, 1);
        new Span<T>(ones.Data, Size).Fill(T.One);
        fixed (T* data = &values.First)
            SymmetricProduct<T>.Multiply(executor, View(data, ones.Data), ones, degrees);
    }

    private DenseView<T> View(T* data, T* scales) => new(data, Size, Size, Size, storage, scales);

    /// <summary>It reads one triangle.</summary>
    private readonly struct CountJob(DenseView<T> view) : IJob<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                (int first, int end) = view.IsUpper ? (row + 1, view.Columns) : (0, row);
                int count = 0, column = first;
                for (; column <= end - Vector<T>.Count; column += Vector<T>.Count)
                    count += Vector.Count(Vector.Load(view.Row(row) + column), T.Zero);
                for (; column < end; column++)
                    count += view.Row(row)[column] == T.Zero ? 1 : 0;
                *piece.Totals += 2.0 * (end - first - count) + (view.Row(row)[row] == T.Zero ? 0 : 1);
            }
        }
    }
}
