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
        ? new("a sparse matrix", (double)Entries / Math.Max(Rows, 1), stored.StoredBytes + stored.TransposeBytes, true)
        : new("a dense matrix", Transposed.Rows, matrix.StoredBytes, CanSample: true);

    private long Entries => ((CsrMatrix<T>)matrix).ColumnIndices.Length;

    public double ProductBytes(Sizing sizing, int width, ProductKind kind) => matrix switch
    {
        CsrMatrix<T> => PinnedCsr<T>.Bytes(sizing, Rows, Transposed.Rows, Entries, isScaled: false, width, kind),
        _ when kind == ProductKind.Sampled => SampledDenseProduct<T>.Bytes(sizing, Rows, Transposed.Rows, width),
        _ => Backend<T>.DenseBytes(sizing, Rows, Transposed.Rows, width),
    };

    public double PrepareBytes(Sizing sizing) => 0;

    public MatrixSummary Prepare(Backend<T> backend) => EntryChecks<T>.Check(backend.Executor, matrix);

    public void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        if (matrix is not RowMajorMatrix<T> dense)
        {
            if (Sparse(backend.Executor) is { } rows)
                PinnedCsr<T>.Multiply(backend, rows, null, block, result);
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
            if (Transposed.Sparse(backend.Executor) is { } rows)
                PinnedCsr<T>.AccumulateSampled(backend.Executor, rows, null, sample, result);
            return;
        }

        fixed (T* data = &dense.Values.First)
            SampledDenseProduct<T>.Multiply(backend.Executor, new(new(data, dense.Rows, dense.Columns)), byColumns: !isTransposed, sample, result);
        GC.KeepAlive(dense);
    }

    /// <summary>Null if the copy is interrupted.</summary>
    private CsrMatrix<T>? Sparse(Executor executor) => sparse ??= ((CsrMatrix<T>)matrix).Transpose(executor);
}
