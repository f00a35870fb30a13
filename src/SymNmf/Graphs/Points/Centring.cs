using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Scales an embedding to unit length, and shortens a long mean. What every item shares would otherwise make all
/// cosines alike. A zero row stays zero, and so is like no other.
/// </summary>
/// <param name="centre">What is taken away.</param>
internal sealed unsafe class Centring(double[] centre) : VectorMap
{
    // These bound the work: the rows whose mean is taken, and the longest row that is worked out on the stack.
    private const int Sampled = 10_000;
    private const int LongestComputed = 16_384;

    public double[] Centre => centre;

    public override int? Columns => centre.Length;

    public override int Width => centre.Length;

    public static Centring Learn<T>(Job<T> job, StoredMatrix<T> table) where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] rows = TableRows<T>.Sample(table.Rows, Math.Min(table.Rows, Sampled), job.Key(RandomPurpose.Sampling));
        double[] mean = new double[table.Columns];
        T[] origin = new T[table.Columns];
        fixed (double* sums = mean)
        {
            job.Compute().ForRows(rows.Length, 4.0 * table.Columns, [MethodImpl(Jit.Hot)] (in piece) =>
            {
                T* sum = (T*)piece.Scratch, unit = sum + origin.Length;
                new Span<T>(sum, origin.Length).Clear();
                for (int place = piece.Start; place < piece.End; place++)
                {
                    TableRows<T>.Read(table, rows[place], new(unit, origin.Length));
                    Shift(new(unit, origin.Length), origin);
                    TableRows<T>.AddScaled(sum, 1.0 / rows.Length, unit, origin.Length);
                }

                for (int column = 0; column < origin.Length; column++)
                    piece.Totals[column] += Precision<T>.ToDouble(sum[column]);
            }, 2L * table.Columns * sizeof(T), new(sums, table.Columns));
        }

        double squares = mean.Sum(value => value * value), share = Share(squares, 1 - squares);
        return new(Array.ConvertAll(mean, value => share * value));
    }

    /// <summary>
    /// The share of a mean of this squared length to take from rows of this variance. It leaves one as long as their
    /// spread, since with none a group that lies at the mean would have no direction.
    /// </summary>
    public static double Share(double squares, double variance) =>
        squares > 0 ? Math.Max(1 - Math.Sqrt(Math.Max(variance / squares, 1e-4)), 0) : 0;

    public override StoredMatrix<T> Apply<T>(Job<T> job, StoredMatrix<T> table)
    {
        T[] mean = Array.ConvertAll(centre, Precision<T>.From);
        var placed = new ComputedRows<T>(table.Rows, table.Columns, table.StoredBytes, (row, target) =>
        {
            TableRows<T>.Read(table, row, target);
            Shift(target, mean);
        });

        // Rows in a narrow form stay in it. For others a copy is quicker to search.
        return table is ComputedRows<T> { Columns: <= LongestComputed }
            ? placed
            : TableRows<T>.Copy(job.Compute(), placed, null);
    }

    public override Span<double> Place(ReadOnlySpan<int> columns, Span<double> values, Span<double> room)
    {
        room.Clear();
        if (columns.IsEmpty)
            values.CopyTo(room);
        for (int entry = 0; entry < columns.Length; entry++)
            room[columns[entry]] = values[entry];
        Shift<double>(room, centre);
        return room;
    }

    [MethodImpl(Jit.Hot)]
    private static void Shift<T>(Span<T> row, ReadOnlySpan<T> mean) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Vector<T> lanes = default;
        int whole = row.Length - row.Length % Vector<T>.Count;
        for (int column = 0; column < whole; column += Vector<T>.Count)
            lanes += new Vector<T>(row[column..]) * new Vector<T>(row[column..]);
        T squares = Vector.Sum(lanes);
        foreach (T value in row[whole..])
            squares += value * value;

        // Squares near either end of the range are summed again, from values that are brought near 1.
        if (Precision<T>.ToDouble(squares) is not (> 1e-30 and < 1e30))
        {
            double careful = Neighbors.PointScales<T>.InverseLength(row);
            for (int column = 0; careful > 0 && column < row.Length; column++)
                row[column] = Precision<T>.From(Precision<T>.ToDouble(row[column]) * careful) - mean[column];
            return;
        }

        T scale = T.One / T.Sqrt(squares);
        for (int column = 0; column < whole; column += Vector<T>.Count)
            (new Vector<T>(row[column..]) * scale - new Vector<T>(mean[column..])).CopyTo(row[column..]);
        for (int column = whole; column < row.Length; column++)
            row[column] = row[column] * scale - mean[column];
    }
}
