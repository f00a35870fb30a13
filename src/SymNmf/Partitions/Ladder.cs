namespace SymNmf.Partitions;

/// <summary>
/// A graph's communities at every scale. A descent lowers the resolution from rung to rung, and goes on from the
/// communities that it has. Descents are independent, so what they agree on is in the graph and not in their order of
/// work. It lives in the caller's scope of the arena, and if interrupted must not be read.
/// </summary>
/// <remarks>
/// Rung 0 has the communities that single vertices form. Modularity joins groups of under √(volume/resolution) by
/// chance, so where there could be very many, the next rungs are far above the usual top, a factor of 4 apart. From
/// the top on, the resolution halves.
/// </remarks>
internal readonly struct Ladder
{
    /// <summary>At the last, the resolution is so low that any real link joins two communities.</summary>
    public const int Rungs = 32;

    private readonly Executor executor;
    private readonly Goal goal;
    private readonly Buffer<Step> steps;
    private readonly bool isLarge;

    public Ladder(Executor executor, in LinkGraph graph, Goal goal, RandomKey key)
    {
        (this.executor, this.goal) = (executor, goal with { Clusters = 0 });
        isLarge = Partitioner.Runs(graph.Count, graph.Links, Tuning.Default) == 1;

        // Two vertices no longer join at a resolution of the vertices over their mean links.
        double headroom = graph.Count / (2 * graph.LinksPerNode + 1) / goal.Tuning.TopResolution;
        Top = 1 + (int)Math.Log(Math.Max(headroom, 1), 4);
        steps = executor.Arena.TakeZeroed<Step>(Descents * Rungs);
        Descend(graph, key, 0, 0);

        // Rungs that were of no use take most of the time on a large graph, so the other descent leaves them empty.
        int first = 0;
        if (isLarge && !executor.IsInterrupted && !this[0, 0].IsFirm)
        {
            int firm = this[0, Top + 2].IsFirm ? Top + 2 : Plain;

            // Far under the resolution that suits them, some groups grow together, so that search is done again.
            double suited = this[0, firm].IsFirm ? this[0, firm].Fit.Resolution : 0;
            for (first = firm; first > 1 && Resolution(first - 1) <= suited;)
                first--;
            if (first < firm)
                Descend(graph, key, 0, first);
        }

        for (int descent = 1; descent < Descents && !executor.ShouldStop(); descent++)
            Descend(graph, key, descent, first);
    }

    public int Descents => isLarge ? 2 : 3;

    /// <summary>The rung of the usual top resolution.</summary>
    public int Top { get; }

    /// <summary>The rung of resolution 1.</summary>
    private int Plain => Top + Math.ILogB(goal.Tuning.TopResolution);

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

    private double Resolution(int rung) =>
        Math.ScaleB(goal.Tuning.TopResolution, rung < Top ? 2 * (Top - rung) : Top - rung);

    private void Descend(in LinkGraph graph, RandomKey key, int descent, int rung)
    {
        Arena arena = executor.Arena;
        var search = new CommunitySearch(executor, goal, key.Derive(descent)) { Resolution = Resolution(Top) };
        Buffer<Step> found = steps.Slice(descent * Rungs, Rungs);
        Buffer<int> first = arena.Take<int>(graph.Count);
        Partition communities = rung == 0 ? search.Gather(graph, first) : Afresh(graph, ref search, rung, first);
        while (!executor.ShouldStop())
        {
            Buffer<int> next = arena.Take<int>(graph.Count);
            Buffer<byte> stays = arena.Take<byte>(graph.Count);
            using Arena.Scope scope = arena.Open();
            for (int node = 0; node < graph.Count; node++)
                communities[node] = graph.Volumes[node] == 0 ? -1 : communities[node];
            communities = communities.Renumber(arena);
            LinkGraph coarse = communities.Coarsen(executor, graph);
            if (executor.IsInterrupted)
                return;
            int useful = goal.CountUseful(arena, communities, coarse, default);
            var step = new Step(communities, rung, PartitionFit.Of(coarse), useful, Stability.Stays(coarse, stays));

            // Pieces that are held small for long set into mixed communities, which no merging sorts out. So those
            // that are not firm give way to a new search at resolution 1. A large graph waits, and tries 4 first.
            var merged = Partition.Separate(arena.Take<int>(coarse.Count));
            bool restarts = false;
            while (merged.Count == coarse.Count && !restarts)
            {
                found[rung++] = step;
                if (rung == Rungs || executor.IsInterrupted)
                    return;
                bool waits = isLarge && !step.IsFirm && rung <= Plain;
                restarts = !step.IsFirm && (rung == Plain || (isLarge && rung == Top + 2));
                if (waits || restarts)
                    continue;
                using Arena.Scope attempt = arena.Open();
                search.Resolution = Resolution(rung);
                merged = merged with { Count = search.Run(coarse, merged.Labels).Count };
            }

            if (executor.IsInterrupted)
                return;
            communities = restarts ? Afresh(graph, ref search, rung, next) : communities.CopyTo(next).Project(merged);

            // Above the top, single vertices would break up what they formed.
            if (!restarts && rung >= Top)
                search.Refine(graph, communities);
        }
    }

    private Partition Afresh(in LinkGraph graph, ref CommunitySearch search, int rung, Buffer<int> labels)
    {
        using Arena.Scope scope = executor.Arena.Open();
        search.Resolution = Resolution(rung);
        return new(labels, search.Run(graph, labels).Count);
    }

    /// <summary>One descent on one rung. One that was skipped has no communities.</summary>
    /// <param name="Communities">A vertex without links is in none.</param>
    /// <param name="First">The first rung on which the descent had them.</param>
    /// <param name="Fit">How they divide the weight.</param>
    /// <param name="Useful">How many are worth a cluster.</param>
    /// <param name="Stays">See <see cref="Stability.Stays"/>.</param>
    public readonly record struct Step(
        Partition Communities, int First, PartitionFit Fit, int Useful, Buffer<byte> Stays)
    {
        /// <summary>Whether most of the weight is inside. If not, they may be pieces of far larger groups.</summary>
        public bool IsFirm => Fit.Cut <= 0.5;
    }
}
