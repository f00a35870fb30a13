namespace SymNmf.Partitions;

/// <summary>
/// A graph's communities at every scale. A descent halves the resolution from rung to rung, and goes on from the
/// communities that it has. Descents are independent, so what they agree on is in the graph and not in their order of
/// work. It lives in the caller's scope of the arena, and if interrupted must not be read.
/// </summary>
internal readonly struct Ladder
{
    /// <summary>At the last, the resolution is so low that any real link joins two communities.</summary>
    public const int Rungs = 32;

    private readonly Executor executor;
    private readonly Buffer<Step> steps;

    public Ladder(Executor executor, in LinkGraph graph, Goal goal, RandomKey key)
    {
        this.executor = executor;
        Descents = Partitioner.Runs(graph.Count, graph.Links, Tuning.Default) > 1 ? 3 : 2;

        // Modularity joins groups of under √(volume/resolution) by chance. So where there could be very many, the
        // ladder starts higher, in longer steps: nearly where two vertices no longer join.
        double highest = graph.Count / (2 * graph.LinksPerNode + 1);
        Usual = highest > goal.Tuning.TopResolution ? (int)Math.Log(highest / goal.Tuning.TopResolution, 4) : 0;
        steps = executor.Arena.Take<Step>(Descents * Rungs);
        for (int descent = 0; descent < Descents && !executor.ShouldStop(); descent++)
            Descend(graph, goal with { Clusters = 0 }, key.Derive(descent), steps.Slice(descent * Rungs, Rungs));
    }

    /// <summary>Three, or on a large graph two.</summary>
    public int Descents { get; }

    /// <summary>The rung of the usual first resolution. Any before it are for great numbers of tiny groups.</summary>
    public int Usual { get; }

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

    private double Resolution(int rung, Goal goal) =>
        Math.ScaleB(goal.Tuning.TopResolution, rung < Usual ? 2 * (Usual - rung) : Usual - rung);

    private void Descend(in LinkGraph graph, Goal goal, RandomKey key, Buffer<Step> found)
    {
        Arena arena = executor.Arena;
        var search = new CommunitySearch(executor, goal, key) { Resolution = Resolution(0, goal) };
        Partition communities = search.Gather(graph, arena.Take<int>(graph.Count));
        for (int node = 0; node < graph.Count; node++)
            communities[node] = graph.Volumes[node] == 0 ? -1 : communities[node];
        for (int rung = 0; rung < Rungs && !executor.ShouldStop();)
        {
            Buffer<int> next = arena.Take<int>(graph.Count);
            Buffer<byte> stays = arena.Take<byte>(graph.Count);
            using Arena.Scope scope = arena.Open();
            communities = communities.Renumber(arena);
            LinkGraph coarse = communities.Coarsen(executor, graph);
            if (executor.IsInterrupted)
                return;
            int useful = goal.CountUseful(arena, communities, coarse, default);
            var step = new Step(communities, rung, PartitionFit.Of(coarse), useful, Stability.Stays(coarse, stays));
            var merged = Partition.Separate(arena.Take<int>(coarse.Count));
            while (rung < Rungs && merged.Count == coarse.Count && !executor.IsInterrupted)
            {
                using Arena.Scope attempt = arena.Open();
                found[rung++] = step;
                search.Resolution = Resolution(rung, goal);
                merged = merged with { Count = search.Run(coarse, merged.Labels).Count };
            }

            if (rung == Rungs || executor.IsInterrupted)
                return;
            communities = communities.CopyTo(next).Project(merged);
            search.Refine(graph, communities);
        }
    }

    /// <summary>One descent on one rung.</summary>
    /// <param name="Communities">A vertex without links is in none.</param>
    /// <param name="First">The first rung on which the descent had them.</param>
    /// <param name="Fit">How they divide the weight.</param>
    /// <param name="Useful">How many are worth a cluster.</param>
    /// <param name="Stays">See <see cref="Stability.Stays"/>.</param>
    public readonly record struct Step(
        Partition Communities, int First, PartitionFit Fit, int Useful, Buffer<byte> Stays);
}
