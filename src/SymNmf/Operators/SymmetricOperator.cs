using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>
/// A symmetric n × n matrix, known by its product with a thin block. <see cref="DenseSymmetric"/>,
/// <see cref="SparseSymmetric"/> and <see cref="LowRankSymmetric"/> make the usual ones; derive from this class for a
/// matrix-free one. The built-in operators borrow their memory and may serve several solvers at once. Their values
/// may change between solves, as long as they stay symmetric.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public abstract unsafe class SymmetricOperator<T> : IOperator<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Creates an operator on <paramref name="size"/> vertices.</summary>
    protected SymmetricOperator(int size)
    {
        Precision<T>.RequireSupported();
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        Size = size;
    }

    /// <summary>n, the number of rows and of columns.</summary>
    public int Size { get; }

    int IOperator<T>.Rows => Size;

    OperatorTraits IOperator<T>.Traits => Traits;

    // Nothing is known about a custom product, so it is taken to cost what a dense one does.
    internal virtual OperatorTraits Traits => new("a custom operator", Size, 0, CanSample: false);

    /// <summary>
    /// Sets every entry of <paramref name="result"/> to that of X · <paramref name="block"/>. Both have n rows and any
    /// one number of columns, and they do not overlap. A solver calls this on the thread that called the solver, and
    /// built-in operators used inside it run on that solver's threads.
    /// </summary>
    public abstract void Multiply(ReadOnlyMatrixSpan<T> block, MatrixSpan<T> result);

    /// <summary>Writes the matrix out: sparse if it is stored sparse, and otherwise as n × n entries.</summary>
    /// <exception cref="InsufficientMemoryException">The entries do not fit in memory.</exception>
    public StoredMatrix<T> ToMatrix(ComputeOptions? options = null)
    {
        using var backend = Backend<T>.Create(options);
        backend.Arena.Hold(Traits.StoredBytes, "The matrix");
        Prepare(backend);
        return Materialize(backend);
    }

    double IOperator<T>.ProductBytes(Sizing sizing, int width, ProductKind kind) => ProductBytes(sizing, width, kind);

    double IOperator<T>.PrepareBytes(Sizing sizing) => PrepareBytes(sizing);

    MatrixSummary IOperator<T>.Prepare(Backend<T> backend) => Prepare(backend);

    void IOperator<T>.Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result) => Apply(backend, block, result);

    void IOperator<T>.ApplyRoughly(Backend<T> backend, MatrixView<T> block, MatrixView<T> result) => ApplyRoughly(backend, block, result);

    SortedSample<T> IOperator<T>.SortSampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> room) => SortSampled(backend, sample, room);

    void IOperator<T>.ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result) => ApplySampled(backend, sample, result);

    // What built-in operators take inside a custom product is not known beforehand, but the arena limits that too.
    internal virtual double ProductBytes(Sizing sizing, int width, ProductKind kind) => 0;

    internal virtual double PrepareBytes(Sizing sizing) => SummaryProbe<T>.Bytes(sizing, Size, 1);

    /// <summary>What a preparation takes if it has this much room. It may call <see cref="Summarize"/>.</summary>
    internal virtual double PrepareBytesWithin(Sizing sizing, double room) => Summarize() is null
        ? SummaryProbe<T>.Bytes(sizing, Size, SummaryProbe<T>.WidthWithin(sizing, Size, room))
        : 0;

    internal virtual MatrixSummary Prepare(Backend<T> backend) => Summarize() ?? SummaryProbe<T>.Run(backend, this);

    internal virtual void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result)
    {
        Check.Product(Size, Size, block, result);
        if (backend.Executor.ShouldAbandon())
            return;

        // The user's code may keep what a built-in product gives it, so none may be cut short.
        using Interruption.Suspension whole = backend.Executor.Interruption.Suspend();
        Backend<T>? outer = BuiltInOperator<T>.Host;
        BuiltInOperator<T>.Host = backend;
        try
        {
            Multiply(new(ref *block.Data, block.Rows, block.Columns), new(ref *result.Data, result.Rows, result.Columns));
        }
        finally
        {
            BuiltInOperator<T>.Host = outer;
        }
    }

    internal virtual void ApplyRoughly(Backend<T> backend, MatrixView<T> block, MatrixView<T> result) => Apply(backend, block, result);

    internal virtual SortedSample<T> SortSampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> room) => default;

    internal virtual void ApplySampled(Backend<T> backend, RowSample<T> sample, MatrixView<T> result) =>
        throw new NotSupportedException($"The rows of {Traits.Name} cannot be sampled.");

    internal virtual StoredMatrix<T> Materialize(Backend<T> backend)
    {
        HoldDenseCopy(backend.Arena);
        RowMajorMatrix<T> matrix = RowMajorMatrix<T>.Allocate(Size, Size, out MatrixSpan<T> entries);
        int width = Math.Min(Size, 32);
        using Arena.Scope scope = backend.Arena.Open();
        MatrixView<T> units = backend.Arena.Matrix<T>(Size, width), columns = backend.Arena.Matrix<T>(Size, width);
        for (int first = 0; first < Size; first += width)
        {
            SummaryProbe<T>.UnitColumns(backend.Executor, units, first, 1);
            Apply(backend, units, columns);

            // Only the lower triangle is taken, and mirrored, so that the result is symmetric to the bit.
            for (int row = first; row < Size; row++)
            {
                for (int column = first; column <= Math.Min(row, first + width - 1); column++)
                    entries[row, column] = entries[column, row] = columns[row, column - first];
            }
        }

        return matrix;
    }

    private protected void HoldDenseCopy(Arena arena) => arena.Hold(
        (double)Size * Size * sizeof(T),
        $"Writing out {Traits.Name} as a {Size} x {Size} matrix",
        "Factor the operator itself instead.",
        ErrorCause.DenseMatrixMemory);

    /// <summary>
    /// Describes the matrix as it is now; it is called once per solve. The default, <see langword="null"/>, has the
    /// solver find out from a few products: exactly up to 512 vertices, and as an estimate beyond.
    /// </summary>
    protected virtual MatrixSummary? Summarize() => null;
}
