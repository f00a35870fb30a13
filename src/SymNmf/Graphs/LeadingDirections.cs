using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>The leading right singular directions of a table, in no particular order, by the range finder.</summary>
internal static class LeadingDirections<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int PowerSteps = 3;

    /// <summary>
    /// The basis Q, and as its product the table's coordinates in it, in the caller's scope of the arena.
    /// </summary>
    public static RangeBasis<T> Find(Job<T> job, StoredMatrix<T> table, int count)
    {
        Computation computation = job.Compute();
        if (table is CsrMatrix<T> sparse)
            job.Arena.Hold(sparse.TransposeBytes, "The transpose of the table");
        var rows = new RectangularOperator<T>(table);
        var range = new RangeBasis<T>
        {
            Basis = job.Arena.Matrix<T>(table.Columns, count),
            Product = job.Arena.Matrix<T>(table.Rows, count),
        };
        RandomKey key = job.Key(RandomPurpose.RangeFinder);
        range.Find(job.Backend, rows.Transposed, rows, PowerSteps, PowerRule.Gain, 0, key);
        computation.ThrowIfCancelled();
        return range;
    }
}
