using CsCheck;

namespace SymNmf.Tests.Storage;

public sealed class DoubleLargeCsrTests : LargeCsrTests<double>;

public sealed class SingleLargeCsrTests : LargeCsrTests<float>;

/// <summary>A large matrix is checked by vector loops that run across its rows.</summary>
[Trait("Category", Machines.Simd)]
public abstract class LargeCsrTests<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Size = 6000;

    private static readonly (int[] Starts, int[] Columns, T[] Values) Graph = MakeGraph();

    // The first and last entries, where the vector loops have their ends, and any other.
    private static readonly Gen<int> Entries = Gen.OneOf(
        Gen.Int[0, 9], Gen.Int[Graph.Columns.Length - 10, Graph.Columns.Length - 1],
        Gen.Int[0, Graph.Columns.Length - 1]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_sound_matrix_is_sorted_and_symmetric(bool isWide)
    {
        RowOffsets starts = Starts(isWide);
        var matrix = new CsrMatrix<T>(Size, Size, starts, Graph.Columns, Graph.Values);

        Assert.True(Graph.Columns.Length > CsrStructure.FewestVectorEntries);
        Assert.True(matrix.IsSorted);
        Assert.True(MirrorHash.Cancels(matrix, 0));
        Assert.True(MirrorHash.Cancels(new CsrMatrix<T>(Size, Size, starts, Graph.Columns), -77));
    }

    [Fact]
    public void What_the_arrays_hold_past_the_last_row_is_ignored()
    {
        int[] starts = [.. Graph.Starts, -1], columns = [.. Graph.Columns, -1, Size, 3, 3];
        T[] values = [.. Graph.Values, T.NaN];
        var matrix = new CsrMatrix<T>(Size, Size, starts, columns, values);

        Assert.True(matrix.IsSorted);
        Assert.True(MirrorHash.Cancels(matrix, 5));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_changed_index_is_judged_as_its_row_alone_would_be(bool isWide) =>
        Gen.Select(Entries, Gen.Int[0, 5], Gen.Int[0, Size - 1]).Each(120, (entry, change, anyColumn) =>
        {
            RowOffsets starts = Starts(isWide);
            int[] columns = [.. Graph.Columns];
            (int before, int after) = (columns[Math.Max(entry - 1, 0)], columns[(entry + 1) % columns.Length]);
            columns[entry] = ((int[])[-1, Size, int.MinValue, before, after, anyColumn])[change];
            int row = RowOf(entry);
            int[] changed = columns[Graph.Starts[row]..Graph.Starts[row + 1]];

            if (changed.Any(column => column is < 0 or >= Size) || changed.Distinct().Count() < changed.Length)
            {
                var error = Assert.Throws<ArgumentException>(() => new CsrMatrix<T>(Size, Size, starts, columns));
                Assert.Matches($@"^(Row {row} has|Entry \({row},)", error.Message);
                return;
            }

            var matrix = new CsrMatrix<T>(Size, Size, starts, columns);
            Assert.Equal(changed.SequenceEqual(changed.Order()), matrix.IsSorted);
            Assert.Equal(columns[entry] == Graph.Columns[entry], MirrorHash.Cancels(matrix, 0));
        });

    [Fact]
    public void One_bit_off_the_diagonal_breaks_the_symmetry() =>
        Gen.Select(Entries, Gen.Bool, Gen.Long).Each(60, (entry, isSign, key) =>
        {
            T[] values = [.. Graph.Values];
            values[entry] = isSign ? -values[entry] : T.BitIncrement(values[entry]);
            var matrix = new CsrMatrix<T>(Size, Size, Graph.Starts, Graph.Columns, values);

            Assert.Equal(Graph.Columns[entry] == RowOf(entry), MirrorHash.Cancels(matrix, key));
        });

    [Fact]
    public void A_directed_ring_is_not_symmetric_though_its_degrees_balance()
    {
        const int Length = 1 << 18;
        int[] starts = [.. Enumerable.Range(0, Length + 1)];
        int[] next = [.. Enumerable.Range(1, Length).Select(vertex => vertex % Length)];

        Assert.False(MirrorHash.Cancels(new CsrMatrix<T>(Length, Length, starts, next), 0));
    }

    private static RowOffsets Starts(bool isWide) =>
        isWide ? Array.ConvertAll(Graph.Starts, start => (long)start) : (RowOffsets)Graph.Starts;

    private static int RowOf(int entry) => Array.FindLastIndex(Graph.Starts, start => start <= entry);

    /// <summary>It has empty rows at both ends and between, loops, and one row far longer than the rest.</summary>
    private static (int[], int[], T[]) MakeGraph()
    {
        var random = new Random(1);
        SortedDictionary<int, T>[] rows = [.. Enumerable.Range(0, Size).Select(_ => new SortedDictionary<int, T>())];
        for (int edge = 0; edge < 120_000; edge++)
        {
            int row = edge % 20 == 0 ? 4000 : random.Next(2, Size - 2);
            int column = edge % 50 == 1 ? row : random.Next(2, Size - 2);
            if (row % 7 != 0 && column % 7 != 0)
                rows[row][column] = rows[column][row] = T.CreateTruncating(0.5 + random.NextDouble());
        }

        int[] starts = new int[Size + 1];
        for (int row = 0; row < Size; row++)
            starts[row + 1] = starts[row] + rows[row].Count;
        return (starts, [.. rows.SelectMany(row => row.Keys)], [.. rows.SelectMany(row => row.Values)]);
    }
}
