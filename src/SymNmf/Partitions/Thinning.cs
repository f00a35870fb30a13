namespace SymNmf.Partitions;

/// <summary>
/// In a matrix of all similarities, the many weak ones drown the few that tell, and a higher resolution only peels off
/// single vertices. So each vertex keeps its √n heaviest links, and a faint sample of the rest, which still shows which
/// groups are nearest. Equal weights are kept alike, so a graph without weights stays whole.
/// </summary>
internal readonly unsafe struct Thinning(LinkGraph given, LinkGraph result, Buffer<float> bars) : IJob<double>
{
    // A smaller graph would keep under ten links a vertex.
    private const int FewestNodes = 100;

    // One in so many of the light links is kept.
    private const int Rarity = 16;

    /// <summary>The graph, or if most pairs are linked a thinner one in the caller's scope of the arena.</summary>
    public static LinkGraph Apply(Executor executor, in LinkGraph graph)
    {
        if (graph.Weights.IsNull || graph.Count < FewestNodes || 2 * graph.LinksPerNode <= graph.Count)
            return graph;
        Arena arena = executor.Arena;
        LinkGraph result = graph;
        (result.Starts, result.Ends) = (arena.Take<long>(graph.Count), arena.TakeZeroed<long>(graph.Count));
        (result.Volumes, result.Neighbors, result.Links) = (arena.Take<double>(graph.Count), default, 0);
        Buffer<float> bars = arena.Take<float>(graph.Count);
        double work = 8 * graph.LinksPerNode;
        executor.ForRows<double, BarJob>(new(graph, bars), graph.Count, work, graph.Count * sizeof(float));

        // The links are counted, and then stored.
        double* totals = stackalloc double[2];
        executor.ForRows<double, Thinning>(new(graph, result, bars), graph.Count, work, 0, new(totals, 1, 1));
        for (int node = 0; node < graph.Count; node++)
            (result.Starts[node], result.Links) = (result.Links, result.Links + result.Ends[node]);
        (result.Neighbors, result.Weights) = (arena.Take<int>(result.Links), arena.Take<float>(result.Links));
        executor.ForRows<double, Thinning>(new(graph, result, bars), graph.Count, work, 0, new(totals, 1, 1));
        return executor.IsInterrupted ? graph : result with { TotalVolume = totals[0], MostLinks = (int)totals[1] };
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
    {
        bool stores = !result.Neighbors.IsNull;
        for (int node = piece.Start; node < piece.End; node++)
        {
            long first = stores ? result.Starts[node] : 0, place = first;
            double volume = 0;
            for (long link = given.Starts[node]; link < given.Ends[node]; link++)
            {
                (int other, float weight) = (given.Neighbors[link], given.Weights[link]);
                bool isHeavy = weight >= float.MinNative(bars[node], bars[other]);
                if (weight == 0 || !(isHeavy || IsSampled(node, other)))
                    continue;
                volume += weight = isHeavy ? weight : (float)Leveling.Faint * weight;
                if (stores)
                    (result.Neighbors[place], result.Weights[place]) = (other, weight);
                place++;
            }

            (result.Ends[node], result.Volumes[node]) = (place, volume);
            (piece.Totals[0], piece.Totals[1]) = (piece.Totals[0] + volume, Math.Max(piece.Totals[1], place - first));
        }
    }

    /// <summary>A hash of the pair that does not depend on its order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSampled(int first, int second) =>
        (uint)(first + 1) * (uint)(second + 1) * 0x9E3779B9 < uint.MaxValue / Rarity;

    /// <summary>Finds the lightest link that each node keeps in full.</summary>
    private readonly struct BarJob(LinkGraph graph, Buffer<float> bars) : IJob<double>
    {
        [MethodImpl(Jit.Hot)]
        public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
        {
            var heaviest = new Span<float>(piece.Scratch, (int)Math.Sqrt(graph.Count));
            for (int node = piece.Start; node < piece.End; node++)
            {
                // They ascend, and most weights are under the first.
                heaviest.Clear();
                foreach (float weight in graph.Weights.Slice(graph.Starts[node], graph.LinksOf(node)).Span)
                {
                    int place = 0;
                    for (; place < heaviest.Length && heaviest[place] < weight; place++)
                        heaviest[Math.Max(place - 1, 0)] = heaviest[place];
                    if (place > 0)
                        heaviest[place - 1] = weight;
                }

                bars[node] = heaviest[0];
            }
        }
    }
}
