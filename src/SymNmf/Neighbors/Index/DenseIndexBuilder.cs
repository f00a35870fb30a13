namespace SymNmf.Neighbors;

/// <summary>Makes the state of a <see cref="DenseIndex"/>.</summary>
internal static unsafe class DenseIndexBuilder
{
    private const string Subject = "The neighbour index";
    private const int MostLinks = PairMeasure.Width;

    // A search measures about this many points anyway, so up to here every query measures them all.
    private const int MostScanned = 1000;

    private const int LargestCell = 32;

    // A link is dropped if a kept one ends this much nearer to its end, in squared distance.
    private const float Shortcut = 0.85f;

    public static PointIndexState Build(SearchRun run, DensePoints points)
    {
        run.Arena.Hold((4.0 * points.Depth + 12 + RowTable.BytesPerPoint) * points.Count + 8.0 * points.Depth, Subject);
        double* centre = points.Centre(run);
        var values = new LargeArray<float>((long)points.Count * points.Depth);
        run.Pass(points.Count, 256, points.KeyWork, (in piece) =>
        {
            for (int point = piece.Start; point < piece.End; point++)
                points.Centred(point, centre, (float*)Unsafe.AsPointer(ref values[(long)point * points.Depth]));
        });

        int[] parents = new int[points.Count];
        var rows = new RowTable(values, points.Count, points.Depth);
        run.Serially(points.Count, 256, (in piece) =>
        {
            for (int point = piece.Start; point < piece.End; point++)
            {
                parents[point] = !points.HasDirection(point) ? PointIndexState.Absent
                    : rows.TryAdd(point) ? PointIndexState.Root
                    : PointIndexState.Copy;
            }
        });

        var starts = new LargeArray<long>(points.Count + 1L);
        bool isScanned = parents.AsSpan().Count(PointIndexState.Root) <= MostScanned;
        LargeArray<int> links = isScanned ? new(0) : Link(run, points, parents, starts);
        return new()
        {
            Metric = points.Metric,
            IsSparse = false,
            Count = points.Count,
            Depth = points.Depth,
            Scale = points.IsCosine ? 1 : points.Scale(0),
            Starts = starts,
            Links = links,
            Values = values,
            Centre = new ReadOnlySpan<double>(centre, points.Depth).ToArray(),
            Parents = parents,
        };
    }

    private static LargeArray<int> Link(SearchRun run, DensePoints points, int[] parents, LargeArray<long> starts)
    {
        using Arena.Scope scope = run.Arena.Open();
        var descent = new Descent(run, points, neighbors: 1, point => parents[point] == PointIndexState.Root);
        PairMeasure measure = descent.Converge(until: 0.8);
        new PivotTree(run, measure, descent.Order, descent.Members).Split(LargestCell, run.Random.Derive(-1), parents);
        var neighborhoods = new Neighborhoods(run, descent.Lists, points.Count, descent.Head);
        neighborhoods.Refresh();

        int* chosen = run.Arena.Allocate<int>((long)points.Count * MostLinks);
        long scratchBytes = measure.ScratchBytes + PairMeasure.KeyBytes(neighborhoods.Capacity);
        run.Pass(descent.Members, 64, 1000 * measure.PairWork, (in piece) =>
        {
            int* members = stackalloc int[neighborhoods.Capacity];
            for (int place = piece.Start; place < piece.End; place++)
            {
                int point = descent.Order[place], count = neighborhoods.Gather(point, run.Random, members, out _);
                int* kept = chosen + (long)point * MostLinks;
                starts[point + 1L] = Thin(measure, point, members, count, kept, piece.Scratch);
            }
        }, scratchBytes, until: 0.95);

        for (int point = 0; point < points.Count; point++)
            starts[point + 1L] += starts[point];
        run.Arena.Hold(4.0 * starts[points.Count], Subject);
        var links = new LargeArray<int>(starts[points.Count]);
        run.Pass(points.Count, 4096, MostLinks, (in piece) =>
        {
            for (int point = piece.Start; point < piece.End; point++)
            {
                Span<int> own = links.AsSpan(starts[point], (int)(starts[point + 1L] - starts[point]));
                new ReadOnlySpan<int>(chosen + (long)point * MostLinks, own.Length).CopyTo(own);
            }
        });
        return links;
    }

    /// <summary>
    /// Keeps, nearest first, the members that no kept one is a shortcut to, so that links point all ways.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static int Thin(PairMeasure measure, int point, int* members, int count, int* kept, byte* scratch)
    {
        float* keys = (float*)(scratch + measure.ScratchBytes);
        measure.Measure(members, count, &point, 1, keys, scratch);
        Span<long> ranked = stackalloc long[count];
        for (int member = 0; member < count; member++)
            ranked[member] = CandidateLists.Entry(keys[member * PairMeasure.Width], members[member]);
        ranked.Sort();

        // A member has to be measured against those that were kept before it, so members go in small groups.
        int found = 0;
        for (int first = 0; first < count && found < MostLinks;)
        {
            int before = found, group = Math.Min(Math.Min(8, MostLinks - found), count - first);
            for (int member = 0; member < group; member++)
                members[member] = kept[before + member] = CandidateLists.Index(ranked[first + member]);
            measure.Measure(members, group, kept, before + group, keys, scratch);
            uint isKept = (1u << before) - 1;
            for (int member = 0; member < group; member++, first++)
            {
                float shortcut = Shortcut * CandidateLists.Key(ranked[first]);
                if ((CandidateLists.Passing<Off>(keys + member * PairMeasure.Width, shortcut) & isKept) != 0)
                    continue;
                isKept |= 1u << (before + member);
                kept[found++] = members[member];
            }
        }

        return found;
    }
}
