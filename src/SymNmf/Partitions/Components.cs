namespace SymNmf.Partitions;

/// <summary>The connected components of a graph, largest first. It lives in the caller's scope of the arena.</summary>
[Precompiled]
internal readonly struct Components
{
    private readonly Partition components;
    private readonly Buffer<double> negatedVolumes;

    [MethodImpl(Jit.Hot)]
    public Components(Arena arena, in LinkGraph graph)
    {
        Buffer<int> labels = arena.Take<int>(graph.Count);
        Buffer<double> volumes = arena.Take<double>(graph.Count);
        using Arena.Scope scope = arena.Open();
        Buffer<int> queue = arena.Take<int>(graph.Count);
        labels.Span.Fill(-1);
        int count = 0;
        for (int root = 0; root < graph.Count; root++)
        {
            if (labels[root] >= 0 || graph.Volumes[root] == 0)
                continue;
            (labels[root], queue[0], volumes[count]) = (count, root, 0);
            foreach (int node in queue.Span[..Flood(graph, labels, queue, 1)])
                volumes[count] -= graph.Volumes[node];
            count++;
        }

        negatedVolumes = volumes.Slice(0, count);
        Partition order = Partition.Separate(queue.Slice(0, count)), places = new(arena.Take<int>(count), count);
        negatedVolumes.Span.Sort(order.Labels.Span);
        for (int place = 0; place < count; place++)
            places[order[place]] = place;
        components = new Partition(labels, count).Project(places);
    }

    /// <summary>A node of no volume is in none.</summary>
    public int Count => components.Count;

    /// <summary>Gives unlabelled nodes the label of the fewest hops away. Without a path to one they stay −1.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Spread(Arena arena, in LinkGraph graph, Partition partition)
    {
        using Arena.Scope scope = arena.Open();
        Buffer<int> queue = arena.Take<int>(graph.Count);
        int queued = 0;
        for (int node = 0; node < graph.Count; node++)
        {
            if (graph.Volumes[node] == 0)
                partition[node] = -1;
            if (partition[node] >= 0)
                queue[queued++] = node;
        }

        if (queued < graph.Count)
            Flood(graph, partition.Labels, queue, queued);
    }

    /// <summary>How many have at least this volume.</summary>
    public int CountFrom(double volume)
    {
        int count = 0;
        while (count < Count && -negatedVolumes[count] >= volume)
            count++;
        return count;
    }

    /// <summary>The volume of so many of the largest.</summary>
    public double VolumeOf(int largest)
    {
        double volume = 0;
        foreach (double negated in negatedVolumes.Span[..largest])
            volume -= negated;
        return volume;
    }

    /// <summary>Whether a node is in one of so many of the largest.</summary>
    public bool IsAmong(int node, int largest) => (uint)components[node] < (uint)largest;

    /// <summary>The same for every node, in the caller's scope of the arena.</summary>
    public Buffer<bool> Flag(Arena arena, int largest)
    {
        Buffer<bool> flags = arena.Take<bool>(components.Nodes);
        for (int node = 0; node < components.Nodes; node++)
            flags[node] = IsAmong(node, largest);
        return flags;
    }

    /// <summary>A breadth-first search that hands labels on. It returns the final length of the queue.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Flood(in LinkGraph graph, Buffer<int> labels, Buffer<int> queue, int queued)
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
