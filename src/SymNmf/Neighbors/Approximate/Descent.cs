namespace SymNmf.Neighbors;

/// <summary>
/// Approximate neighbours by NN-descent (Dong, Charikar and Li, 2011): the neighbours of a point are likely to be
/// neighbours of each other. The lists start from all pairs within the cells of a few <see cref="PivotTree"/>s.
/// </summary>
internal sealed unsafe class Descent
{
    // A pair in a cell costs far less than a pair in a join, so the trees do much of the work.
    private const int Trees = 8;
    private const int LargestCell = 512;

    // Shorter lists leave too few paths between points.
    private const int ShortestList = 24;
    private const int UsualHead = 32;

    // The rounds end when the last one changed less than this share of the entries.
    private const double SettledShare = 0.03;
    private const int MostRounds = 12;

    private readonly SearchRun run;
    private readonly PointSet points;

    /// <summary>The lists stay in the arena. Only members have or are neighbours.</summary>
    public Descent(SearchRun run, PointSet points, int neighbors, Predicate<int> isMember)
    {
        (this.run, this.points) = (run, points);

        // The last places of a list are the least sure, so there are a few to spare.
        Lists = new(run, points.Count, Math.Max(neighbors + neighbors / 8, ShortestList));
        Order = run.Arena.Allocate<int>(points.Count);
        for (int point = 0; point < points.Count; point++)
        {
            if (isMember(point))
                Order[Members++] = point;
        }
    }

    public CandidateLists Lists { get; }

    /// <summary>
    /// The points that can have neighbours, near ones together, so that a pass in this order hits the cache.
    /// </summary>
    public int* Order { get; }

    public int Members { get; }

    /// <summary>
    /// The part of each list that is joined. Two steps along it reach many times the length of a long list.
    /// </summary>
    public int Head => Math.Min(Lists.Length, Math.Max(UsualHead, 4 * (int)Math.Sqrt(Lists.Length)));

    public static NeighborLists Search(SearchRun run, PointSet points, int length)
    {
        using Arena.Scope scope = run.Arena.Open();
        var descent = new Descent(run, points, length, points.HasDirection);
        using (run.Arena.Open())
            descent.Converge(until: 0.9);
        NeighborLists lists = points.CreateLists(run, length);
        Ranker ranker = points.CreateRanker();
        run.Pass(descent.Members, 128, length * points.KeyWork, (in piece) =>
        {
            for (int place = piece.Start; place < piece.End; place++)
                ranker.Rank(descent.Order[place], descent.Lists, 0, length, lists, piece.Scratch);
        }, ranker.ScratchBytes, until: 1);
        return lists;
    }

    /// <summary>Fills the lists, and returns the measure of their keys, which stays in the arena.</summary>
    public PairMeasure Converge(double until)
    {
        PairMeasure measure = points.CreateMeasure(run);
        Converge(measure, until);
        if (IsResolved(measure))
            return measure;
        measure = new PreciseMeasure(points);
        Lists.Clear(run, points.Count);
        Converge(measure, until);
        return measure;
    }

    /// <summary>Joins small cells to the next, so that every list fills.</summary>
    private static List<int> Merge(List<int> starts, int smallest)
    {
        List<int> merged = [0];
        foreach (int start in starts)
        {
            if (start - merged[^1] >= smallest && starts[^1] - start >= smallest)
                merged.Add(start);
        }

        merged.Add(starts[^1]);
        return merged;
    }

    private static long JoinBytes(PairMeasure measure, int members) =>
        measure.ScratchBytes + PairMeasure.KeyBytes(members);

    private void Converge(PairMeasure measure, double until)
    {
        int largest = Math.Max(LargestCell, 4 * Lists.Length);
        if (Members <= largest)
        {
            JoinCells(measure, largest, run.Random, until);
            return;
        }

        // Seeds do the work of half of the trees, in about their time.
        int first = points.Seed(run, measure, Lists, until / 4) ? Trees / 2 : 0;
        for (int tree = first; tree < Trees; tree++)
            JoinCells(measure, largest, run.Random.Derive(tree), until / 2 * (tree + 1) / Trees);

        using Arena.Scope scope = run.Arena.Open();
        var neighborhoods = new Neighborhoods(run, Lists, points.Count, Head);
        for (int round = 0; round < MostRounds && neighborhoods.Refresh() > SettledShare * Members * Head; round++)
        {
            // The number of rounds is not known, and each is shorter than the last.
            double done = until * (1 - Math.Pow(0.6, round + 1) / 2);
            JoinNeighborhoods(measure, neighborhoods, run.Random.Derive(Trees + round), done);
        }
    }

    private void JoinCells(PairMeasure measure, int largest, RandomKey random, double until)
    {
        int smallest = Lists.Length + 1;
        List<int> starts = Merge(new PivotTree(run, measure, Order, Members).Split(largest, random), smallest);
        run.Pass(starts.Count - 1, 1, measure.PairWork * largest * largest / 8, (in piece) =>
        {
            int start = starts[piece.Start], count = starts[piece.End] - start;
            Check.That(count <= largest + 2 * smallest);
            Join(measure, Order + start, count, count, piece.Scratch);
        }, JoinBytes(measure, largest + 2 * smallest), until);
    }

    private void JoinNeighborhoods(PairMeasure measure, Neighborhoods neighborhoods, RandomKey random, double until)
    {
        long joinBytes = JoinBytes(measure, neighborhoods.Capacity);
        run.Pass(Members, 64, measure.PairWork * Head * Head, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            int* members = (int*)(piece.Scratch + joinBytes);
            for (int place = piece.Start; place < piece.End; place++)
            {
                int count = neighborhoods.Gather(Order[place], random, members, out int fresh);
                Join(measure, members, count, fresh, piece.Scratch);
            }
        }, joinBytes + neighborhoods.Capacity * sizeof(int), until);
    }

    /// <summary>
    /// Offers to both ends every pair of members that has one of the first <paramref name="fresh"/> in it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Join(PairMeasure measure, int* members, int count, int fresh, byte* scratch)
    {
        CandidateLists lists = Lists;
        Check.That(fresh <= count);
        float* keys = (float*)(scratch + measure.ScratchBytes), bounds = stackalloc float[PairMeasure.Width];
        while (fresh > 0 && !run.Executor.ShouldAbandon())
        {
            int columns = Math.Min(fresh, PairMeasure.Width);
            for (int column = 0; column < columns; column++)
                bounds[column] = lists.Bounds[members[column]];
            measure.Measure(members, count, members, columns, keys, scratch);
            for (int row = 1; row < count; row++)
            {
                int point = members[row];
                float* rowKeys = keys + row * PairMeasure.Width;
                uint measured = uint.MaxValue >> (32 - Math.Min(row, columns));
                uint forRow = CandidateLists.Passing<On>(rowKeys, lists.Bounds[point]) & measured;
                for (; forRow != 0; forRow &= forRow - 1)
                {
                    int column = BitOperations.TrailingZeroCount(forRow);
                    lists.Offer<On>(point, rowKeys[column], members[column]);
                }

                uint forColumns = CandidateLists.Passing<On>(rowKeys, bounds) & measured;
                for (; forColumns != 0; forColumns &= forColumns - 1)
                {
                    int column = BitOperations.TrailingZeroCount(forColumns);
                    lists.Offer<On>(members[column], rowKeys[column], point);
                    bounds[column] = lists.Bounds[members[column]];
                }
            }

            members += columns;
            (count, fresh) = (count - columns, fresh - columns);
        }
    }

    /// <summary>
    /// Whether rounding left 99 lists in 100 meaningful. It does not where tight groups lie far apart. A list of
    /// copies of its point is as good as it can be.
    /// </summary>
    private bool IsResolved(PairMeasure measure)
    {
        double copy = points.IsCosine ? 1e-13 : 0;
        int blurred = 0;
        run.Pass(Members, 4096, 16, (in piece) =>
        {
            foreach (int point in new ReadOnlySpan<int>(Order + piece.Start, piece.End - piece.Start))
            {
                int last = Math.Min(Lists.Length, Members - 1) - 1;
                if (last < 0 || CandidateLists.Key(Lists[point][last]) >= measure.Resolution(point))
                    continue;
                if (points.SquaredDistance(points.Key(point, CandidateLists.Index(Lists[point][last]))) > copy)
                    Interlocked.Increment(ref blurred);
            }
        });
        return blurred <= Members / 100;
    }
}
