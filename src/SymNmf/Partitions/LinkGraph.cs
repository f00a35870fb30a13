namespace SymNmf.Partitions;

/// <summary>
/// One level of a multilevel search: a weighted undirected graph whose nodes are vertices or groups of them. A node's
/// volume is the sum of its vertices' degrees, so it counts the links inside the node, which are not stored. A stored
/// link of a node to itself, or of weight 0, is no link. Symmetry holds only to rounding, so a light link may have
/// no mirror, and lead to another component or to a node of no volume.
/// </summary>
[Precompiled]
internal unsafe struct LinkGraph
{
    /// <summary>From this many nodes, an array with a number for each is far beyond the second-level cache.</summary>
    public const int UncachedNodes = 1 << 19;

    // The lightest link that is told from none. Volumes of this size still multiply within double precision.
    private const double LightestLink = 1e-30;

    public int Count;

    /// <summary>Node i's links are those from Starts[i] up to Ends[i]. There may be gaps between nodes.</summary>
    public Buffer<long> Starts;
    public Buffer<long> Ends;
    public Buffer<int> Neighbors;

    /// <summary>Null if every link weighs 1.</summary>
    public Buffer<float> Weights;
    public Buffer<double> Volumes;
    public double TotalVolume;

    /// <summary>The stored links, each counted at both ends.</summary>
    public long Links;
    public int MostLinks;

    /// <summary>What a weight of 1 stands for in the matrix that the graph came from.</summary>
    public double Unit;

    public readonly double LinksPerNode => (double)Links / Math.Max(Count, 1);

    /// <summary>
    /// The graph of a matrix's unscaled entries, which must not be negative. It borrows the indices. Weights are
    /// divided by the largest and rounded to single precision, so that X and 10¹²·X break their ties alike.
    /// </summary>
    public static LinkGraph From<T>(Executor executor, in CsrView<T> matrix)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Arena arena = executor.Arena;
        var graph = new LinkGraph
        {
            Count = matrix.Rows,
            Starts = arena.Take<long>(matrix.Rows + 1L),
            Neighbors = new(matrix.Indices, matrix.Entries),
            Weights = matrix.Values == null ? default : arena.Take<float>(matrix.Entries),
            Volumes = arena.Take<double>(matrix.Rows),
            Links = matrix.Entries,
            Unit = 1,
        };
        graph.Ends = graph.Starts.Slice(1, matrix.Rows);
        graph.Starts[0] = matrix.Start(0);

        double rowWork = 4 * (matrix.EntriesPerRow + 4);
        double* totals = stackalloc double[2];
        if (matrix.Values != null)
        {
            executor.ForRows<T, HeaviestJob<T>>(new(matrix), matrix.Rows, rowWork, 0, new(totals, 0, 1));
            graph.Unit = totals[0] > 0 ? totals[0] : 1;
        }

        executor.ForRows<T, ImportJob<T>>(new(matrix, graph), matrix.Rows, rowWork, 0, new(totals, 1, 1));
        (graph.TotalVolume, graph.MostLinks) = (totals[0], (int)Math.Max(totals[1], 0));
        return graph;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Weight(long link) => Weights.IsNull ? 1 : Weights[link];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long LinksOf(int node) => Ends[node] - Starts[node];

    /// <summary>Requests where the links of one node start, and the links of another that is due sooner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void FetchLinks(int later, int sooner)
    {
        Prefetch.ToFirstLevel(Starts.At(later));
        Prefetch.ToFirstLevel(Ends.At(later));
        Prefetch.ToFirstLevel(Volumes.At(later));
        Prefetch.ToFirstLevel(Neighbors.At(Starts[sooner]));
        Prefetch.ToFirstLevel(Neighbors.At(Starts[sooner]) + 16);
        if (!Weights.IsNull)
            Prefetch.ToFirstLevel(Weights.At(Starts[sooner]));
    }

    /// <summary>Requests the labels of a node's neighbours, if the labels are too many for the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void FetchLabels(int node, Buffer<int> labels)
    {
        if (Count < UncachedNodes)
            return;
        for (long link = Starts[node], end = Math.Min(Ends[node], link + 64); link < end; link++)
            Prefetch.ToSecondLevel(labels.At(Neighbors[link]));
    }

    /// <summary>The weight of a node's links to others. It suits coarse graphs, which store no self-links.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly double Cut(int node)
    {
        double cut = 0;
        for (long link = Starts[node]; link < Ends[node]; link++)
            cut += Weight(link);
        return cut;
    }

    private readonly struct HeaviestJob<T>(CsrView<T> matrix) : IJob<T> where T : unmanaged, IFloatingPointIeee754<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            T heaviest = T.Zero;
            for (int row = piece.Start; row < piece.End; row++)
            {
                for (long entry = matrix.Start(row), end = matrix.Start(row + 1); entry < end; entry++)
                {
                    if (matrix.Values[entry] > heaviest && matrix.Indices[entry] != row)
                        heaviest = matrix.Values[entry];
                }
            }

            piece.Totals[0] = Precision<T>.ToDouble(heaviest);
        }
    }

    [Precompiled]
    private readonly struct ImportJob<T>(CsrView<T> matrix, LinkGraph graph) : IJob<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, T>
        {
            double total = 0;
            int mostLinks = 0;
            for (int row = piece.Start; row < piece.End; row++)
            {
                long start = matrix.Start(row), end = graph.Ends[row] = matrix.Start(row + 1);
                var columns = new ReadOnlySpan<int>(matrix.Indices + start, (int)(end - start));
                double volume = matrix.Values != null ? Weigh(row, start, end)
                    : columns.Contains(row) ? columns.Length - 1
                    : columns.Length;
                total += graph.Volumes[row] = volume;
                mostLinks = Math.Max(mostLinks, columns.Length);
            }

            piece.Totals[0] = total;
            piece.Totals[1] = mostLinks;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double Weigh(int row, long start, long end)
        {
            double volume = 0;
            for (long entry = start; entry < end; entry++)
            {
                double value = Precision<T>.ToDouble(matrix.Values[entry]);
                bool isLink = value > 0 && matrix.Indices[entry] != row;
                volume += graph.Weights[entry] = isLink ? (float)double.MaxNative(value / graph.Unit, LightestLink) : 0;
            }

            return volume;
        }
    }
}
