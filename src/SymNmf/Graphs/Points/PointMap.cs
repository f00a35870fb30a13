using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// A linear change of coordinates: a scale for each column, or a projection that includes any scales, or neither.
/// </summary>
/// <param name="scales">What each column is multiplied by, or empty.</param>
/// <param name="projection">d × m: a point becomes its product with this. Only dense tables can be projected.</param>
internal sealed unsafe class PointMap(double[] scales, RowMajorMatrix<double>? projection = null) : VectorMap
{
    public double[] Scales => scales;

    public RowMajorMatrix<double>? Projection => projection;

    public override int? Columns => projection?.Rows ?? (scales.Length > 0 ? scales.Length : null);

    public override int Width => projection?.Columns ?? 0;

    /// <summary>The scales, followed by a d × m projection, which it overwrites.</summary>
    public PointMap Then(double[] next, int columns)
    {
        int width = next.Length / columns;
        for (int entry = 0; scales.Length > 0 && entry < next.Length; entry++)
            next[entry] *= scales[entry / width];
        return new([], new(next, columns, width));
    }

    public override StoredMatrix<T> Apply<T>(Job<T> job, StoredMatrix<T> table)
    {
        Computation computation = job.Compute();
        if (projection is null)
            return scales.Length == 0 ? table : TableRows<T>.Copy(computation, table, null, scales);
        job.Arena.Hold((double)table.Rows * projection.Columns * sizeof(T), "The points in the learnt metric");
        var result = RowMajorMatrix<T>.Allocate(table.Rows, projection.Columns, out MatrixSpan<T> entries);
        fixed (T* source = &((RowMajorMatrix<T>)table).Values.First, target = &entries.First)
        fixed (double* matrix = &projection.Values.First)
        {
            var points = new MatrixView<T>(source, table.Rows, table.Columns);
            var map = new MatrixView<double>(matrix, projection.Rows, projection.Columns);
            Tall<T>.Transform(job.Executor, points, map, new(target, table.Rows, projection.Columns));
        }

        GC.KeepAlive(table);
        GC.KeepAlive(projection);
        computation.ThrowIfCancelled();
        return result;
    }

    [MethodImpl(Jit.Hot)]
    public override Span<double> Place(ReadOnlySpan<int> columns, Span<double> values, Span<double> room)
    {
        for (int entry = 0; scales.Length > 0 && entry < values.Length; entry++)
            values[entry] *= scales[columns.IsEmpty ? entry : columns[entry]];
        if (projection is null)
            return values;
        room.Clear();
        fixed (double* target = room, matrix = &projection.Values.First)
        {
            nint width = projection.Columns;
            for (int entry = 0; entry < values.Length; entry++)
            {
                SmallVectors.AddScaled(
                    target, values[entry], matrix + (columns.IsEmpty ? entry : columns[entry]) * width, width);
            }
        }

        return room;
    }
}
