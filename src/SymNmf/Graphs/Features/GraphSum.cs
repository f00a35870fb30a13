using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Adds the features' graph to the links, at a given share of the total weight.</summary>
internal static unsafe class GraphSum<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Every vertex has about as many neighbours by features, so a plain sum would decide hubs by their links alone
    /// and leaves by their features alone. The features' edges are therefore scaled at both ends by √((d + mean d)/f),
    /// for degrees d by links and f by features. The mean leaves a weight to vertices with no links.
    /// Rows must ascend. The diagonal is dropped, and the mean degree of the sum is 1.
    /// </summary>
    public static CsrMatrix<T> Of(Job<T> job, CsrMatrix<T> links, CsrMatrix<T> features, double share)
    {
        int size = links.Rows;
        job.Arena.Hold(24.0 * size, "The degrees");
        double[] degrees = Degrees(job, links, null), scales = Degrees(job, features, null);
        double mean = degrees.Sum(degree => degree / size);
        for (int row = 0; row < size; row++)
            scales[row] = scales[row] > 0 ? Math.Sqrt((1 + (mean > 0 ? degrees[row] / mean : 0)) / scales[row]) : 0;
        double featureMean = Degrees(job, features, scales).Sum() / size;
        double linkScale = mean > 0 ? (1 - share) / mean : 0, featureScale = featureMean > 0 ? share / featureMean : 0;

        var sum = new SparseRows<T>(size, size);
        double entriesPerRow = (double)(links.ColumnIndices.Length + features.ColumnIndices.Length) / size;
        sum.Fill(job.Compute(), entriesPerRow, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
        {
            ReadOnlySpan<int> linked = links.RowColumns(row), alike = features.RowColumns(row);
            ReadOnlySpan<T> linkWeights = links.RowValues(row), likenesses = features.RowValues(row);
            int count = 0;
            for (int left = 0, right = 0; left < linked.Length || right < alike.Length;)
            {
                int leftColumn = left < linked.Length ? linked[left] : int.MaxValue;
                int column = Math.Min(leftColumn, right < alike.Length ? alike[right] : int.MaxValue);
                double weight = leftColumn == column ? linkScale * Value(linkWeights, left++) : 0;
                if (right < alike.Length && alike[right] == column)
                    weight += featureScale * (scales[row] * scales[column]) * Value(likenesses, right++);
                if (weight > 0 && column != row)
                    SparseRows<T>.Append(columns, entries, ref count, column, Precision<T>.From(weight));
            }

            return count;
        });
        return sum.ToMatrix();
    }

    /// <summary>Row sums without the diagonal, of the matrix scaled on both sides if there are scales.</summary>
    public static double[] Degrees(Job<T> job, CsrMatrix<T> graph, double[]? scales)
    {
        double[] degrees = new double[graph.Rows];
        double rowWork = 8.0 * graph.ColumnIndices.Length / graph.Rows + 8;
        job.Compute().ForRows(graph.Rows, rowWork, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                ReadOnlySpan<int> columns = graph.RowColumns(row);
                ReadOnlySpan<T> values = graph.RowValues(row);
                double degree = 0;
                for (int entry = 0; entry < columns.Length; entry++)
                    degree += columns[entry] == row ? 0 : Value(values, entry) * (scales?[columns[entry]] ?? 1);
                degrees[row] = degree * (scales?[row] ?? 1);
            }
        });
        return degrees;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Value(ReadOnlySpan<T> values, int entry) =>
        values.IsEmpty ? 1 : Precision<T>.ToDouble(values[entry]);
}
