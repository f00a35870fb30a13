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
        // Writing out a normalised graph copies it, so the very largest go by products too.
        OperatorTraits traits = products.Graph.Traits;
        double entries = traits.EntriesPerRow * order.Length;
        if (products.Graph is SparseOperator<T> sparse && (!sparse.IsNormalized || 12 * entries < MemoryLimit.Bytes / 8.0))
        {
            var stored = (CsrMatrix<T>)sparse.Materialize(products.Backend);
            products.Computation.ForTasks(bins, 16 * entries, (in piece) => AddEntries(stored, piece.Start));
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

    [MethodImpl(Jit.Hot)]
    private void AddEntries(CsrMatrix<T> matrix, int bin)
    {
        Span<double> line = cells.AsSpan(bin * bins, bins);
        foreach (int vertex in Members(bin))
        {
            ReadOnlySpan<int> columns = matrix.RowColumns(vertex);
            ReadOnlySpan<T> values = matrix.RowValues(vertex);
            for (int entry = 0; entry < columns.Length; entry++)
                line[binOf[columns[entry]]] += values.IsEmpty ? 1 : Precision<T>.ToDouble(values[entry]);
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
}
