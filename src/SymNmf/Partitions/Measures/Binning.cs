using SymNmf.Operators;

namespace SymNmf.Partitions;

/// <summary>Sums a matrix over a grid of bins: in one pass over the entries if it is sparse, and otherwise by products with the bins' indicators.</summary>
internal sealed class Binning<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int bins;
    private readonly int[] binOf;
    private readonly int[] order;
    private readonly int[] binStarts;
    private readonly int[] clusterStarts;
    private readonly double[] cells;

    [MethodImpl(Jit.Hot)]
    public Binning(ReadOnlySpan<int> labels, int[] sizes, int bins)
    {
        int size = labels.Length;
        (this.bins, binOf, order, binStarts, clusterStarts, cells) = (bins, new int[size], new int[size], new int[bins + 1], new int[sizes.Length + 1], new double[bins * bins]);
        for (int cluster = 0; cluster < sizes.Length; cluster++)
            clusterStarts[cluster + 1] = clusterStarts[cluster] + sizes[cluster];
        for (int bin = 1; bin <= bins; bin++)
            binStarts[bin] = (int)(((long)bin * size + bins - 1) / bins);
        int[] places = [.. clusterStarts];
        for (int vertex = 0; vertex < size; vertex++)
        {
            int place = places[labels[vertex] < 0 ? sizes.Length : labels[vertex]]++;
            (order[place], binOf[vertex]) = (vertex, (int)((long)place * bins / size));
        }
    }

    public ClusterGrid Average(GroupProducts<T> products)
    {
        if (products.Graph is SparseOperator<T> sparse)
        {
            sparse.With(new EntryPass(this, products.Computation));
        }
        else
        {
            products.Multiply(binOf, bins, (first, sums) => products.Computation.ForTasks(bins, 8.0 * sums.Length, (in piece) => AddSums(first, sums, piece.Start)));
        }

        for (int row = 0; row < bins; row++)
        {
            for (int column = 0; column <= row; column++)
                cells[column * bins + row] = cells[row * bins + column] /= (double)Members(row).Length * Members(column).Length;
        }

        return new(new(cells, bins, bins), binStarts, clusterStarts);
    }

    private ReadOnlySpan<int> Members(int bin) => order.AsSpan(binStarts[bin]..binStarts[bin + 1]);

    private void AddEntries(Computation computation, CsrView<T> matrix) =>
        computation.ForTasks(bins, 16.0 * matrix.Entries, (in piece) => AddEntries(matrix, piece.Start));

    /// <summary>A normalised graph is scaled as it is read, since writing it out would copy it.</summary>
    [MethodImpl(Jit.Hot)]
    private unsafe void AddEntries(in CsrView<T> matrix, int bin)
    {
        Span<double> line = cells.AsSpan(bin * bins, bins);
        foreach (int vertex in Members(bin))
        {
            for (long entry = matrix.Start(vertex), end = matrix.Start(vertex + 1); entry < end; entry++)
            {
                int other = matrix.Indices[entry];
                T weight = matrix.Values == null ? T.One : matrix.Values[entry];
                if (matrix.Scales != null)
                    weight = other == vertex ? T.Zero : weight * (matrix.Scales[vertex] * matrix.Scales[other]);
                line[binOf[other]] += Precision<T>.ToDouble(weight);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddSums(int firstBin, MatrixView<T> sums, int bin)
    {
        Span<double> line = cells.AsSpan(bin * bins + firstBin, sums.Columns);
        foreach (int vertex in Members(bin))
        {
            for (int column = 0; column < line.Length; column++)
                line[column] += Precision<T>.ToDouble(sums[vertex, column]);
        }
    }

    private readonly struct EntryPass(Binning<T> binning, Computation computation) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view) => binning.AddEntries(computation, view);
    }
}
