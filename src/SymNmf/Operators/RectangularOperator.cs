using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>A stored rectangular matrix or its transpose. A sparse transpose is a copy, made when first needed.</summary>
internal sealed unsafe class RectangularOperator<T> : IOperator<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly StoredMatrix<T> matrix;
    private readonly bool isTransposed;
    private CsrMatrix<T>? sparse;

    public RectangularOperator(StoredMatrix<T> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        this.matrix = matrix;
        sparse = matrix as CsrMatrix<T>;
        Transposed = new(this);
    }

    private RectangularOperator(RectangularOperator<T> original) => (matrix, isTransposed, Transposed) = (original.matrix, true, original);

    public RectangularOperator<T> Transposed { get; }

    public int Rows => isTransposed ? matrix.Columns : matrix.Rows;

    public OperatorTraits Traits => matrix is CsrMatrix<T> stored
        ? new("a sparse matrix", (double)stored.ColumnIndices.Length / Math.Max(Rows, 1), stored.StoredBytes + stored.TransposeBytes, 0, CanSample: true) { Sparsity = (true, false) }
        : new("a dense matrix", Transposed.Rows, (long)matrix.Rows * matrix.Columns * sizeof(T), 2, CanSample: true);

    private CsrMatrix<T> Sparse => sparse ??= ((CsrMatrix<T>)matrix).Transpose();

    public MatrixSummary Prepare(Backend<T> backend) => EntryChecks<T>.Check(backend.Executor, matrix);

    public void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        if (matrix is not RowMajorMatrix<T> dense)
        {
            PinnedCsr<T>.Multiply(backend, Sparse, null, block, result);
            return;
        }

        fixed (T* data = &dense.Values.First)
            backend.MultiplyDense(new(new(data, dense.Rows, dense.Columns)), isTransposed, block, result);
        GC.KeepAlive(dense);
    }

    public void ApplyRoughly(Backend<T> backend, MatrixView<T> block, MatrixView<T> result) => Apply(backend, block, result);

    // Standard NMF measures its fit from the summed product.
    public SortedSample<T> SortSampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> room) => default;

    public void ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result)
    {
        // The sample picks columns of this operator, which are rows of its transpose.
        if (matrix is not RowMajorMatrix<T> dense)
        {
            PinnedCsr<T>.AccumulateSampled(backend.Executor, Transposed.Sparse, null, sample, result);
            return;
        }

        fixed (T* data = &dense.Values.First)
            SampledDenseProduct<T>.Multiply(backend.Executor, new(new(data, dense.Rows, dense.Columns)), byColumns: !isTransposed, sample, result);
        GC.KeepAlive(dense);
    }
}
