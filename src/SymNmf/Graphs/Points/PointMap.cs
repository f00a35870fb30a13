using SymNmf.Clustering;

namespace SymNmf.Graphs;

/// <summary>
/// A linear change of coordinates: a scale for each column, or a projection that includes any scales.
/// </summary>
/// <param name="Scales">What each column is multiplied by, if there is no projection.</param>
/// <param name="Projection">d × m: a point becomes its product with this.</param>
internal sealed unsafe record PointMap<T>(double[]? Scales, RowMajorMatrix<double>? Projection)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Only dense points can be projected.</summary>
    public StoredMatrix<T> Apply(Job<T> job, StoredMatrix<T> points)
    {
        if (Projection is not { } projection)
            return TableRows<T>.Copy(job, points, null, Scales);
        Operators.Computation computation = job.Compute();
        job.Arena.Hold((double)points.Rows * projection.Columns * sizeof(T), "The points in the learnt metric");
        var result = RowMajorMatrix<T>.Allocate(points.Rows, projection.Columns, out MatrixSpan<T> entries);
        fixed (T* source = &((RowMajorMatrix<T>)points).Values.First, target = &entries.First)
        fixed (double* matrix = &projection.Values.First)
        {
            var table = new MatrixView<T>(source, points.Rows, points.Columns);
            var map = new MatrixView<double>(matrix, projection.Rows, projection.Columns);
            Tall<T>.Transform(job.Executor, table, map, new(target, points.Rows, projection.Columns));
        }

        GC.KeepAlive(points);
        GC.KeepAlive(projection);
        computation.ThrowIfCancelled();
        return result;
    }
}
