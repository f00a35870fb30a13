namespace SymNmf.Partitions;

/// <summary>
/// Rejoins clusters that were split only to make up k, as the halves of a clique are. If the 2 × 2 matrix of the
/// weights within and between two clusters is not positive definite, a second column fits it no better than one.
/// </summary>
internal static class IdleSplits
{
    /// <summary>The numbers of clusters that were absorbed fall out of use. If interrupted, it does less.</summary>
    public static void Undo(Executor executor, in LinkGraph graph, Partition partition)
    {
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        LinkGraph clusters = partition.Coarsen(executor, graph);
        var joined = Partition.Separate(arena.Take<int>(partition.Count));
        while (!executor.IsInterrupted)
        {
            using Arena.Scope round = arena.Open();
            LinkGraph present = joined.Coarsen(executor, clusters);
            var pairs = Partition.Separate(arena.Take<int>(partition.Count));
            if (executor.IsInterrupted || !TryPair(arena, present, pairs))
                break;
            joined.Project(pairs);
        }

        partition.Project(joined);
    }

    /// <summary>
    /// Each cluster joins at most one other, and each union is judged afresh. Otherwise two real clusters that both
    /// touch an empty third would be joined through it.
    /// </summary>
    private static bool TryPair(Arena arena, in LinkGraph clusters, Partition pairs)
    {
        Buffer<double> inside = arena.Take<double>(clusters.Count);
        Buffer<bool> isPaired = arena.TakeZeroed<bool>(clusters.Count);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
            inside[cluster] = Math.Max(clusters.Volumes[cluster] - clusters.Cut(cluster), 0);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            int closest = Closest(clusters, cluster, out double weight);
            if (closest < 0 || isPaired[cluster] || isPaired[closest])
                continue;
            if (inside[cluster] * inside[closest] < weight * weight)
                (pairs[cluster], isPaired[cluster], isPaired[closest]) = (closest, true, true);
        }

        return isPaired.Span.Contains(true);
    }

    /// <summary>The neighbour with the most weight for its volume, or −1.</summary>
    private static int Closest(in LinkGraph clusters, int cluster, out double weight)
    {
        int closest = -1;
        weight = 0;
        for (long link = clusters.Starts[cluster]; link < clusters.Ends[cluster]; link++)
        {
            int other = clusters.Neighbors[link];
            if (closest < 0 || clusters.Weights[link] / clusters.Volumes[other] > weight / clusters.Volumes[closest])
                (closest, weight) = (other, clusters.Weights[link]);
        }

        return closest;
    }
}
