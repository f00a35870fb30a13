using System.Runtime.InteropServices;
using SymNmf.Operators;

namespace SymNmf.Neighbors;

/// <summary>Finds the <see cref="PointSet.Scale"/> of every point.</summary>
internal static unsafe class PointScales<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    public static double* Find(SearchRun run, StoredMatrix<T> points, bool isCosine)
    {
        double* scales = run.Arena.Allocate<double>(points.Rows);
        var sparse = points as CsrMatrix<T>;
        double entriesPerRow = sparse is null ? points.Columns : (double)sparse.ColumnIndices.Length / points.Rows;
        run.Computation.ForRows(points.Rows, 16 * entriesPerRow, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                if (sparse is { IsPattern: true })
                {
                    int ones = sparse.RowColumns(row).Length;
                    scales[row] = ones == 0 ? 0 : isCosine ? 1 / Math.Sqrt(ones) : 1;
                    continue;
                }

                ReadOnlySpan<T> values = TableRows<T>.Values(points, row);
                scales[row] = isCosine ? InverseLength(values) : Largest(values);
            }
        });
        if (!isCosine)
        {
            var all = new Span<double>(scales, points.Rows);
            all.Fill(UnitScale(PointScales<double>.Largest(all)));
        }

        return scales;
    }

    /// <summary>1/‖x‖, free of overflow and underflow, or 0 for a zero vector.</summary>
    [MethodImpl(Jit.Hot)]
    public static double InverseLength(ReadOnlySpan<T> values)
    {
        double largest = Largest(values), squares = 0;
        if (largest == 0)
            return 0;
        double scale = UnitScale(largest);
        foreach (T value in values)
            squares += Precision<T>.ToDouble(value) * scale * (Precision<T>.ToDouble(value) * scale);
        return Math.Min(scale / Math.Sqrt(squares), double.MaxValue);
    }

    [MethodImpl(Jit.Hot)]
    private static double Largest(ReadOnlySpan<T> values)
    {
        ReadOnlySpan<Vector<T>> vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        Vector<T> lanes = default;
        foreach (Vector<T> vector in vectors)
            lanes = Vector.MaxNative(lanes, Vector.Abs(vector));
        double largest = 0;
        for (int lane = 0; vectors.Length > 0 && lane < Vector<T>.Count; lane++)
            largest = double.MaxNative(largest, Precision<T>.ToDouble(lanes[lane]));
        foreach (T value in values[(vectors.Length * Vector<T>.Count)..])
            largest = double.MaxNative(largest, Math.Abs(Precision<T>.ToDouble(value)));
        return largest;
    }

    // A power of two, so that scaling is exact and keeps ties.
    private static double UnitScale(double largest) => Math.ScaleB(1, -Math.Clamp(Math.ILogB(largest), -1020, 1020));
}
