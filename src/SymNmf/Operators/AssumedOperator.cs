using SymNmf.Backends;

namespace SymNmf.Operators;

/// <summary>Stands in for a matrix that is yet to come, to size a workspace: a dense one, or a usual graph.</summary>
internal sealed unsafe class AssumedOperator<T>(int size, bool isDense) : BuiltInOperator<T>(size)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int SparseEntriesPerRow = 32;

    internal override OperatorTraits Traits => isDense
        ? new("a dense matrix", Size, (long)Math.Min(0.5 * Size * Size * sizeof(T), 4e18), CanSample: true)
        : new("a sparse matrix", SparseEntriesPerRow, SparseEntries * sizeof(int), CanSample: true);

    private long SparseEntries => (long)Size * SparseEntriesPerRow;

    internal override double ProductBytes(Sizing sizing, int width, ProductKind kind) => isDense
        ? DenseOperator<T>.Bytes(sizing, Size, width, kind)
        : PinnedCsr<T>.Bytes(sizing, Size, Size, SparseEntries, isScaled: true, width, kind);

    internal override MatrixSummary Prepare(Backend<T> backend) => throw new NotSupportedException();

    internal override void Apply(Backend<T> backend, MatrixView<T> block, MatrixView<T> result) =>
        throw new NotSupportedException();
}
