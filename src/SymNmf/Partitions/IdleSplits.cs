namespace SymNmf.Partitions;

/// <summary>
/// Rejoins clusters that were split only to make up k, as the halves of a clique are. If the 2 × 2 matrix of the
/// weights within and between two clusters is not positive definite, a second column fits it no better than one.
/// </summary>
internal static unsafe class IdleSplits
{
    /// <summary>
    /// Returns whether any labels changed. The numbers of clusters that were absorbed fall out of use.
    /// </summary>
    public static bool TryUndo(Arena arena, in LinkGraph clusters, int* labels, int vertices)
    {
        using Arena.Scope scope = arena.Open();
        double* inside = arena.Allocate<double>(clusters.Count);
        int* joined = arena.Allocate<int>(clusters.Count);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
            inside[cluster] = Math.Max(clusters.Volumes[cluster] - clusters.Cut(cluster), 0);

        bool changes = false;
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            int closest = Closest(clusters, cluster, out double weight);
            bool isIdle = closest >= 0 && inside[cluster] * inside[closest] < weight * weight;
            joined[cluster] = isIdle ? closest : cluster;
            changes |= isIdle;
        }

        if (!changes)
            return false;

        // Following the links from any cluster ends in a cycle, and the first member reached names them all.
        int* walked = arena.AllocateZeroed<int>(clusters.Count);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            int end = cluster;
            for (; walked[end] == 0; end = joined[end])
                walked[end] = cluster + 1;
            int root = walked[end] == cluster + 1 ? end : joined[end];
            for (int member = cluster; walked[member] == cluster + 1;)
                (walked[member], joined[member], member) = (-1, root, joined[member]);
        }

        Groups.Project(labels, vertices, joined);
        return true;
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
