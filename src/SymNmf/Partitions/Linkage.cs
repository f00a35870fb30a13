namespace SymNmf.Partitions;

/// <summary>Two clusters that were joined, each named by one of its nodes. The first names their union.</summary>
internal readonly record struct Merger(int Survivor, int Absorbed, double Weight);

/// <summary>
/// Merges the nodes of a coarse graph by average linkage: the pair with the largest w(a, b)/(vol a · vol b) goes
/// first. Unlike modularity, that follows long shapes and lets sizes differ. It lives in the caller's scope of the
/// arena, and its steps end early if interrupted.
/// </summary>
[Precompiled]
internal unsafe ref struct Linkage
{
    private readonly Executor executor;
    private readonly LinkGraph graph;
    private readonly byte* scratch;

    // −1 for a node that is left out, and the node itself for one that names a cluster.
    private readonly Buffer<int> parents;
    private readonly Buffer<double> volumes;

    // A cluster's links fill a chain of its nodes' rows. They may name nodes that have since been absorbed.
    private readonly Buffer<Row> rows;
    private readonly Buffer<int> neighbors;
    private readonly Buffer<float> weights;
    private readonly Buffer<Merger> mergers;
    private int merged;

    /// <summary>Starts with each node that is kept, or with no flags every node, as a cluster.</summary>
    [MethodImpl(Jit.Hot)]
    public Linkage(Executor executor, in LinkGraph graph, Buffer<bool> isKept)
    {
        Check.That(!graph.Weights.IsNull);
        Arena arena = executor.Arena;
        (this.executor, this.graph) = (executor, graph);
        scratch = arena.Allocate<byte>(Tally.Bytes(graph.Count));
        parents = arena.Take<int>(graph.Count);
        volumes = arena.Take<double>(graph.Count);
        rows = arena.Take<Row>(graph.Count);
        neighbors = arena.Take<int>(graph.Links);
        weights = arena.Take<float>(graph.Links);
        mergers = arena.Take<Merger>(graph.Count);
        long place = 0;
        for (int node = 0; node < graph.Count; node++)
        {
            long start = graph.Starts[node];
            int length = (int)(graph.Ends[node] - start);
            graph.Neighbors.Slice(start, length).Span.CopyTo(neighbors.Slice(place, length).Span);
            graph.Weights.Slice(start, length).Span.CopyTo(weights.Slice(place, length).Span);
            rows[node] = new()
            {
                Start = place,
                Room = length,
                Length = length,
                Next = -1,
                Last = node,
                Links = length,
            };
            place += length;
            parents[node] = isKept.IsNull || isKept[node] ? node : -1;
            volumes[node] = graph.Volumes[node];
            Clusters += parents[node] < 0 ? 0 : 1;
            Volume += parents[node] < 0 ? 0 : volumes[node];
        }
    }

    public int Clusters { get; private set; }

    /// <summary>The volume of all clusters.</summary>
    public double Volume { get; }

    /// <summary>What has been joined, in order.</summary>
    public readonly ReadOnlySpan<Merger> Mergers => mergers.Span[..merged];

    /// <summary>Joins clusters under a volume to their closest neighbours, smallest first, but leaves enough.</summary>
    [MethodImpl(Jit.Hot)]
    public void AbsorbSmall(double floor, int fewest)
    {
        using Arena.Scope scope = executor.Arena.Open();
        NodeHeap heap = BySize(floor);
        var tally = new Tally(scratch, graph.Count);
        while (Clusters > fewest && heap.Count > 0 && !executor.ShouldStop())
        {
            int node = heap.Pop(out double priority);
            if (parents[node] != node || volumes[node] >= floor)
                continue;
            if (volumes[node] != -priority)
                heap.Push(node, -volumes[node]);
            else if (FindClosest(ref tally, node, out double weight) is >= 0 and int closest)
                Join(closest, node, weight);
        }
    }

    /// <summary>Joins linked clusters until so many are left, or no two are linked.</summary>
    [MethodImpl(Jit.Hot)]
    public void MergeLinked(int fewest)
    {
        // A union is never closer to a third cluster than both its parts were. So a priority stays an upper bound,
        // and is brought up to date only when it reaches the top.
        using Arena.Scope scope = executor.Arena.Open();
        var heap = new NodeHeap(executor.Arena, graph.Count);
        var tally = new Tally(scratch, graph.Count);
        for (int node = 0; node < graph.Count; node++)
        {
            if (parents[node] == node)
                heap.Push(node, double.PositiveInfinity);
        }

        while (Clusters > fewest && heap.Count > 0 && !executor.ShouldStop())
        {
            int node = heap.Pop(out _);
            if (parents[node] != node || FindClosest(ref tally, node, out double weight) is not (>= 0 and int closest))
                continue;
            double closeness = weight / volumes[closest] / volumes[node];
            if (closeness >= heap.TopPriority)
                Join(node, closest, weight);
            heap.Push(node, closeness);
        }
    }

    /// <summary>Joins the two smallest clusters, linked or not, until so many are left.</summary>
    public void MergeSmallest(int fewest)
    {
        using Arena.Scope scope = executor.Arena.Open();
        NodeHeap heap = BySize(Clusters > fewest ? double.PositiveInfinity : 0);
        while (Clusters > Math.Max(fewest, 1) && !executor.ShouldStop())
        {
            int smallest = heap.Pop(out _), next = heap.Pop(out _);
            Join(next, smallest, 0);
            heap.Push(next, -volumes[next]);
        }
    }

    /// <summary>Writes each node's cluster, from 0, or −1 if it was left out.</summary>
    public readonly Partition Label(Buffer<int> labels)
    {
        for (int node = 0; node < graph.Count; node++)
            labels[node] = parents[node] < 0 ? -1 : Root(node);
        return new Partition(labels, graph.Count).Renumber(executor.Arena);
    }

    private readonly NodeHeap BySize(double below)
    {
        var heap = new NodeHeap(executor.Arena, graph.Count);
        for (int node = 0; node < graph.Count; node++)
        {
            if (parents[node] == node && volumes[node] < below)
                heap.Push(node, -volumes[node]);
        }

        return heap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Root(int node)
    {
        while (parents[node] != node)
            node = parents[node] = parents[parents[node]];
        return node;
    }

    private void Join(int survivor, int absorbed, double weight)
    {
        parents[absorbed] = survivor;
        volumes[survivor] += volumes[absorbed];
        rows[rows[survivor].Last].Next = absorbed;
        rows[survivor].Last = rows[absorbed].Last;
        rows[survivor].Links += rows[absorbed].Links;
        mergers[merged++] = new(survivor, absorbed, weight);
        Clusters--;
    }

    /// <summary>
    /// The closest cluster, or −1. It also sums the links that lead to one cluster, to shorten the chain.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private readonly int FindClosest(ref Tally tally, int cluster, out double closestWeight)
    {
        tally.Begin(Math.Min(rows[cluster].Links, graph.Count));
        for (int node = cluster; node >= 0; node = rows[node].Next)
        {
            for (long link = rows[node].Start, end = link + rows[node].Length; link < end; link++)
            {
                if (parents[neighbors[link]] >= 0)
                    tally.Add(Root(neighbors[link]), weights[link]);
            }

            rows[node].Length = 0;
        }

        int closest = -1, last = cluster;
        double best = 0;
        (closestWeight, rows[cluster].Links) = (0, tally.Count);
        for (int seen = 0; seen < tally.Count; seen++)
        {
            int other = tally.Take(seen, out double weight);
            if (other == cluster)
                continue;
            while (rows[last].Length == rows[last].Room)
                last = rows[last].Next;
            long place = rows[last].Start + rows[last].Length++;
            (neighbors[place], weights[place]) = (other, (float)weight);

            // The weight as stored, so that the next look at an unchanged cluster gives the same closeness.
            if (weights[place] / volumes[other] > best)
                (best, closest, closestWeight) = (weights[place] / volumes[other], other, weights[place]);
        }

        (rows[last].Next, rows[cluster].Last) = (-1, last);
        return closest;
    }

    private struct Row
    {
        public long Start;
        public int Room;
        public int Length;
        public int Next;

        // For a node that names a cluster: the end of its chain, and at least the number of links on it.
        public int Last;
        public long Links;
    }
}
