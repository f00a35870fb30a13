namespace SymNmf.Partitions;

/// <summary>
/// Makes each community one node, whose links are the sums of its members' links to other communities.
/// </summary>
[Precompiled]
internal readonly unsafe struct Coarsening(
    LinkGraph fine, Buffer<int> labels, Groups groups, LinkGraph coarse, long mostLinks) : IJob<double>
{
    private const int BatchLinks = 512;

    /// <summary>The coarse graph, in the caller's scope of the arena. If interrupted, it must not be read.</summary>
    [MethodImpl(Jit.Hot)]
    public static LinkGraph Run(Executor executor, in LinkGraph fine, Partition partition)
    {
        Check.That(partition.Nodes == fine.Count);
        (Buffer<int> labels, int communities) = partition;
        Arena arena = executor.Arena;
        LinkGraph coarse = fine with
        {
            Count = communities,
            Starts = arena.Take<long>(communities),
            Ends = arena.TakeZeroed<long>(communities),
            Volumes = arena.TakeZeroed<double>(communities),
        };

        // Each node gets room for the most links it can have, which spares a pass to count them.
        for (int node = 0; node < fine.Count; node++)
        {
            if (labels[node] < 0)
                continue;
            coarse.Ends[labels[node]] += fine.Ends[node] - fine.Starts[node];
            coarse.Volumes[labels[node]] += fine.Volumes[node];
        }

        long room = 0, mostLinks = 0;
        for (int community = 0; community < communities; community++)
        {
            long links = coarse.Ends[community] = Math.Min(coarse.Ends[community], communities + 1L);
            coarse.Starts[community] = room;
            room += links;
            mostLinks = Math.Max(mostLinks, links);
        }

        coarse.Neighbors = arena.Take<int>(room);
        coarse.Weights = arena.Take<float>(room);
        using Arena.Scope scope = arena.Open();
        var job = new Coarsening(fine, labels, new(arena, partition), coarse, mostLinks);
        double* totals = stackalloc double[2];
        double work = 16.0 * (fine.Links + fine.Count) / Math.Max(communities, 1);
        executor.ForRows<double, Coarsening>(job, communities, work, Tally.Bytes(mostLinks), new(totals, 1, 1), 1);
        return coarse with { Links = (long)totals[0], MostLinks = (int)Math.Max(totals[1], 0) };
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
    {
        var tally = new Tally(piece.Scratch, mostLinks);
        Link* leaving = stackalloc Link[BatchLinks];
        long first = coarse.Starts[piece.Start], place = first, most = 0;
        for (int community = piece.Start; community < piece.End; community++)
        {
            tally.Begin(coarse.Ends[community]);
            ReadOnlySpan<int> members = groups[community];
            for (int next = 0, done = 0; next < members.Length;)
            {
                int count = Collect(members, community, ref next, ref done, leaving);
                for (int index = 0; index < count; index++)
                    tally.Add(leaving[index].Label, leaving[index].Weight);
            }

            // The nodes of a piece are packed together, so the spare room is never touched.
            coarse.Starts[community] = place;
            for (int seen = 0; seen < tally.Count; seen++)
            {
                int label = tally.Take(seen, out double weight);
                if (label < 0 || weight == 0)
                    continue;
                coarse.Neighbors[place] = label;
                coarse.Weights[place++] = (float)weight;
            }

            coarse.Ends[community] = place;
            most = Math.Max(most, place - coarse.Starts[community]);
        }

        piece.Totals[0] = place - first;
        piece.Totals[1] = most;
    }

    /// <summary>
    /// Lists a batch of the links that leave a community, from member <paramref name="next"/> on, of whose links
    /// <paramref name="done"/> have been seen. Most links stay inside, and this drops them without a branch.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int Collect(ReadOnlySpan<int> members, int community, ref int next, ref int done, Link* leaving)
    {
        Buffer<int> neighbors = fine.Neighbors, labelOf = labels;
        Buffer<float> weights = fine.Weights;
        int count = 0;
        for (int member = next; member < members.Length; member++, done = 0)
        {
            if (member + 8 < members.Length)
            {
                fine.FetchLinks(members[member + 8], members[member + 4]);
                fine.FetchLabels(members[member + 2], labelOf);
            }

            long start = fine.Starts[members[member]] + done, end = fine.Ends[members[member]];
            long stop = Math.Min(end, start + BatchLinks - count);
            for (long link = start; link < stop; link++)
            {
                int label = labelOf[neighbors[link]];
                leaving[count] = new(label, weights.IsNull ? 1 : weights[link]);
                count += label != community ? 1 : 0;
            }

            if (stop == end)
                continue;
            (next, done) = (member, done + (int)(stop - start));
            return count;
        }

        next = members.Length;
        return count;
    }

    private readonly record struct Link(int Label, float Weight);
}
