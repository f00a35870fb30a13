namespace SymNmf.Partitions;

/// <summary>
/// How surely each cluster is in the graph. A real group comes back in independent descents, and stays over a range of
/// resolutions. A patch of an even cloud changes its size with the resolution, and one of noise changes with the run.
/// </summary>
internal static class Stability
{
    /// <summary>From 0 to 1 for each part. If interrupted, it means nothing.</summary>
    public static double[] Of(Executor executor, in Ladder ladder, Partition clusters, Tuning tuning)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        var matches = new Matches(arena, clusters);
        double[] stabilities = new double[clusters.Count];
        Buffer<double> before = arena.TakeZeroed<double>(clusters.Count), present = arena.Take<double>(clusters.Count);
        for (int rung = 0; rung < Ladder.Rungs && !executor.ShouldStop(); rung++)
        {
            if (!ladder.Repeats(rung))
            {
                present.Span.Clear();
                for (int descent = 0; descent < ladder.Descents; descent++)
                    matches.In(ladder[descent, rung].Communities, present);
            }

            for (int cluster = 0; cluster < clusters.Count; cluster++)
            {
                double match = (before[cluster] + present[cluster]) / (2 * ladder.Descents);
                double beyondChance = (match - tuning.ChanceMatch) / (1 - tuning.ChanceMatch);
                stabilities[cluster] = Math.Clamp(beyondChance, stabilities[cluster], 1);
            }

            present.Span.CopyTo(before.Span);
        }

        return stabilities;
    }
}
