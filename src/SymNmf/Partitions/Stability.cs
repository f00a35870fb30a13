namespace SymNmf.Partitions;

/// <summary>
/// How surely each cluster is in the graph: its worst match over a few rungs in a row, where that is best. A real group
/// comes back in every descent, and stays as the resolution changes. A piece of noise changes with the descent, and a
/// patch of an even cloud with the resolution.
/// </summary>
[Precompiled]
internal static class Stability
{
    /// <summary>Under this, other divisions would do about as well. Noise and even clouds stay under it.</summary>
    public const double Low = 0.5;

    public const int LongestStay = 4;

    // Two patches of one cloud that are laid at random match about this well, so the scale starts here.
    private const double Chance = 1.0 / 3;

    /// <summary>
    /// The rungs that each cluster has to stay for: 1 + log₄(cut by chance/cut), from 2 to 4. A real group with a thin
    /// cut stays long, whereas in few dimensions any patch has a thin cut, and can stay for a rung or two by chance.
    /// </summary>
    public static Buffer<byte> Stays(in LinkGraph clusters, Buffer<byte> stays)
    {
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            double cut = clusters.Cut(cluster), volume = clusters.Volumes[cluster];
            double chance = volume * (1 - volume / clusters.TotalVolume);
            stays[cluster] = (byte)(32 * cut < chance ? LongestStay : 8 * cut < chance ? 3 : 2);
        }

        return stays;
    }

    /// <summary>From 0 to 1 for each part of a partition of the graph. If interrupted, it means nothing.</summary>
    public static double[] Of(Executor executor, in Ladder ladder, in LinkGraph graph, Partition clusters)
    {
        using Arena.Scope scope = executor.Arena.Open();
        LinkGraph coarse = clusters.Coarsen(executor, graph);
        if (executor.IsInterrupted)
            return new double[clusters.Count];
        Buffer<byte> stays = Stays(coarse, executor.Arena.Take<byte>(clusters.Count));
        return Of(executor, ladder, clusters, stays, ..Ladder.Rungs, own: -1).Span.ToArray();
    }

    /// <summary>The same on some rungs of all descents but its own, in the caller's scope of the arena.</summary>
    [MethodImpl(Jit.Hot)]
    public static Buffer<double> Of(
        Executor executor, in Ladder ladder, Partition clusters, Buffer<byte> stays, Range rungs, int own)
    {
        Arena arena = executor.Arena;
        long count = clusters.Count;
        int first = rungs.Start.Value, descents = ladder.Descents - (own < 0 ? 0 : 1);
        Buffer<double> stabilities = arena.TakeZeroed<double>(count);
        using Arena.Scope scope = arena.Open();
        var matches = new Matches(arena, clusters);
        Buffer<double> recent = arena.TakeZeroed<double>(LongestStay * count);
        for (int rung = first; rung < rungs.End.Value && !executor.ShouldStop(); rung++)
        {
            Buffer<double> present = recent.Slice(rung % LongestStay * count, count);
            present.Span.Clear();
            if (rung > first && ladder.Repeats(rung))
                recent.Slice((rung - 1) % LongestStay * count, count).Span.CopyTo(present.Span);
            for (int descent = 0; descent < ladder.Descents && (rung == first || !ladder.Repeats(rung)); descent++)
            {
                if (descent != own && ladder[descent, rung].Useful > 0)
                    matches.Add(ladder[descent, rung].Communities, present);
            }

            for (int cluster = 0; cluster < count; cluster++)
            {
                double worst = descents;
                for (int back = 0; back < stays[cluster]; back++)
                    worst = Math.Min(worst, recent[(rung + LongestStay - back) % LongestStay * count + cluster]);
                stabilities[cluster] = Math.Clamp((worst / descents - Chance) / (1 - Chance), stabilities[cluster], 1);
            }
        }

        return stabilities;
    }
}
