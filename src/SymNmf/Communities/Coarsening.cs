namespace SymNmf.Communities;

/// <summary>Makes each community one node, whose links are the sums of its members' links to other communities.</summary>
internal readonly unsafe struct Coarsening(LinkGraph fine, int* labels, Groups groups, LinkGraph coarse, long mostLinks)
    : IJob<double>
{
    /// <summary>The coarse graph, in the caller's scope of the arena. If interrupted, it must not be read.</summary>
    [MethodImpl(Jit.Hot)]
    public static LinkGraph Run(Executor executor, in LinkGraph fine, int* labels, int communities)
    {
        Arena arena = executor.Arena;
        LinkGraph coarse = fine with
        {
            Count = communities,
            Starts = arena.Allocate<long>(communities),
            Ends = arena.AllocateZeroed<long>(communities),
            Volumes = arena.AllocateZeroed<double>(communities),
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

        coarse.Neighbors = arena.Allocate<int>(room);
        coarse.Weights = arena.Allocate<float>(room);
        using Arena.Scope scope = arena.Open();
        var job = new Coarsening(fine, labels, new(arena, labels, fine.Count, communities), coarse, mostLinks);
        double* totals = stackalloc double[2];
        double work = 16.0 * (fine.Links + fine.Count) / Math.Max(communities, 1);
        executor.ForRows<double, Coarsening>(job, communities, work, Tally.Bytes(mostLinks), new(totals, 1, 1), 1);
        return coarse with { Links = (long)totals[0], MostLinks = (int)Math.Max(totals[1], 0) };
    }

    [MethodImpl(Jit.Hot)]
    public void Execute<TVector>(in Piece piece) where TVector : unmanaged, IVector<TVector, double>
    {
        var tally = new Tally(piece.Scratch, mostLinks);
        int* neighbors = fine.Neighbors, labelOf = labels;
        float* weights = fine.Weights;
        long first = coarse.Starts[piece.Start], place = first, most = 0;
        for (int community = piece.Start; community < piece.End; community++)
        {
            tally.Begin(coarse.Ends[community]);
            ReadOnlySpan<int> members = groups[community];
            for (int index = 0; index < members.Length; index++)
            {
                if (index + 8 < members.Length)
                    FetchAhead(members[index + 4], members[index + 8]);
                for (long link = fine.Starts[members[index]], end = fine.Ends[members[index]]; link < end; link++)
                    tally.Add(labelOf[neighbors[link]], weights == null ? 1 : weights[link]);
            }

            // The nodes of a piece are packed together, so the spare room is never touched.
            coarse.Starts[community] = place;
            for (int seen = 0; seen < tally.Count; seen++)
            {
                int label = tally.Take(seen, out double weight);
                if (label == community || label < 0 || weight == 0)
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FetchAhead(int near, int far)
    {
        Prefetch.ToFirstLevel(fine.Starts + far);
        Prefetch.ToFirstLevel(fine.Neighbors + fine.Starts[near]);
        Prefetch.ToFirstLevel(fine.Neighbors + fine.Starts[near] + 16);
    }
}
