namespace SymNmf.Neighbors;

/// <summary>
/// Exact neighbours of sparse points. A <see cref="SparseScreen"/> keeps a few more candidates than are wanted, by
/// lower bounds. If the last bound exceeds the true distance of the last neighbour, nothing was missed. The points for
/// which it does not, as when many are tied, are compared with all others through an inverted index in double
/// precision.
/// </summary>
internal sealed unsafe class SparseSearch
{
    private const int SpareCandidates = 4;

    // Below this many points the screen saves less than it costs to compile.
    private const int FewestScreened = 512;

    private readonly SparsePoints points;
    private readonly NeighborLists lists;
    private readonly long* starts;
    private readonly int* members;
    private readonly double* values;
    private readonly double* biases;

    private SparseSearch(SearchRun run, SparsePoints points, NeighborLists lists)
    {
        (this.points, this.lists) = (points, lists);
        starts = run.Arena.Allocate<long>(points.Depth + 1L);
        members = run.Arena.Allocate<int>(points.Entries);
        values = run.Arena.Allocate<double>(points.Entries);
        points.Invert(run, starts, members, values);

        // As for dense points, βᵢ + βⱼ − xᵢ·xⱼ is at most half the squared distance. Cosines need no bias.
        biases = run.Arena.AllocateZeroed<double>(points.Count);
        double shrink = 1 - 4 * (points.Depth + 16.0) * Precision<double>.Epsilon;
        for (int point = 0; !points.IsCosine && point < points.Count; point++)
            biases[point] = shrink * points.SquaredLength(point) / 2;
    }

    public static NeighborLists Run(SearchRun run, SparsePoints points, int length)
    {
        NeighborLists lists = points.CreateLists(run, length);
        bool* isSettled = run.Arena.AllocateZeroed<bool>(points.Count);
        if (points.Count >= FewestScreened)
            Screen(run, points, lists, isSettled);
        if (!new ReadOnlySpan<bool>(isSettled, points.Count).Contains(false))
            return lists;

        var search = new SparseSearch(run, points, lists);
        run.Pass(points.Count, 64, points.Count + 16 * points.KeyWork, (in piece) =>
        {
            var dots = new Span<double>(piece.Scratch, points.Count);
            for (int point = piece.Start; point < piece.End; point++)
            {
                if (isSettled[point] || run.Executor.ShouldAbandon())
                    continue;
                lists.Clear(point, point + 1, points.KeyLimit);
                search.Multiply(point, dots);
                search.Select(point, dots);
            }
        }, (long)points.Count * sizeof(double), until: 1);
        return lists;
    }

    private static void Screen(SearchRun run, SparsePoints points, NeighborLists lists, bool* isSettled)
    {
        using Arena.Scope scope = run.Arena.Open();
        var candidates = new CandidateLists(run, points.Count, lists.Length + SpareCandidates);
        SparseScreen.Run(run, points, candidates, until: 0.85);
        Ranker ranker = points.CreateRanker();
        run.Pass(points.Count, 128, lists.Length * points.KeyWork, (in piece) =>
        {
            for (int point = piece.Start; point < piece.End; point++)
            {
                ranker.Rank(point, candidates, 0, lists.Length, lists, piece.Scratch);
                if (!RulesOut(point, lists.Length))
                    ranker.Rank(point, candidates, lists.Length, candidates.Length, lists, piece.Scratch);
                isSettled[point] = RulesOut(point, candidates.Length - 1);
            }
        }, ranker.ScratchBytes, until: 0.95);

        // Whether the candidates from this place on, and all that were dropped, are beyond the last neighbour.
        bool RulesOut(int point, int place) =>
            CandidateLists.Key(candidates[point][place]) > points.SquaredDistance(lists.Worst(point).Key) / 2;
    }

    [MethodImpl(Jit.Hot)]
    private void Multiply(int point, Span<double> dots)
    {
        dots.Clear();
        for (long entry = points.Starts[point]; entry < points.Starts[point + 1L]; entry++)
        {
            double weight = points.Values[entry];
            long column = points.Columns[entry];
            for (long place = starts[column], end = starts[column + 1]; place < end; place++)
                dots[members[place]] += weight * values[place];
        }
    }

    /// <summary>Candidates come in ascending order, so a tie never displaces a neighbour.</summary>
    [MethodImpl(Jit.Hot)]
    private void Select(int point, ReadOnlySpan<double> dots)
    {
        double threshold = points.IsCosine ? 0 : double.NegativeInfinity;
        for (int start = 0; start < dots.Length; start += Vector<double>.Count)
        {
            int end = Math.Min(start + Vector<double>.Count, dots.Length);
            bool mayPass = end - start < Vector<double>.Count
                || Vector.GreaterThanAny(Vector.Create(dots[start..]) - Vector.Load(biases + start), new(threshold));
            if (!mayPass)
                continue;
            for (int other = start; other < end; other++)
            {
                if (other == point || dots[other] - biases[other] <= threshold)
                    continue;
                lists.Offer(point, new(points.IsCosine ? -dots[other] : points.Key(point, other), other));
                double worst = lists.Worst(point).Key;
                threshold = points.IsCosine ? -worst
                    : worst == 0 ? double.PositiveInfinity
                    : Math.BitDecrement(biases[point] - worst / 2);
            }
        }
    }
}
