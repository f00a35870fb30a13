using SymNmf.Operators;

namespace SymNmf.Partitions;

/// <summary>Each vertex's weight to its own cluster and to the others, from which the silhouettes and the cut follow.</summary>
internal sealed unsafe class ClusterAffinities<T>(int[] labels, int[] sizes) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double[] inside = new double[labels.Length];
    private readonly double[] outside = new double[labels.Length];

    // b, the largest mean weight to another cluster, until the silhouette takes its place.
    private readonly double[] nearest = new double[labels.Length];

    /// <summary>Across ranks, the labels and the given diagonal are this rank's, and the sizes are those of the whole.</summary>
    public ClusterQuality Measure(GroupProducts<T> products, double[]? diagonal = null)
    {
        // Vertices in no cluster form a last group, which counts for the cut but is nobody's next cluster.
        int groups = sizes.Length + (sizes.Sum() < products.Backend.Executor.TotalRows(labels.Length) ? 1 : 0);
        labels.AsSpan().Replace(-1, sizes.Length);
        Array.Fill(nearest, double.NegativeInfinity);
        Computation computation = products.Computation;
        computation.Arena.Hold(36.0 * labels.Length, "Measuring the clusters");
        if (products.Graph is SparseOperator<T> sparse)
        {
            sparse.With(new EntryPass(this, computation));
        }
        else
        {
            products.Multiply(labels, groups, (first, sums) => computation.ForRows(
                labels.Length, 16 * sums.Columns, (in piece) => Add(first, sums, piece.Start, piece.End)));
        }

        return Summarize(diagonal ?? products.Diagonal(), products.Backend.Executor.Ranks);
    }

    [MethodImpl(Jit.Hot)]
    private void Add(int firstGroup, MatrixView<T> sums, int start, int end)
    {
        for (int vertex = start; vertex < end; vertex++)
        {
            for (int column = 0, group = firstGroup; column < sums.Columns; column++, group++)
            {
                double sum = Precision<T>.ToDouble(sums[vertex, column]);
                (group == labels[vertex] ? inside : outside)[vertex] += sum;
                if (group != labels[vertex] && group < sizes.Length && sizes[group] > 0)
                    nearest[vertex] = Math.Max(nearest[vertex], sum / sizes[group]);
            }
        }
    }

    /// <summary>The same from stored entries, at a cost that does not grow with the number of clusters.</summary>
    [MethodImpl(Jit.Hot)]
    private void Add(in CsrView<T> graph, int clustersInUse, in Piece piece)
    {
        var tally = new Tally(piece.Scratch, sizes.Length + 1L);
        for (int vertex = piece.Start; vertex < piece.End; vertex++)
        {
            long start = graph.Start(vertex), end = graph.Start(vertex + 1);
            tally.Begin(Math.Min(end - start, sizes.Length + 1L));
            for (long entry = start; entry < end; entry++)
            {
                int other = graph.Indices[entry];
                T weight = graph.Values == null ? T.One : graph.Values[entry];
                if (graph.Scales != null)
                    weight = other == vertex ? T.Zero : weight * graph.Scales[vertex] * graph.Scales[other];
                tally.Add(labels[other], Precision<T>.ToDouble(weight));
            }

            int unseen = clustersInUse - 1;
            for (int seen = 0; seen < tally.Count; seen++)
            {
                int group = tally.Take(seen, out double sum);
                (group == labels[vertex] ? inside : outside)[vertex] += sum;
                if (group != labels[vertex] && group < sizes.Length)
                    (nearest[vertex], unseen) = (Math.Max(nearest[vertex], sum / sizes[group]), unseen - 1);
            }

            // The mean weight to a cluster that holds no neighbour is zero.
            if (unseen > 0)
                nearest[vertex] = Math.Max(nearest[vertex], 0);
        }
    }

    [MethodImpl(Jit.Hot)]
    private ClusterQuality Summarize(double[] diagonal, RankGroup? ranks)
    {
        // The last cut and volume are those of the vertices in no cluster.
        double[] means = new double[sizes.Length];
        double[] cuts = new double[sizes.Length + 1], volumes = new double[cuts.Length];
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            int cluster = labels[vertex];
            double other = nearest[vertex], own = inside[vertex] - diagonal[vertex];
            nearest[vertex] = 0;

            // What taking out the diagonal leaves at rounding level is no edge.
            own = Math.Abs(own) <= 32 * Precision<T>.Epsilon * Math.Abs(diagonal[vertex]) ? 0 : own;
            cuts[cluster] += outside[vertex];
            volumes[cluster] += own + outside[vertex];
            if (cluster == sizes.Length || sizes[cluster] == 1)
                continue;
            if (double.IsNegativeInfinity(other) || (own == 0 && other == 0))
                continue;

            // The magnitudes and the clamp matter only where similarities are negative.
            own /= sizes[cluster] - 1;
            means[cluster] += nearest[vertex] = Math.Clamp((own - other) / Math.Max(Math.Abs(own), Math.Abs(other)), -1, 1);
        }

        foreach (double[] sums in (ReadOnlySpan<double[]>)[means, cuts, volumes])
        {
            fixed (double* first = sums)
                ranks?.Sum(first, sums.Length);
        }

        double total = 0, cut = 0;
        for (int cluster = 0; cluster < sizes.Length; cluster++)
        {
            total += means[cluster];
            means[cluster] /= Math.Max(sizes[cluster], 1);
            cut += volumes[cluster] == 0 ? 0 : cuts[cluster] / volumes[cluster];
        }

        double volume = volumes.Sum(), modularity = 0;
        for (int group = 0; volume > 0 && group < volumes.Length; group++)
            modularity += (volumes[group] - cuts[group]) / volume - Math.Pow(volumes[group] / volume, 2);
        return double.IsFinite(total + cut + modularity)
            ? new(nearest, means, total / Math.Max(sizes.Sum(), 1), cut) { Modularity = modularity }
            : throw NumericFaults.Overflow();
    }

    private void AddEntries(Computation computation, CsrView<T> graph)
    {
        int clustersInUse = sizes.Count(static size => size > 0);
        double rowWork = 16 * (graph.EntriesPerRow + 4);
        long scratchBytes = Tally.Bytes(sizes.Length + 1L);
        computation.ForRows(labels.Length, rowWork, (in piece) => Add(graph, clustersInUse, piece), scratchBytes);
    }

    private readonly struct EntryPass(ClusterAffinities<T> affinities, Computation computation) : PinnedCsr<T>.IAction
    {
        public void Run(in CsrView<T> view) => affinities.AddEntries(computation, view);
    }
}
