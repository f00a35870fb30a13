namespace SymNmf.Partitions;

/// <summary>Decides which connected components are worth a cluster.</summary>
[Precompiled]
internal static unsafe class Components
{
    /// <summary>A component under this share of a mean cluster's volume is too small.</summary>
    public const double SmallShare = 0.1;

    /// <summary>Sets each node's flag to whether its component is kept, and returns the number of nodes kept.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Keep(Arena arena, in LinkGraph graph, int clusters, bool* isKept)
    {
        using Arena.Scope scope = arena.Open();
        int* component = arena.Allocate<int>(graph.Count), order = arena.Allocate<int>(graph.Count);
        double* volumes = arena.Allocate<double>(graph.Count);
        int count = Find(graph, component, order, volumes);

        double mean = graph.TotalVolume / clusters;
        int large = 0, visible = 0;
        for (int index = 0; index < count; index++)
        {
            large += volumes[index] >= SmallShare * mean ? 1 : 0;
            visible += volumes[index] >= Partitioning.SmallestShare * mean ? 1 : 0;
        }

        // Exactly k parts of any real size are the clusters asked for. If all are small, the k largest have to do.
        int wanted = visible == clusters || large == 0 ? Math.Min(clusters, count) : large;
        Groups.Separate(order, count);
        new Span<double>(volumes, count).Sort(new Span<int>(order, count));
        bool* isComponentKept = arena.AllocateZeroed<bool>(count);
        for (int place = count - wanted; place < count; place++)
            isComponentKept[order[place]] = volumes[place] > 0;

        int kept = 0;
        for (int node = 0; node < graph.Count; node++)
            kept += (isKept[node] = isComponentKept[component[node]]) ? 1 : 0;
        return kept;
    }

    /// <summary>Gives unlabelled nodes the label of the fewest hops away. Without a path to one they stay −1.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Spread(Arena arena, in LinkGraph graph, int* labels)
    {
        using Arena.Scope scope = arena.Open();
        int* queue = arena.Allocate<int>(graph.Count);
        int queued = 0;
        for (int node = 0; node < graph.Count; node++)
        {
            if (graph.Volumes[node] == 0)
                labels[node] = -1;
            if (labels[node] >= 0)
                queue[queued++] = node;
        }

        Flood(graph, labels, queue, queued);
    }

    private static int Find(in LinkGraph graph, int* component, int* queue, double* volumes)
    {
        new Span<int>(component, graph.Count).Fill(-1);
        int count = 0;
        for (int root = 0; root < graph.Count; root++)
        {
            if (component[root] >= 0)
                continue;
            (component[root], queue[0], volumes[count]) = (count, root, 0);
            int reached = Flood(graph, component, queue, 1);
            for (int index = 0; index < reached; index++)
                volumes[count] += graph.Volumes[queue[index]];
            count++;
        }

        return count;
    }

    /// <summary>A breadth-first search that hands labels on. It returns the final length of the queue.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Flood(in LinkGraph graph, int* labels, int* queue, int queued)
    {
        for (int next = 0; next < queued; next++)
        {
            int node = queue[next];
            for (long link = graph.Starts[node]; link < graph.Ends[node]; link++)
            {
                int neighbor = graph.Neighbors[link];
                if (labels[neighbor] >= 0 || graph.Weight(link) == 0 || graph.Volumes[neighbor] == 0)
                    continue;
                labels[neighbor] = labels[node];
                queue[queued++] = neighbor;
            }
        }

        return queued;
    }
}
