namespace SymNmf.Partitions;

/// <summary>
/// A graph's communities at every scale. A descent halves the resolution from rung to rung, and goes on from the
/// communities that it has. Descents are independent, so what they agree on is in the graph and not in their order of
/// work. It lives in the caller's scope of the arena, and if interrupted must not be read.
/// </summary>
internal readonly struct Ladder
{
    /// <summary>At the last, the resolution is so low that any real link joins two communities.</summary>
    public const int Rungs = 24;

    private readonly Executor executor;
    private readonly Buffer<Step> steps;

    public Ladder(Executor executor, in LinkGraph graph, Goal goal, RandomKey key)
    {
        this.executor = executor;
        Descents = Partitioner.Runs(graph.Count, graph.Links, Tuning.Default) > 1 ? goal.Tuning.Descents : 2;
        steps = executor.Arena.Take<Step>(Descents * Rungs);
        for (int descent = 0; descent < Descents && !executor.ShouldStop(); descent++)
            Descend(graph, goal with { Clusters = 0 }, key.Derive(descent), steps.Slice(descent * Rungs, Rungs));
    }

    public int Descents { get; }

    /// <summary>Past the last rung nothing changes.</summary>
    public Step this[int descent, int rung] => steps[descent * Rungs + Math.Min(rung, Rungs - 1)];

    /// <summary>Whether every descent has the same communities here as on the rung before.</summary>
    public bool Repeats(int rung)
    {
        bool repeats = rung > 0;
        for (int descent = 0; repeats && descent < Descents; descent++)
            repeats = this[descent, rung].First == this[descent, rung - 1].First;
        return repeats;
    }

    /// <summary>How well one descent's communities on a rung are found again by the others on another: 0 to 1.</summary>
    public double Recurrence(int descent, int rung, int otherRung)
    {
        using Arena.Scope scope = executor.Arena.Open();
        var matches = new Matches(executor.Arena, this[descent, rung].Communities);
        double total = 0;
        for (int other = 0; other < Descents && !executor.ShouldStop(); other++)
            total += other == descent ? 0 : matches.In(this[other, otherRung].Communities, default);
        return total / (Descents - 1);
    }

    /// <summary>The mean of that over the descents.</summary>
    public double Recurrence(int rung, int otherRung)
    {
        double total = 0;
        for (int descent = 0; descent < Descents; descent++)
            total += Recurrence(descent, rung, otherRung);
        return total / Descents;
    }

    private void Descend(in LinkGraph graph, Goal goal, RandomKey key, Buffer<Step> found)
    {
        Arena arena = executor.Arena;
        var search = new CommunitySearch(executor, goal, key) { Resolution = goal.Tuning.TopResolution };
        Partition communities = search.Gather(graph, arena.Take<int>(graph.Count));
        for (int node = 0; node < graph.Count; node++)
            communities[node] = graph.Volumes[node] == 0 ? -1 : communities[node];
        for (int rung = 0; rung < Rungs && !executor.ShouldStop();)
        {
            Buffer<int> next = arena.Take<int>(graph.Count);
            using Arena.Scope scope = arena.Open();
            communities = communities.Renumber(arena);
            LinkGraph coarse = communities.Coarsen(executor, graph);
            if (executor.IsInterrupted)
                return;
            var step = new Step(communities, rung, PartitionFit.Of(coarse), Useful(communities, coarse, goal, default));
            var merged = Partition.Separate(arena.Take<int>(coarse.Count));
            while (rung < Rungs && merged.Count == coarse.Count && !executor.IsInterrupted)
            {
                using Arena.Scope attempt = arena.Open();
                found[rung++] = step;
                search.Resolution /= 2;
                merged = merged with { Count = search.Run(coarse, merged.Labels).Count };
            }

            if (rung == Rungs || executor.IsInterrupted)
                return;
            communities = communities.CopyTo(next).Project(merged);
            search.Refine(graph, communities);
        }
    }

    /// <summary>
    /// Counts the communities that are worth a cluster, and flags them if there is room. Sizes are judged against the
    /// community of a typical vertex, which many tiny ones do not pull down.
    /// </summary>
    public int Useful(Partition communities, in LinkGraph coarse, Goal goal, Buffer<bool> flags)
    {
        using Arena.Scope scope = executor.Arena.Open();
        Buffer<int> sizes = communities.Sizes(executor.Arena);
        double squares = 0, total = 0;
        foreach (int size in sizes.Span)
            (squares, total) = (squares + (double)size * size, total + size);
        int useful = 0;
        for (int community = 0; community < communities.Count; community++)
        {
            bool isPiece = goal.Pieces > 0 && goal.IsMended && coarse.LinksOf(community) == 0;
            bool isUseful = isPiece || sizes[community] >= goal.Tuning.LeastCommunity * squares / total;
            useful += isUseful ? 1 : 0;
            if (!flags.IsNull)
                flags[community] = isUseful;
        }

        return useful;
    }

    /// <summary>One descent on one rung.</summary>
    /// <param name="Communities">A vertex without links is in none.</param>
    /// <param name="First">The first rung on which the descent had them.</param>
    /// <param name="Fit">How they divide the weight.</param>
    /// <param name="Useful">How many are worth a cluster.</param>
    public readonly record struct Step(Partition Communities, int First, PartitionFit Fit, int Useful);
}
