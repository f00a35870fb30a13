using SymNmf.Factorization;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Analysis;

/// <summary>
/// Single rows of XH, for a sparse matrix and a sparse factor; with copies, of QXQᵀ · QH. It lives in the caller's
/// scope of the arena.
/// </summary>
internal readonly unsafe struct SparseTies<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int EntriesAhead = 12;

    private readonly CsrView<T> x;
    private readonly Copies? copies;

    // H of the distinct items, with the scales of X folded in, so that an edge gathers one cache line.
    private readonly SparseFactor<T> rows;

    [MethodImpl(Jit.Hot)]
    public SparseTies(Arena arena, in CsrView<T> x, CsrMatrix<T> factor, Copies? copies)
    {
        int width = 1;
        for (int item = 0; item < factor.Rows; item++)
            width = Math.Max(width, factor.RowColumns(item).Length);
        (this.x, this.copies, rows) = (x, copies, new(arena, x.Rows, factor.Columns, width, x.Scales));
        for (int row = 0; row < x.Rows; row++)
        {
            ReadOnlySpan<int> columns = factor.RowColumns(copies?.Firsts[row] ?? row);
            ReadOnlySpan<T> values = factor.RowValues(copies?.Firsts[row] ?? row);
            T scale = Precision<T>.From(Scale(row) * Math.Sqrt(copies?.Counts[row] ?? 1));
            for (int place = 0; place < width; place++)
                rows.Row(row)[place] = SparseFactor<T>.Entry.Unused(place);
            for (int place = 0; place < columns.Length; place++)
                rows.Row(row)[place] = new(columns[place], scale * values[place]);
        }
    }

    /// <summary>One entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int item, int column)
    {
        int row = copies?.DistinctOf[item] ?? item;
        double sum = 0;
        for (long entry = x.Start(row), end = x.Start(row + 1); entry < end; entry++)
        {
            SparseFactor<T>.Entry* other = Gather(row, entry, out double weight);
            for (int place = 0; place < rows.Width; place++)
                sum += weight * Precision<T>.ToDouble(other[place].Value) * (other[place].Column == column ? 1 : 0);
        }

        return sum * Factor(row);
    }

    /// <summary>Fills the tally with a row, by column, and returns what its sums are to be multiplied by.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(int item, ref Tally tally)
    {
        int row = copies?.DistinctOf[item] ?? item;
        long start = x.Start(row), end = x.Start(row + 1);
        tally.Begin(Math.Min(rows.Columns, (end - start) * rows.Width));
        for (long entry = start; entry < end; entry++)
        {
            SparseFactor<T>.Entry* other = Gather(row, entry, out double weight);
            for (int place = 0; place < rows.Width && other[place].Column >= 0; place++)
                tally.Add(other[place].Column, weight * Precision<T>.ToDouble(other[place].Value));
        }

        return Factor(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SparseFactor<T>.Entry* Gather(int row, long entry, out double weight)
    {
        Prefetch.ToFirstLevel(rows.Row(x.Indices[Math.Min(entry + EntriesAhead, x.Entries - 1)]));
        int other = x.Indices[entry];
        weight = other == x.SkippedColumn(row) ? 0 : x.Values == null ? 1 : Precision<T>.ToDouble(x.Values[entry]);
        return rows.Row(other);
    }

    private double Factor(int row) => Scale(row) / Math.Sqrt(copies?.Counts[row] ?? 1);

    private double Scale(int row) => x.Scales == null ? 1 : Precision<T>.ToDouble(x.Scales[row]);
}
