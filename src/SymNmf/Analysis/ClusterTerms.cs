using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>Describes clusters of documents by their words.</summary>
public static class ClusterTerms
{
    // Added to both presences, so that a word of a few documents cannot have a huge ratio.
    private const double Smoothing = 0.01;

    // A word that is not this much more present in a cluster than outside says nothing about it.
    private const double LeastRatio = 1.3;

    /// <summary>
    /// For each cluster, the columns of the terms that best tell it from the other documents, best first. No term is
    /// left out for being frequent. A term's presence in a document is c/(c + L), for its count c and the document's
    /// length L over the mean length. With mean presence p inside and q outside, the score is p (1 − q)⁴ ln(p/q).
    /// </summary>
    /// <param name="counts">One document a row, one term a column.</param>
    /// <param name="labels">The cluster of each document, from 0, or −1.</param>
    /// <param name="count">The most terms for a cluster. It gets fewer if few are typical of it.</param>
    /// <param name="options">The threads and the memory limit.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The labels do not fit the documents.</exception>
    /// <exception cref="MatrixEntryException">A count is negative or not finite.</exception>
    public static int[][] Distinctive<T>(
        StoredMatrix<T> counts, ReadOnlySpan<int> labels, int count = 10, ComputeOptions? options = null,
        CancellationToken cancellationToken = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(counts);
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        if (labels.Length != counts.Rows || labels.ContainsAnyExceptInRange(-1, counts.Rows - 1))
        {
            throw new ArgumentException(
                $"Give each of the {counts.Rows} documents a label from -1 to {counts.Rows - 1}.");
        }

        using var executor = Executor.Create(options);
        executor.Arena.Hold(counts.StoredBytes, "The table of counts");
        var computation = new Computation(executor, cancellationToken);
        EntryChecks<T>.Check(executor, counts, refuseNegative: true, "the counts");
        computation.ThrowIfCancelled();
        CsrMatrix<T> sparse = SparseRows<T>.Compress(computation, counts);
        int[] clusters = labels.ToArray(), sizes = new int[clusters.DefaultIfEmpty(-1).Max() + 1];
        foreach (int cluster in clusters.Where(cluster => cluster >= 0))
            sizes[cluster]++;
        var best = new NeighborLists(sizes.Length, Math.Clamp(counts.Columns, 1, count), 0);
        Rank(computation, computation.Transpose(sparse), RelativeLengths(sparse), clusters, sizes, best);
        return [.. sizes.Select(
            (_, cluster) => best[cluster].ToArray().Select(term => term.Index).Where(term => term >= 0).ToArray())];
    }

    [MethodImpl(Jit.Hot)]
    private static double[] RelativeLengths<T>(CsrMatrix<T> counts) where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] lengths = new double[counts.Rows];
        double mean = Math.Max(counts.Sum() / counts.Rows, double.Epsilon);
        for (int document = 0; document < counts.Rows; document++)
        {
            double length = counts.IsPattern ? counts.RowColumns(document).Length : 0;
            foreach (T value in counts.RowValues(document))
                length += Precision<T>.ToDouble(value);
            lengths[document] = Math.Max(length / mean, 1e-9);
        }

        return lengths;
    }

    [MethodImpl(Jit.Hot)]
    private static void Rank<T>(
        Computation computation, CsrMatrix<T> byTerm, double[] lengths, int[] labels, int[] sizes, NeighborLists best)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // The documents without a cluster are at place 0.
        double[] sums = new double[sizes.Length + 1];
        for (int term = 0; term < byTerm.Rows; term++)
        {
            computation.ThrowIfCancelled();
            ReadOnlySpan<int> documents = byTerm.RowColumns(term);
            ReadOnlySpan<T> values = byTerm.RowValues(term);
            double total = 0;
            for (int entry = 0; entry < documents.Length; entry++)
            {
                double value = values.IsEmpty ? 1 : Precision<T>.ToDouble(values[entry]);
                double presence = value / (value + lengths[documents[entry]]);
                sums[labels[documents[entry]] + 1] += presence;
                total += presence;
            }

            foreach (int document in documents)
            {
                int cluster = labels[document];
                (double sum, sums[cluster + 1]) = (sums[cluster + 1], 0);
                if (cluster < 0 || sum == 0)
                    continue;
                double inside = sum / sizes[cluster],
                    outside = (total - sum) / Math.Max(labels.Length - sizes[cluster], 1);
                double ratio = (inside + Smoothing) / (outside + Smoothing), absence = (1 - outside) * (1 - outside);
                if (ratio >= LeastRatio)
                    best.Offer(cluster, new(-inside * absence * absence * Math.Log(ratio), term));
            }
        }
    }
}
