namespace SymNmf.Partitions;

/// <summary>Judges the rungs of a ladder: which gives k, and which few others are natural too.</summary>
internal sealed class Levels
{
    // The chosen one, and three others.
    private const int MostLevels = 4;

    private readonly Executor executor;
    private readonly Ladder ladder;
    private readonly Goal goal;
    private readonly Level[] levels = new Level[Ladder.Rungs];

    /// <summary>If interrupted, nothing may be read.</summary>
    public Levels(Executor executor, in Ladder ladder, Goal goal)
    {
        (this.executor, this.ladder, this.goal) = (executor, ladder, goal);
        for (int rung = 0; rung < Ladder.Rungs; rung++)
            levels[rung] = ladder.Repeats(rung + 2) && ladder.Repeats(rung + 1) && ladder.Repeats(rung)
                ? levels[rung - 1]
                : Judge(rung);
        Chosen = Choose();
    }

    public Level Chosen { get; }

    private Tuning Tuning => goal.Tuning;

    /// <summary>The best-scoring levels that the descents agree on, each clearly finer or coarser than the rest.</summary>
    public List<Level> Others(int mostClusters)
    {
        List<Level> taken = [Chosen];
        foreach (Level level in levels.OrderByDescending(level => level.Score + Math.Log(level.Persistence)))
        {
            double ratio = IsClear(level) ? 1 : Tuning.LevelRatio;
            if (taken.Count < MostLevels && level.Count > 1 && level.Count <= mostClusters && level.Rung > 0
                && level.Recurrence >= Tuning.NaturalRecurrence && taken.TrueForAll(other =>
                    Math.Max(other.Count, level.Count) > ratio * Math.Min(other.Count, level.Count)))
            {
                taken.Add(level);
            }
        }

        return taken[1..];
    }

    public bool IsClear(Level level) => level.Persistence >= Tuning.ClearAgreement;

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
        ladder.Useful(communities, coarse, goal, isUseful);
        var kept = Partition.Separate(arena.Take<int>(coarse.Count));
        for (int community = 0; community < kept.Nodes; community++)
            kept[community] = isUseful[community] ? community : -1;
        Partition result = communities.Project(kept.Renumber(arena));
        Components.Spread(arena, graph, result);
        new Partitioner(executor, goal).Improve(graph, key, result);
        return result;
    }

    /// <summary>
    /// Modularity finds the communities, a thin cut speaks for them, and so does their coming back. None of that tells
    /// the patches of a round cloud of points from groups, so there a clear level beats finer ones that do not persist.
    /// </summary>
    private Level Choose()
    {
        // Tiny communities come back in any graph, so the first rung has to be clear to count.
        Level best = levels.Skip(1).MaxBy(level => level.Score);
        foreach (Level finer in levels[..best.Rung])
        {
            bool isAsGood = finer.Modularity >= (1 - Tuning.SmallShare) * best.Modularity;
            if (finer.Count > 1 && isAsGood && (Tuning.X1 > 0 ? finer.Recurrence >= Tuning.X1 : IsClear(finer)))
                best = finer.Rung < best.Rung ? finer : best;
        }

        int clear = Array.FindIndex(levels, best.Rung, level => level.Count > 1 && IsClear(level));
        bool arePatches = goal.IsOfPoints && clear > 0 && levels[..clear].All(
            level => level.Count <= levels[clear].Count || level.Persistence < Tuning.PatchPersistence);
        return arePatches ? levels[clear] : best;
    }

    private Level Judge(int rung)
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
        (int count, int middle) = counts[(counts.Length - 1) / 2];
        if (count < 2 || modularity <= 0)
            return new(rung, middle, 1, 0, 0, 0, double.NegativeInfinity);
        double recurrence = ladder.Recurrence(rung, rung);
        double persistence = (recurrence + ladder.Recurrence(rung, rung + 1) + ladder.Recurrence(rung, rung + 2)) / 3;
        double score = Math.Log(modularity) - Tuning.LevelCutPreference * Math.Log(cut + Tuning.X2)
            + Tuning.X3 * Math.Log(Math.Max(recurrence, double.Epsilon));
        return new(rung, middle, count, modularity, recurrence, persistence, score);
    }

    /// <summary>What the descents show on one rung.</summary>
    /// <param name="Rung">From 0, the finest.</param>
    /// <param name="Descent">The one with the median count.</param>
    /// <param name="Count">Its communities that are worth a cluster.</param>
    /// <param name="Modularity">The mean, at resolution 1.</param>
    /// <param name="Recurrence">How well the descents agree here.</param>
    /// <param name="Persistence">The same, down to a quarter of the resolution.</param>
    /// <param name="Score">The higher, the more natural.</param>
    public readonly record struct Level(
        int Rung, int Descent, int Count, double Modularity, double Recurrence, double Persistence, double Score);
}
