namespace SymNmf.Partitions;

/// <summary>What the labels are when <see cref="LocalMoving"/> begins.</summary>
internal enum MovingStart
{
    /// <summary>Each node is alone.</summary>
    Separate,

    /// <summary>Some nodes are in communities, which one sweep brings most others into.</summary>
    Seeded,

    /// <summary>They are nearly final, and no community may be emptied.</summary>
    Settled,
}

/// <summary>When a node moves.</summary>
/// <param name="Start">What the labels are.</param>
/// <param name="Resolution">γ. A higher one gives smaller communities.</param>
/// <param name="Margin">
/// If it is set, a node moves only to where it has over so many times its present weight, and the sweeps go on until
/// none does.
/// </param>
internal readonly record struct MovingRule(MovingStart Start, double Resolution, double Margin = 0);

/// <summary>
/// Moves single nodes to the neighbouring community that raises modularity most, as in the Louvain method. Node v
/// is drawn to community c by w(v, c) − γ·vol(v)·vol(c)/vol, where γ is the resolution.
/// </summary>
/// <remarks>
/// A large graph goes in batches that depend only on the graph and the key. Threads choose the moves of a batch
/// against the same labels, and one thread then makes those that still gain, in order. So the result does not depend
/// on the number of threads.
/// </remarks>
[Precompiled]
internal unsafe struct LocalMoving : IJob<double>
{
    // These bound the work: the sweeps, and one that moves no more than one node in so many is the last. While
    // communities form, a few moves can set off many more, which they do not in a refinement.
    private const int MostSweeps = 32;
    private const int FormedRatio = 1000;
    private const int RefinedRatio = 200;

    // A batch takes one node of every group, so that few of its nodes are neighbours.
    private const int GroupSize = 8;
    private const int MostGroupsPerTask = 256;
    private const int SmallestWindow = 1 << 16;

    // Below this many links, batches are too small to share out.
    private const int BatchedLinks = 1 << 17;

    private LinkGraph graph;
    private Buffer<int> labels;

    // That of each community. The place before the first is for nodes that are left out, and stays 0.
    private double* volumes;
    private Buffer<int> sizes;
    private double penalty;
    private bool keepsCommunities;
    private bool hasManyCommunities;
    private bool isSeeded;
    private double margin;

    // The nodes to visit in this sweep and in the next. Null is all of them.
    private Buffer<byte> due;
    private Buffer<byte> dueNext;

    private RandomKey key;
    private int firstGroup;
    private int endGroup;
    private int groupsPerTask;
    private int turn;
    private Buffer<Move> moves;
    private Buffer<int> moveCounts;

    /// <summary>Improves a partition in place. If interrupted, it is still one.</summary>
    /// <param name="executor">The threads and workspace.</param>
    /// <param name="graph">The nodes to move.</param>
    /// <param name="partition">Each node's community. One that is left out stays so.</param>
    /// <param name="rule">When a node moves.</param>
    /// <param name="key">Decides the order of the nodes.</param>
    [MethodImpl(Jit.Hot)]
    public static void Run(Executor executor, in LinkGraph graph, Partition partition, MovingRule rule, RandomKey key)
    {
        (Buffer<int> labels, int communities) = partition;
        (MovingStart start, double resolution, double margin) = rule;
        Arena arena = executor.Arena;
        using Arena.Scope scope = arena.Open();
        var moving = new LocalMoving
        {
            graph = graph,
            labels = labels,
            volumes = arena.TakeZeroed<double>(communities + 1L).At(1),
            sizes = arena.TakeZeroed<int>(communities),
            penalty = resolution / graph.TotalVolume,
            keepsCommunities = start == MovingStart.Settled,
            margin = margin,
            hasManyCommunities = communities >= LinkGraph.UncachedNodes && start == MovingStart.Separate,
            isSeeded = start == MovingStart.Seeded,
        };
        for (int node = 0; node < graph.Count; node++)
        {
            if (labels[node] < 0)
                continue;
            moving.volumes[labels[node]] += graph.Volumes[node];
            moving.sizes[labels[node]]++;
        }

        Buffer<byte> flags = arena.Take<byte>(2L * graph.Count);
        long moved = moving.keepsCommunities ? 0 : graph.Count;
        for (int sweep = 0; sweep < MostSweeps && !executor.ShouldStop(); sweep++)
        {
            // While most nodes move, marking their neighbours costs more than visiting everyone.
            moving.due = moving.dueNext;
            bool isBusy = moved > graph.Count / 2 && (sweep == 0 || !moving.isSeeded);
            moving.dueNext = isBusy ? default : flags.Slice((long)(sweep & 1) * graph.Count, graph.Count);
            moving.dueNext.Span.Clear();
            moving.key = key.Derive(sweep);
            moved = graph.Links < BatchedLinks ? moving.SweepInTurn(executor) : moving.SweepInBatches(executor);
            if (moved <= (margin > 0 ? 0 : graph.Count / (moving.keepsCommunities ? RefinedRatio : FormedRatio)))
                break;
        }
    }

    /// <summary>Chooses the moves of one task of a batch.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
    {
        int* room = stackalloc int[MostGroupsPerTask];
        var nodes = new Buffer<int>(room, MostGroupsPerTask);
        int count = 0, first = firstGroup + piece.Start * groupsPerTask;
        for (int group = first; group < Math.Min(first + groupsPerTask, endGroup); group++)
        {
            long node = (long)group * GroupSize + (long)((key.Derive(group).Value + (ulong)turn) % GroupSize);
            if (node >= graph.Count)
                break;
            nodes[count] = (int)node;
            count += due.IsNull ? 1 : due[node];
        }

        moveCounts[piece.Start] = Visit(nodes, count, piece.Scratch, moves.At(piece.Start * groupsPerTask));
    }

    [MethodImpl(Jit.Hot)]
    private readonly long SweepInTurn(Executor executor)
    {
        using Arena.Scope scope = executor.Arena.Open();
        Buffer<int> nodes = executor.Arena.Take<int>(graph.Count);
        int count = 0;
        for (int node = 0; node < graph.Count; node++)
        {
            if (!due.IsNull && due[node] == 0)
                continue;
            int place = (int)(key.Uniform(node) * (count + 1));
            nodes[count++] = nodes[place];
            nodes[place] = node;
        }

        return Visit(nodes, count, executor.Arena.Allocate<byte>(Tally.Bytes(graph.MostLinks)), null);
    }

    [MethodImpl(Jit.Hot)]
    private long SweepInBatches(Executor executor)
    {
        using Arena.Scope scope = executor.Arena.Open();
        int groups = (graph.Count - 1) / GroupSize + 1, window = Math.Max(SmallestWindow, graph.Count / 64) / GroupSize;
        groupsPerTask = (int)Math.Clamp(4096 / (graph.LinksPerNode + 1), 4, MostGroupsPerTask);
        moves = executor.Arena.Take<Move>(Math.Min(window, groups) + groupsPerTask);
        moveCounts = executor.Arena.Take<int>(Math.Min(window, groups) / groupsPerTask + 1);
        long moved = 0;
        for (firstGroup = 0; firstGroup < groups; firstGroup += window)
        {
            endGroup = Math.Min(firstGroup + window, groups);
            int tasks = (endGroup - firstGroup - 1) / groupsPerTask + 1;
            double work = 32 * (endGroup - firstGroup) * (graph.LinksPerNode + 4);
            for (turn = 0; turn < GroupSize; turn++)
            {
                executor.ForTasks<double, LocalMoving>(this, tasks, work, Tally.Bytes(graph.MostLinks));
                if (executor.IsInterrupted)
                    return moved;
                for (int task = 0; task < tasks; task++)
                    moved += MakeAll(moves.At(task * groupsPerTask), moveCounts[task]);
            }
        }

        return moved;
    }

    /// <summary>Lists the moves in <paramref name="chosen"/>, or if that is null makes each at once.</summary>
    [MethodImpl(Jit.Hot)]
    private readonly int Visit(Buffer<int> nodes, int count, byte* scratch, Move* chosen)
    {
        var tally = new Tally(scratch, graph.MostLinks);
        double safeLead = (1 - margin) / (1 + margin);
        int moved = 0;
        for (int index = 0; index < count; index++)
        {
            if (index + 10 < count)
            {
                graph.FetchLinks(nodes[index + 10], nodes[index + 6]);
                graph.FetchLabels(nodes[index + 3], labels);
                if (hasManyCommunities && dueNext.IsNull)
                    FetchVolumes(nodes[index + 1]);
            }

            int node = nodes[index], own = labels[node];
            if (own < 0)
                continue;
            double volume = graph.Volumes[node], rate = penalty * volume, ownCost = rate * (volumes[own] - volume);
            if (!dueNext.IsNull && Lead(node, own) >= (margin > 0 ? volume * safeLead : ownCost))
                continue;
            tally.Begin(graph.Ends[node] - graph.Starts[node]);
            tally.AddLinks(graph, node, labels);
            double ownWeight = tally.WeightOf(own), stay = ownWeight - ownCost + 1e-9 * volume;

            // Volumes change for all, so a node that only they may hold back is visited again.
            if (margin > 0 && !dueNext.IsNull && tally.Heaviest() > margin * ownWeight)
                dueNext[node] = 1;
            double bestWeight;
            int target = isSeeded ? tally.TakeHeavy(volumes, rate, stay, out bestWeight)
                : tally.TakeBest(volumes, rate, stay, out bestWeight);
            if (bestWeight <= margin * ownWeight || target == own || target < 0)
                continue;
            MarkAround(node, target);
            var move = new Move(node, target, bestWeight - ownWeight, WasAlone: sizes[own] == 1);
            if (chosen == null)
                moved += TryMake(move) ? 1 : 0;
            else
                chosen[moved++] = move;
        }

        return moved;
    }

    /// <summary>
    /// The weight to a node's own community, less that to all others. Once things settle it spares most tallies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Lead(int node, int own)
    {
        Buffer<int> neighbors = graph.Neighbors, labelOf = labels;
        long start = graph.Starts[node], end = graph.Ends[node];
        if (graph.Weights.IsNull)
        {
            int outside = 0;
            for (long link = start; link < end; link++)
                outside += labelOf[neighbors[link]] != own ? 1 : 0;
            return graph.Volumes[node] - 2.0 * outside;
        }

        // Flipping the sign bit takes no branch.
        int* weights = (int*)graph.Weights.Data;
        double lead = 0;
        for (long link = start; link < end; link++)
            lead += BitConverter.Int32BitsToSingle(weights[link] ^ ((labelOf[neighbors[link]] != own ? 1 : 0) << 31));
        return lead;
    }

    /// <summary>
    /// Requests the volumes of the communities around a node, whose labels have been requested before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void FetchVolumes(int node)
    {
        for (long link = graph.Starts[node], end = Math.Min(graph.Ends[node], link + 64); link < end; link++)
            Prefetch.ToSecondLevel(volumes + labels[graph.Neighbors[link]]);
    }

    /// <summary>Threads may mark one node together, since all write 1 and none reads it in this sweep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void MarkAround(int node, int target)
    {
        if (dueNext.IsNull)
            return;
        dueNext[node] = 1;
        for (long link = graph.Starts[node]; link < graph.Ends[node]; link++)
        {
            int neighbor = graph.Neighbors[link];
            dueNext[labels[neighbor] == target ? node : neighbor] = 1;
        }
    }

    [MethodImpl(Jit.Hot)]
    private readonly int MakeAll(Move* chosen, int count)
    {
        int made = 0;
        for (int index = 0; index < count; index++)
        {
            if (index + 8 < count)
            {
                Prefetch.ToFirstLevel(volumes + chosen[index + 8].Target);
                Prefetch.ToFirstLevel(sizes.At(chosen[index + 8].Target));
            }

            made += TryMake(chosen[index]) ? 1 : 0;
        }

        return made;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool TryMake(in Move move)
    {
        // Earlier moves of the batch may have emptied the target, or joined this node, which must then stay.
        int own = labels[move.Node];
        double volume = graph.Volumes[move.Node];
        bool mustStay = sizes[own] == 1 ? keepsCommunities : move.WasAlone;
        double cost = penalty * volume * (volumes[move.Target] - volumes[own] + volume);
        if (mustStay || sizes[move.Target] == 0 || move.LinkGain <= cost)
            return false;
        labels[move.Node] = move.Target;
        volumes[own] -= volume;
        volumes[move.Target] += volume;
        sizes[own]--;
        sizes[move.Target]++;
        return true;
    }

    private readonly record struct Move(int Node, int Target, double LinkGain, bool WasAlone);
}
