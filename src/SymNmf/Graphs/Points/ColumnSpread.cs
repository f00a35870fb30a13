using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>How widely each coordinate of points varies, and whether a few decide all distances.</summary>
internal static unsafe class ColumnSpread<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // These bound the work of the check.
    private const int SampledPoints = 2000;
    private const int SampledNeighbors = 5;

    /// <summary>The population standard deviation of each column.</summary>
    public static double[] Deviations(Job<T> job, StoredMatrix<T> points) => Moments(job, points).Deviations;

    /// <summary>The dense points that each hold over half of some column's variance, unless most do.</summary>
    [MethodImpl(Jit.Hot)]
    public static int[] Wild(Job<T> job, StoredMatrix<T> points)
    {
        if (points is not RowMajorMatrix<T> dense)
            return [];
        (double[] means, double[] limits) = Moments(job, points);
        foreach (ref double limit in limits.AsSpan())
            limit = limit > 0 ? limit * Math.Sqrt(points.Rows / 2.0) : double.PositiveInfinity;
        bool[] isWild = new bool[points.Rows];
        job.Compute().ForRows(points.Rows, 2.0 * points.Columns, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                ReadOnlySpan<T> values = dense.Row(row);
                bool passes = false;
                for (int column = 0; column < values.Length; column++)
                    passes |= Math.Abs(Precision<T>.ToDouble(values[column]) - means[column]) > limits[column];
                isWild[row] = passes;
            }
        });
        int[] wild = [.. Enumerable.Range(0, points.Rows).Where(row => isWild[row])];
        return 2 * wild.Length < points.Rows ? wild : [];
    }

    /// <summary>The points without the wild ones, of which one would otherwise set the scale of its column.</summary>
    public static StoredMatrix<T> Tame(Job<T> job, StoredMatrix<T> points) => Wild(job, points) is [_, ..] wild
        ? TableRows<T>.Copy(job.Compute(), points, [.. Enumerable.Range(0, points.Rows).Except(wild)])
        : points;

    private static (double[] Means, double[] Deviations) Moments(Job<T> job, StoredMatrix<T> points)
    {
        // Differences from the first point keep the squares from cancelling, and a common unit keeps them in range.
        int columns = points.Columns;
        job.Arena.Hold(40.0 * columns, "The spread of each column");
        double[] origin = new double[columns], totals = new double[2L * columns];
        for (int column = 0; points is RowMajorMatrix<T> && column < columns; column++)
            origin[column] = Precision<T>.ToDouble(points[0, column]);
        double unit = Unit(points);
        fixed (double* sums = totals)
        {
            job.Compute().ForRows(
                points.Rows, 2.0 * points.StoredBytes / points.Rows, (in piece) => Add(points, origin, unit, piece), 0,
                new(sums, 2 * columns));
        }

        double[] deviations = new double[columns];
        for (int column = 0; column < columns; column++)
        {
            double mean = totals[column] / points.Rows;
            deviations[column] = Math.Sqrt(Math.Max(totals[columns + column] / points.Rows - mean * mean, 0)) / unit;
            origin[column] += mean / unit;
        }

        return (origin, deviations);
    }

    /// <summary>
    /// The columns that are far wider than the median one and hold most of the variance. Groups that lie far apart
    /// along one axis look the same, so the columns must also decide which points are neighbours.
    /// </summary>
    public static int[] Dominant(Job<T> job, RowMajorMatrix<T> points, Tuning tuning)
    {
        RandomKey key = job.Key(RandomPurpose.Probe);
        StoredMatrix<T> sample = Tame(job, points.Rows <= SampledPoints
            ? points
            : TableRows<T>.Copy(job.Compute(), points, TableRows<T>.Sample(points.Rows, SampledPoints, key)));
        int[] wide = Outstanding(Deviations(job, sample), tuning.WideColumn);
        if (wide.Length == 0)
            return wide;

        // Among few points, a longer list would reach into other groups.
        int neighbors = Math.Clamp(sample.Rows / 20, 1, SampledNeighbors);
        NeighborTable table = NearestNeighbors.Find(
            job.Backend, sample, PointMetric.Euclidean, neighbors, NeighborSearch.Exact, 0, null, job.Token);
        double[] differences = new double[points.Columns];
        for (int point = 0; point < sample.Rows; point++)
        {
            ReadOnlySpan<T> own = TableRows<T>.Values(sample, point);
            foreach (Neighbor neighbor in table[point])
            {
                ReadOnlySpan<T> other = TableRows<T>.Values(sample, neighbor.Index);
                for (int column = 0; column < own.Length; column++)
                    differences[column] += Math.Abs(Precision<T>.ToDouble(own[column] - other[column]));
            }
        }

        return Outstanding(differences, tuning.Jump).Length > 0 ? wide : [];
    }

    private static int[] Outstanding(double[] spreads, double ratio)
    {
        double[] varying = [.. spreads.Where(static spread => spread > 0).Order()];
        if (varying.Length < 2)
            return [];
        double limit = ratio * varying[(varying.Length - 1) / 2], widest = varying[^1];
        double balance = varying.Sum(spread => (spread > limit ? 1 : -1) * (spread / widest) * (spread / widest));
        return balance > 0 ? [.. Enumerable.Range(0, spreads.Length).Where(column => spreads[column] > limit)] : [];
    }

    /// <summary>A power of two that brings the largest coordinate of the first points near 1.</summary>
    private static double Unit(StoredMatrix<T> points)
    {
        double largest = 0;
        for (int row = 0; row < Math.Min(points.Rows, 64); row++)
        {
            foreach (T value in TableRows<T>.Values(points, row))
                largest = Math.Max(largest, Math.Abs(Precision<T>.ToDouble(value)));
        }

        return largest > 1e-300 ? Math.ScaleB(1, -Math.ILogB(largest)) : 1;
    }

    [MethodImpl(Jit.Hot)]
    private static void Add(StoredMatrix<T> points, double[] origin, double unit, in Piece piece)
    {
        for (int row = piece.Start; row < piece.End; row++)
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(points, row);
            ReadOnlySpan<int> columns = TableRows<T>.Columns(points, row);
            for (int entry = 0; entry < Math.Max(values.Length, columns.Length); entry++)
            {
                int column = columns.IsEmpty ? entry : columns[entry];
                double value = values.IsEmpty ? 1 : Precision<T>.ToDouble(values[entry]);
                double difference = (value - origin[column]) * unit;
                piece.Totals[column] += difference;
                piece.Totals[origin.Length + column] += difference * difference;
            }
        }
    }
}
