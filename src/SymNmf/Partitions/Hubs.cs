namespace SymNmf.Partitions;

/// <summary>
/// The nodes with the most links, and the graph among them. Where degrees are heavy-tailed, that graph has a small part
/// of the links, and yet about as many for each node. It lives in the caller's scope of the arena.
/// </summary>
internal unsafe struct Hubs : IJob<double>
{
    /// <summary>
    /// A community of fewer nodes emerges in a few sweeps without help, and has too few hubs to be told from others.
    /// </summary>
    public const int SmallestCommunity = 1 << 14;

    // At most one node in so many is a hub.
    private const int Rarity = 8;

    // With fewer links than this to each other, hubs say too little of their communities.
    private const double LeastLinks = 12;

    // Large communities would swallow the nodes of small ones, so they must hold this share of the hubs.
    private const double LeastCover = 0.9;

    // Nodes with more links than this count as equal.
    private const int MostCounted = 1 << 12;

    private LinkGraph whole;
    private Buffer<Word> words;
    private LinkGraph graph;

    // The node that each hub is, ascending.
    private Buffer<int> nodes;

    public readonly LinkGraph Graph => graph;

    /// <summary>It returns false if the hubs are too loosely linked, or if it was interrupted.</summary>
    public static bool TryFind(Executor executor, in LinkGraph whole, out Hubs hubs)
    {
        (int threshold, int count, long links) = Census(executor.Arena, whole);

        // If links were placed at random, the hubs' share of them would lead to hubs.
        hubs = new() { whole = whole };
        if (count == 0 || (double)links / whole.Links * links / count < LeastLinks)
            return false;
        hubs.Choose(executor.Arena, threshold, count);
        hubs.Extract(executor, rowWork: 4.0 * links / count);
        return !executor.IsInterrupted && hubs.graph.LinksPerNode >= LeastLinks && hubs.graph.TotalVolume > 0;
    }

    /// <summary>
    /// Labels the hubs of each large community with one of its nodes, if such communities hold most of the hubs.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public readonly bool TrySeed(Arena arena, Partition communities, Partition labels)
    {
        const int FewestMembers = SmallestCommunity / Rarity;
        using Arena.Scope scope = arena.Open();
        Buffer<int> sizes = communities.Sizes(arena);
        int covered = 0;
        for (int community = 0; community < graph.Count; community++)
            covered += sizes[community] >= FewestMembers ? sizes[community] : 0;
        if (covered < LeastCover * graph.Count)
            return false;
        Buffer<int> lastMembers = arena.Take<int>(graph.Count);
        for (int hub = 0; hub < graph.Count; hub++)
            lastMembers[communities[hub]] = hub;
        for (int hub = 0; hub < graph.Count; hub++)
            labels[nodes[hub]] = nodes[sizes[communities[hub]] >= FewestMembers ? lastMembers[communities[hub]] : hub];
        return true;
    }

    /// <summary>Counts each hub's links to hubs, or once there is room for them, copies them.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
    {
        double total = 0;
        for (int hub = piece.Start; hub < piece.End; hub++)
        {
            if (hub + 8 < piece.End)
                whole.FetchLinks(nodes[hub + 8], nodes[hub + 4]);
            if (graph.Neighbors.IsNull)
                graph.Ends[hub] = CountLinks(nodes[hub]);
            else
                total += graph.Volumes[hub] = CopyLinks(hub);
        }

        piece.Totals[0] = total;
    }

    /// <summary>The fewest links that a hub has, the number of hubs, and their links.</summary>
    [MethodImpl(Jit.Hot)]
    private static (int Threshold, int Count, long Links) Census(Arena arena, in LinkGraph whole)
    {
        using Arena.Scope scope = arena.Open();
        Buffer<int> tally = arena.TakeZeroed<int>(MostCounted + 1);
        long links = 0;
        for (int node = 0; node < whole.Count; node++)
        {
            long length = whole.Ends[node] - whole.Starts[node];
            tally[Math.Min(length, MostCounted)]++;
            links += Math.Max(length - MostCounted, 0);
        }

        int threshold = MostCounted + 1, count = 0;
        while (threshold > 1 && count + tally[threshold - 1] <= whole.Count / Rarity)
        {
            count += tally[--threshold];
            links += (long)threshold * tally[threshold];
        }

        return (threshold, count, links);
    }

    [MethodImpl(Jit.Hot)]
    private void Choose(Arena arena, int threshold, int count)
    {
        words = arena.TakeZeroed<Word>(whole.Count / 32 + 1);
        nodes = arena.Take<int>(count + 1L);
        int found = 0;
        for (int node = 0; node < whole.Count; node++)
        {
            int isHub = whole.Ends[node] - whole.Starts[node] >= threshold ? 1 : 0;
            if (node % 32 == 0)
                words[node / 32].Before = found;
            words[node / 32].Members |= (uint)isHub << node;
            nodes[found] = node;
            found += isHub;
        }

        Check.That(found == count);
        graph = new() { Count = count, Unit = whole.Unit };
    }

    [MethodImpl(Jit.Hot)]
    private void Extract(Executor executor, double rowWork)
    {
        Arena arena = executor.Arena;
        graph.Starts = arena.Take<long>(graph.Count);
        graph.Ends = arena.Take<long>(graph.Count);
        graph.Volumes = arena.Take<double>(graph.Count);
        double total;
        executor.ForRows<double, Hubs>(this, graph.Count, rowWork, 0, new(&total, 1));
        if (executor.IsInterrupted)
            return;

        // One spare place after each hub lets its links be copied without a branch.
        for (int hub = 0; hub < graph.Count; hub++)
        {
            long links = graph.Ends[hub];
            graph.Starts[hub] = graph.Links + hub;
            graph.Ends[hub] = graph.Starts[hub] + links;
            (graph.Links, graph.MostLinks) = (graph.Links + links, Math.Max(graph.MostLinks, (int)links));
        }

        graph.Neighbors = arena.Take<int>(graph.Links + graph.Count);
        graph.Weights = whole.Weights.IsNull ? default : arena.Take<float>(graph.Links + graph.Count);
        executor.ForRows<double, Hubs>(this, graph.Count, rowWork, 0, new(&total, 1));
        graph.TotalVolume = total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly long CountLinks(int node)
    {
        long count = 0;
        int* end = whole.Neighbors.At(whole.Ends[node]);
        for (int* link = whole.Neighbors.At(whole.Starts[node]); link < end; link++)
            count += words[(uint)*link / 32].Members >> *link & 1;
        return count;
    }

    /// <summary>It returns the hub's volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double CopyLinks(int hub)
    {
        long place = graph.Starts[hub];
        for (long link = whole.Starts[nodes[hub]], end = whole.Ends[nodes[hub]]; link < end; link++)
        {
            int neighbor = whole.Neighbors[link];
            Word word = words[(uint)neighbor / 32];
            graph.Neighbors[place] = word.Before + BitOperations.PopCount(word.Members & ((1u << neighbor) - 1));
            if (!whole.Weights.IsNull)
                graph.Weights[place] = whole.Weights[link];
            place += word.Members >> neighbor & 1;
        }

        Check.That(place == graph.Ends[hub]);
        var neighbors = new ReadOnlySpan<int>(graph.Neighbors.At(graph.Starts[hub]), (int)(place - graph.Starts[hub]));
        return !graph.Weights.IsNull ? graph.Cut(hub) : neighbors.Length - (neighbors.Contains(hub) ? 1 : 0);
    }

    /// <summary>Which of 32 nodes are hubs, and the hubs before them. All of these fit in a cache.</summary>
    private struct Word
    {
        public uint Members;
        public int Before;
    }
}
