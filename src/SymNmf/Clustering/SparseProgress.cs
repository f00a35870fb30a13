using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf.Clustering;

/// <summary>Shows an observer the sparse factor, with a row for every item.</summary>
/// <param name="executor">Its account refuses a copy that would pass the memory limit.</param>
/// <param name="current">The factor of the running iteration.</param>
/// <param name="earlier">That of an earlier run, if it is better.</param>
/// <param name="copies">Which items share a row, if any do.</param>
internal sealed class SparseProgress<T>(
    Executor executor, SparseFactor<T> current, CsrMatrix<T>? earlier, Copies? copies)
    : ISparseProgress where T : unmanaged, IFloatingPointIeee754<T>
{
    public object CopyBest() => Copy(isBest: true);

    public object WriteOut(bool isBest, out int rows, out int columns)
    {
        CsrMatrix<T> sparse = Copy(isBest);
        (rows, columns) = (sparse.Rows, sparse.Columns);
        return TableRows<T>.DenseValues(executor.Arena, sparse);
    }

    private CsrMatrix<T> Copy(bool isBest)
    {
        CsrMatrix<T> distinct = (isBest ? earlier : null) ?? current.ToMatrix(executor);
        return copies?.ExpandFactor(executor.Arena, distinct) ?? distinct;
    }
}
