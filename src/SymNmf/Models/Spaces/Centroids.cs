using SymNmf.Neighbors;

namespace SymNmf.Models;

/// <summary>
/// The sum of each cluster's documents, at unit length, stored term by term. It knows all the words of a topic, where a
/// short document shares only a few with its neighbours. So it stands in for the LSA that the fit's graph had.
/// </summary>
internal sealed class Centroids
{
    // The neighbours' votes sum to 1, and the centroids' to this.
    private const double Say = 0.5;

    private readonly long[] starts;
    private readonly LargeArray<int> clusters;
    private readonly LargeArray<float> weights;

    /// <param name="index">The documents, as a sparse index.</param>
    /// <param name="voters">Their clusters.</param>
    /// <param name="count">The number of clusters.</param>
    /// <param name="hold">Is told of memory before it is taken.</param>
    [MethodImpl(Jit.Hot)]
    public Centroids(PointIndexState index, Voters voters, int count, Action<double> hold)
    {
        long room = 0;
        for (int term = 0; term < index.Depth; term++)
            room += Math.Min(index.Starts[term + 1L] - index.Starts[term], count);
        hold(8.0 * (room + index.Depth + 2.0 * count));
        (starts, clusters, weights) = (new long[index.Depth + 1L], new(room), new(room));

        // The place of each cluster's latest entry, plus 1.
        (long[] latest, double[] squares) = (new long[count], new double[count]);
        long end = 0;
        for (int term = 0; term < index.Depth; starts[++term] = end)
        {
            for (long entry = index.Starts[term]; entry < index.Starts[term + 1L]; entry++)
            {
                if (voters.Label(index.Links[entry]) is not (>= 0 and int cluster))
                    continue;
                if (latest[cluster] <= starts[term])
                {
                    clusters[end] = cluster;
                    latest[cluster] = ++end;
                }

                weights[latest[cluster] - 1] += Math.Abs(index.Values[entry]);
            }
        }

        for (long entry = 0; entry < end; entry++)
            squares[clusters[entry]] += (double)weights[entry] * weights[entry];
        for (long entry = 0; entry < end; entry++)
            weights[entry] = weights[entry] > 0 ? (float)(weights[entry] / Math.Sqrt(squares[clusters[entry]])) : 0;
    }

    /// <summary>
    /// Adds to the neighbours' votes. Cosines with centroids differ little, so they vote by their sixth powers.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Vote(ReadOnlySpan<int> terms, ReadOnlySpan<double> document, Span<double> cosines, Span<double> totals)
    {
        double heaviest = 0, nearest = 0, powers = 0, votes = 0;
        foreach (double weight in document)
            heaviest = Math.Max(heaviest, weight);
        cosines.Clear();
        for (int place = 0; place < terms.Length; place++)
        {
            long start = starts[terms[place]];
            int length = (int)(starts[terms[place] + 1L] - start);
            ReadOnlySpan<int> sharers = clusters.AsSpan(start, length);
            ReadOnlySpan<float> shares = weights.AsSpan(start, length);
            double weight = document[place] / heaviest;
            for (int entry = 0; entry < sharers.Length; entry++)
                cosines[sharers[entry]] += weight * shares[entry];
        }

        foreach (double cosine in cosines)
            nearest = Math.Max(nearest, cosine);
        if (!(nearest > 0))
            return;
        for (int cluster = 0; cluster < cosines.Length; cluster++)
        {
            double ratio = cosines[cluster] / nearest, cube = ratio * ratio * ratio;
            powers += cosines[cluster] = cube * cube;
            votes += totals[cluster];
        }

        for (int cluster = 0; cluster < cosines.Length; cluster++)
            totals[cluster] += Say * votes / powers * cosines[cluster];
    }
}
