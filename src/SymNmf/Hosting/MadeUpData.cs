namespace SymNmf.Hosting;

/// <summary>
/// Small inputs with planted groups: item i belongs to group i mod k. Each is filled when first asked for, and wrapped
/// anew each time, since wrapping is part of a host's first call. Tables begin with the troubles of real ones, so
/// that the code which mends those is compiled too: exact copies, near copies, and a small island.
/// </summary>
internal sealed class MadeUpData<T>(int groups) where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int FlatDimensions = 3;
    private const int DeepDimensions = 37;
    private const int TermsPerGroup = 40;

    // The rows at which each trouble ends.
    private const int ExactEnd = 5, NearEnd = 25, IslandEnd = 29;

    // Odd, so that the kernels' tails run too, and large enough that a dense matrix is sketched.
    private readonly int size = Math.Clamp(24 * groups, 200, 520) | 1;

    private Rows? graph;
    private Rows? counts;
    private T[]? full;
    private T[]? packed;
    private T[]? flat;
    private T[]? deep;

    public SymmetricOperator<T> Graph(bool isWeighted)
    {
        graph ??= Rows.Of(size, size, Link);
        return isWeighted
            ? SparseSymmetric.FromCsr<T>(graph.Starts, graph.Columns, graph.Values)
            : SparseSymmetric.FromPattern<T>(graph.Starts, graph.Columns);
    }

    public SymmetricOperator<T> Dense(SymmetricStorage storage) => storage == SymmetricStorage.Full
        ? DenseSymmetric.FromValues(full ??= Table(size, Affinity), size)
        : DenseSymmetric.FromValues<T>(packed ??= Table(size, Affinity, isLower: true), size, storage);

    public RowMajorMatrix<T> Points(bool isFlat) => isFlat
        ? new(flat ??= Table(FlatDimensions, Coordinate), size, FlatDimensions)
        : new(deep ??= Table(DeepDimensions, Coordinate), size, DeepDimensions);

    public CsrMatrix<T> Counts()
    {
        int terms = TermsPerGroup * Math.Max(groups, 4);
        counts ??= Rows.Of(size, terms, Count);
        return new(size, terms, counts.Starts, counts.Columns, counts.Values);
    }

    /// <summary>A number in [0, 1) that depends on the pair but not on its order.</summary>
    private static double Noise(int first, int second)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong bits = ((ulong)Math.Max(first, second) << 32 | (uint)(Math.Min(first, second) + 1)) * Golden;
        bits = (bits ^ (bits >> 32)) * Golden;
        return (bits >> 11) / (double)(1L << 53);
    }

    private bool AreTogether(int first, int second) => first % groups == second % groups;

    private double Link(int row, int column)
    {
        double chance = (AreTogether(row, column) ? 10.0 * groups : 2.0) / size, noise = Noise(row, column);
        return row != column && noise < chance ? 1 + noise / chance : 0;
    }

    private double Affinity(int row, int column) =>
        row == column ? 0 : Noise(row, column) + (AreTogether(row, column) ? 1 : 0);

    private double Coordinate(int row, int column) => row switch
    {
        < NearEnd => Coordinate(IslandEnd, column) + (row < ExactEnd ? 0 : 1e-5 * Noise(row, size + column)),
        < IslandEnd => 20 + Noise(row, size + column),
        _ => Noise(row, size + column) + 2 * Noise(row % groups, 2 * size + column),
    };

    private double Count(int row, int term) => row switch
    {
        < NearEnd => Count(IslandEnd, term) * (row < ExactEnd ? 1 : 1 + 0.1 * Noise(row, size + term)),
        < IslandEnd => term < 2 ? 1 + (row >> term & 1) : 0,
        _ => term >= 2 && Noise(row, size + term) < (AreTogether(row, term) ? 0.3 : 0.03) ? 1 + (row + term) % 3 : 0,
    };

    private T[] Table(int columns, Func<int, int, double> entry, bool isLower = false)
    {
        var values = new T[isLower ? size * (size + 1) / 2 : size * columns];
        for (int row = 0, index = 0; row < size; row++)
        {
            for (int column = 0; column < (isLower ? row + 1 : columns); column++)
                values[index++] = T.CreateTruncating(entry(row, column));
        }

        return values;
    }

    private sealed record Rows(int[] Starts, int[] Columns, T[] Values)
    {
        public static Rows Of(int rows, int columns, Func<int, int, double> entry)
        {
            int[] starts = new int[rows + 1], indices = new int[rows * columns];
            var values = new T[indices.Length];
            int count = 0;
            for (int row = 0; row < rows; starts[++row] = count)
            {
                for (int column = 0; column < columns; column++)
                {
                    if (entry(row, column) is > 0 and double value)
                        (indices[count], values[count++]) = (column, T.CreateTruncating(value));
                }
            }

            return new(starts, indices[..count], values[..count]);
        }
    }
}
