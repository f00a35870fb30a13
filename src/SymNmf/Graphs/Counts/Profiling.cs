using SymNmf.Factorization;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Places well-filled counts, such as those of single cells: ln(1 + count) at equal depth, in the principal directions
/// of the columns that vary most. A row of zeros stays zero, and so is like no other.
/// </summary>
/// <param name="depth">The total that each row is scaled to.</param>
/// <param name="projection">d × m, with zeros for the columns that were dropped.</param>
/// <param name="centre">What is taken away after the projection: much of the mean row.</param>
internal sealed unsafe class Profiling(double depth, RowMajorMatrix<double> projection, double[] centre) : VectorMap
{
    // This bounds the work: the rows that are learnt from.
    private const int Sampled = 20_000;

    public double Depth => depth;

    public RowMajorMatrix<double> Projection => projection;

    public double[] Centre => centre;

    public override int? Columns => projection.Rows;

    public override int Width => centre.Length;

    public static Profiling Learn<T>(Job<T> job, CsrMatrix<T> counts, Tuning tuning)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] rows = [.. Enumerable.Range(0, counts.Rows).Where(row => Total(counts, row) > 0)];
        if (rows.Length == 0)
            throw new ArgumentException("Every row is empty, so there is nothing to cluster by.");
        RandomKey key = job.Key(RandomPurpose.Sampling);
        int[] sample = TableRows<T>.Sample(rows.Length, Math.Min(rows.Length, Sampled), key);
        rows = Array.ConvertAll(sample, place => rows[place]);
        double[] totals = Array.ConvertAll(rows, row => Total(counts, row));

        // Shares that sum to 1 have lost their depth, and get one at which a typical entry is still over 1.
        double entries = rows.Average(row => counts.RowColumns(row).Length);
        double depth = Math.Max(totals.Order().ElementAt(totals.Length / 2), entries);
        job.Arena.Hold(24.0 * counts.Columns, "The spread of each column");
        (double[] means, double[] variances) = (new double[counts.Columns], new double[counts.Columns]);
        CsrMatrix<T> logs = Logs(job, counts, rows, totals, depth);
        Moments(logs, means, variances);
        int[] kept = [.. Enumerable.Range(0, counts.Columns).Where(column => means[column] > 0)
            .OrderByDescending(column => variances[column]).Take(tuning.ProfileColumns).Order()];
        double[] scales = Array.ConvertAll(
            kept, column => Math.Min(tuning.ProfileDeviation / Math.Sqrt(Math.Max(variances[column], 0)), 1));

        // The counts stay sparse, so the mean takes one of the directions, and is taken away afterwards.
        int width = Math.Min(Math.Min(tuning.PrincipalDimensions, Math.Max(rows.Length / 4, 2)) + 1, rows.Length);
        width = Math.Min(width, kept.Length);
        job.Arena.Hold(8.0 * counts.Columns * width, "The principal directions");
        var projection = RowMajorMatrix<double>.Allocate(counts.Columns, width, out MatrixSpan<double> map);
        double[] centre = new double[width];
        using Arena.Scope scope = job.Arena.Open();
        RangeBasis<T> range = width < kept.Length
            ? LeadingDirections<T>.Find(job, Keep(job, logs, kept, scales), width)
            : default;
        for (int place = 0; place < kept.Length; place++)
        {
            for (int direction = 0; direction < width; direction++)
            {
                double weight = width < kept.Length ? Precision<T>.ToDouble(range.Basis[place, direction])
                    : place == direction ? 1
                    : 0;
                map[kept[place], direction] = weight *= scales[place];
                centre[direction] += weight * means[kept[place]];
            }
        }

        double squares = centre.Sum(value => value * value), variance = width < kept.Length
            ? Squares(range.Product) / rows.Length - squares
            : kept.Zip(scales, (column, scale) => variances[column] * scale * scale).Sum();
        double share = Centring.Share(squares, variance);
        return new(depth, projection, Array.ConvertAll(centre, value => share * value));
    }

    public override StoredMatrix<T> Apply<T>(Job<T> job, StoredMatrix<T> table)
    {
        CsrMatrix<T> counts = TermWeighting.Compress(job, table);
        job.Arena.Hold((double)counts.Rows * Width * sizeof(T), "The principal coordinates");
        var placed = new LargeArray<T>((long)counts.Rows * Width);
        double work = Width * (1.0 + counts.ColumnIndices.Length / counts.Rows);
        job.Compute().ForRows(counts.Rows, work, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            var room = new Span<double>(piece.Scratch, Width);
            for (int row = piece.Start; row < piece.End; row++)
            {
                Project(counts.RowColumns(row), counts.RowValues(row), Total(counts, row), room);
                for (int direction = 0; direction < Width; direction++)
                    placed[(long)row * Width + direction] = Precision<T>.From(room[direction]);
            }
        }, 8L * Width);
        return new RowMajorMatrix<T>(placed, counts.Rows, Width);
    }

    public override Span<double> Place(ReadOnlySpan<int> columns, Span<double> values, Span<double> room)
    {
        Project<double>(columns, values, Sum<double>(values), room);
        return room;
    }

    [MethodImpl(Jit.Hot)]
    private static double Squares<T>(MatrixView<T> matrix) where T : unmanaged, IFloatingPointIeee754<T>
    {
        double squares = 0;
        for (long entry = 0; entry < matrix.Length; entry++)
            squares += Precision<T>.ToDouble(matrix.Data[entry] * matrix.Data[entry]);
        return squares;
    }

    private static double Total<T>(CsrMatrix<T> counts, int row) where T : unmanaged, IFloatingPointIeee754<T> =>
        counts.IsPattern ? counts.RowColumns(row).Length : Sum(counts.RowValues(row));

    [MethodImpl(Jit.Hot)]
    private static double Sum<T>(ReadOnlySpan<T> values) where T : unmanaged, IFloatingPointIeee754<T>
    {
        double total = 0;
        foreach (T value in values)
            total += Precision<T>.ToDouble(value);
        return Math.Min(total, double.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Log<T>(ReadOnlySpan<T> values, int entry, double total, double depth)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Math.Log(1 + (values.IsEmpty ? 1 : Precision<T>.ToDouble(values[entry])) / total * depth);

    private static CsrMatrix<T> Logs<T>(Job<T> job, CsrMatrix<T> counts, int[] rows, double[] totals, double depth)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var logs = new SparseRows<T>(rows.Length, counts.Columns);
        double work = 8.0 * counts.ColumnIndices.Length / counts.Rows;
        logs.Fill(job.Compute(), work, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
        {
            ReadOnlySpan<int> stored = counts.RowColumns(rows[row]);
            ReadOnlySpan<T> values = counts.RowValues(rows[row]);
            for (int entry = 0; columns != null && entry < stored.Length; entry++)
            {
                columns[entry] = stored[entry];
                entries[entry] = Precision<T>.From(Log(values, entry, totals[row], depth));
            }

            return stored.Length;
        });
        return logs.ToMatrix();
    }

    [MethodImpl(Jit.Hot)]
    private static void Moments<T>(CsrMatrix<T> logs, double[] means, double[] variances)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double share = 1.0 / logs.Rows;
        for (int row = 0; row < logs.Rows; row++)
        {
            ReadOnlySpan<int> columns = logs.RowColumns(row);
            ReadOnlySpan<T> values = logs.RowValues(row);
            for (int entry = 0; entry < columns.Length; entry++)
            {
                double value = Precision<T>.ToDouble(values[entry]);
                means[columns[entry]] += share * value;
                variances[columns[entry]] += share * value * value;
            }
        }

        for (int column = 0; column < means.Length; column++)
            variances[column] -= means[column] * means[column];
    }

    private static CsrMatrix<T> Keep<T>(Job<T> job, CsrMatrix<T> logs, int[] kept, double[] scales)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] successors = new int[logs.Columns];
        for (int place = 0; place < kept.Length; place++)
            successors[kept[place]] = place + 1;
        var result = new SparseRows<T>(logs.Rows, kept.Length);
        double work = (double)logs.ColumnIndices.Length / logs.Rows;
        result.Fill(job.Compute(), work, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
        {
            ReadOnlySpan<int> stored = logs.RowColumns(row);
            ReadOnlySpan<T> values = logs.RowValues(row);
            int count = 0;
            for (int entry = 0; entry < stored.Length; entry++)
            {
                if (successors[stored[entry]] - 1 is not (>= 0 and int place))
                    continue;
                T value = values[entry] * Precision<T>.From(scales[place]);
                SparseRows<T>.Append(columns, entries, ref count, place, value);
            }

            return count;
        });
        return result.ToMatrix();
    }

    [MethodImpl(Jit.Hot)]
    private void Project<T>(ReadOnlySpan<int> columns, ReadOnlySpan<T> values, double total, Span<double> room)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        room.Clear();
        if (total == 0)
            return;
        fixed (double* target = room, matrix = &projection.Values.First, mean = centre)
        {
            SmallVectors.AddScaled(target, -1, mean, Width);
            for (int entry = 0; entry < columns.Length; entry++)
            {
                double* weights = matrix + (long)columns[entry] * Width;
                if (new ReadOnlySpan<long>(weights, Width).ContainsAnyExcept(0))
                    SmallVectors.AddScaled(target, Log(values, entry, total, depth), weights, Width);
            }
        }
    }
}
