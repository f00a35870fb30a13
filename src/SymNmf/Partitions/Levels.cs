namespace SymNmf.Partitions;

/// <summary>Judges the rungs of a ladder: which gives k, and which few others are natural too.</summary>
internal sealed class Levels
{
    // The chosen one and three others, each with over so many times the clusters of the next unless it is clear.
    private const int MostLevels = 4;
    private const double Spacing = 2;

    private readonly Executor executor;
    private readonly Ladder ladder;
    private readonly Goal goal;

    // Finest first, without repeats, and without those that divide nothing.
    private readonly List<Level> levels = [];

    /// <summary>If interrupted, nothing may be read.</summary>
    public Levels(Executor executor, in Ladder ladder, Goal goal)
    {
        (this.executor, this.ladder, this.goal) = (executor, ladder, goal);
        for (int rung = 0; rung < Ladder.Rungs && !executor.ShouldStop(); rung++)
        {
            // Of equal rungs, the last stands for all.
            if ((rung == Ladder.Rungs - 1 || !ladder.Repeats(rung + 1)) && Judge(rung) is { } level)
                levels.Add(level);
        }

        Chosen = Choose() ?? new(Ladder.Rungs - 1, 0, 1, 0, 0, 0);
    }

    public Level Chosen { get; }

    private Tuning Tuning => goal.Tuning;

    /// <summary>The stable levels of most modularity, with up to so many clusters.</summary>
    public List<Level> Others(double mostClusters)
    {
        List<Level> taken = [Chosen];
        double least = goal.Geometry == Geometry.Map ? Tuning.MapPatchStability : Stability.Low;
        foreach (Level level in levels.OrderByDescending(level => level.Modularity * level.Stability))
        {
            bool IsApart(Level other) => Math.Max(other.Count, level.Count)
                > (IsClear(level) ? 1 + Tuning.SmallShare : Spacing) * Math.Min(other.Count, level.Count);
            bool isNatural = Counts(level) && level.Stability >= least
                && (level.Count < Chosen.Count || ladder[level.Descent, level.Rung].IsFirm);
            if (isNatural && taken.Count < MostLevels && level.Count <= mostClusters && taken.TrueForAll(IsApart))
                taken.Add(level);
        }

        return taken[1..];
    }

    /// <summary>A level's communities, of which the small ones go to the useful ones nearest to them.</summary>
    public Partition Label(Level level, in LinkGraph graph, RandomKey key, Buffer<int> labels)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        Partition communities = ladder[level.Descent, level.Rung].Communities.CopyTo(labels);
        LinkGraph coarse = communities.Coarsen(executor, graph);
        if (executor.IsInterrupted)
            return communities;
        Buffer<bool> isUseful = arena.Take<bool>(coarse.Count);
        goal.CountUseful(arena, communities, coarse, isUseful);
        var kept = Partition.Separate(arena.Take<int>(coarse.Count));
        for (int community = 0; community < kept.Nodes; community++)
            kept[community] = isUseful[community] ? community : -1;
        Partition result = communities.Project(kept.Renumber(arena));
        Components.Spread(arena, graph, result);
        new Partitioner(executor, goal).Improve(graph, key, result);
        return result;
    }

    public bool IsClear(Level level) => level.Stability >= Tuning.ClearStability;

    /// <summary>The tiny communities of the first rungs are fairly stable in any graph.</summary>
    private bool Counts(Level level) => level.Rung > ladder.Top || IsClear(level);

    private Level? Choose()
    {
        int best = -1;
        for (int place = 0; place < levels.Count; place++)
            best = Counts(levels[place]) && (best < 0 || levels[place].Score > levels[best].Score) ? place : best;
        if (best < 0)
            return null;

        // Modularity gains a little by joining small groups at random.
        double nearly = (1 - 2 * Tuning.SmallShare) * levels[best].Modularity;
        int finer = levels.FindIndex(0, best, level => IsClear(level) && level.Modularity >= nearly);
        return finer >= 0 ? levels[finer] : goal.Geometry != Geometry.None ? Unpatched(best) : levels[best];
    }

    /// <summary>
    /// A round cloud of points falls into patches of high modularity and thin cuts. They give way to a steadier level
    /// above them, unless they are stable themselves. On a map that takes more, since chance gaps cut right through.
    /// </summary>
    private Level Unpatched(int best)
    {
        double most = levels[best..].Max(level => level.Stability);
        Level steady = levels[best..].First(level => level.Stability >= Math.Min(most, Tuning.ClearStability));
        bool isMap = goal.Geometry == Geometry.Map;
        double bar = isMap ? Tuning.MapPatchStability : Tuning.PatchStability;
        return (isMap || IsClear(steady)) && StabilityOf(levels[best].Rung, levels[best].Descent, steady) < bar
            ? steady
            : levels[best];
    }

    private Level? Judge(int rung)
    {
        double modularity = 0, cut = 0;
        Span<(int Useful, int Descent)> counts = stackalloc (int, int)[ladder.Descents];
        for (int descent = 0; descent < ladder.Descents; descent++)
        {
            Ladder.Step step = ladder[descent, rung];
            modularity += step.Fit.Modularity / ladder.Descents;
            cut += step.Fit.Cut / ladder.Descents;
            counts[descent] = (step.Useful, descent);
        }

        counts.Sort();

        // Of two, the finer is taken, since chance joins groups more often than it splits one.
        (int count, int middle) = counts[counts.Length / 2];
        if (count < 2 || counts[0].Useful == 0 || modularity <= 0)
            return null;
        double stability = StabilityOf(rung, middle, null);
        double preference = goal.Geometry == Geometry.None ? Tuning.CutPreference : Tuning.VectorCutPreference;
        double score = Math.Log(modularity) - preference * Math.Log(cut + Tuning.LevelCut)
            + Tuning.StabilityPreference * stability;
        return new(rung, middle, count, modularity, stability, score);
    }

    /// <summary>The mean over the vertices, but for those of communities that a coarser level has too.</summary>
    private double StabilityOf(int rung, int descent, Level? coarser)
    {
        using Arena.Scope scope = executor.Arena.Open();
        (Partition communities, int first, _, _, Buffer<byte> stays) = ladder[descent, rung];
        Range near = Math.Max(first - Stability.LongestStay + 1, 0)..(rung + Stability.LongestStay);
        Buffer<double> stabilities = Stability.Of(executor, ladder, communities, stays, near, descent);
        Buffer<double> kept = executor.Arena.TakeZeroed<double>(communities.Count);
        if (coarser is { } level)
            new Matches(executor.Arena, communities).Add(ladder[level.Descent, level.Rung].Communities, kept);
        Buffer<int> sizes = communities.Sizes(executor.Arena);
        double sum = 0, total = 0;
        for (int community = 0; community < communities.Count; community++)
        {
            double size = kept[community] < 1 - Tuning.SmallShare ? sizes[community] : 0;
            (sum, total) = (sum + size * stabilities[community], total + size);
        }

        return sum / Math.Max(total, 1);
    }

    /// <summary>What the descents show on one rung.</summary>
    /// <param name="Rung">From 0, the finest.</param>
    /// <param name="Descent">The one with the median count.</param>
    /// <param name="Count">Its communities that are worth a cluster.</param>
    /// <param name="Modularity">The mean of the descents, at resolution 1.</param>
    /// <param name="Stability">The mean over the vertices, against the other descents.</param>
    /// <param name="Score">The higher, the more natural.</param>
    public readonly record struct Level(
        int Rung, int Descent, int Count, double Modularity, double Stability, double Score);
}
