namespace SymNmf.Neighbors;

/// <summary>
/// First candidates for the descent of sparse points. Documents are often neighbours through a few rare terms, which
/// neither pivots nor other neighbours lead to. The lists of those terms are short, so each point sums its products
/// over as many of them as a budget allows, and measures the points that lead.
/// </summary>
internal sealed unsafe class RareTermSeeds
{
    // The budget is this many times √n, since the lists grow with n but the whole must not be quadratic.
    private const int BudgetFactor = 64;

    private readonly SparsePoints points;
    private readonly long* starts;
    private readonly int* members;
    private readonly float* values;

    private RareTermSeeds(SearchRun run, SparsePoints points)
    {
        this.points = points;
        starts = run.Arena.Allocate<long>(points.Depth + 1L);
        members = run.Arena.Allocate<int>(points.Entries);
        values = run.Arena.Allocate<float>(points.Entries);
        points.Invert(run, starts, members, values);
    }

    public static void Offer(
        SearchRun run, SparsePoints points, PairMeasure measure, CandidateLists lists, double until)
    {
        using Arena.Scope scope = run.Arena.Open();
        var seeds = new RareTermSeeds(run, points);
        int budget = BudgetFactor * (int)Math.Sqrt(points.Count), wanted = 3 * lists.Length, longest = 0;
        for (int point = 0; point < points.Count; point++)
            longest = Math.Max(longest, points.Length(point));
        long joinBytes = measure.ScratchBytes + PairMeasure.KeyBytes(wanted);
        long ownBytes = 8L * longest + (sizeof(Neighbor) + 4L) * wanted + 4L * points.Count;
        run.Pass(points.Count, 64, 8.0 * budget, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            float* keys = (float*)(piece.Scratch + measure.ScratchBytes);
            long* terms = (long*)(piece.Scratch + joinBytes);
            var leaders = (Neighbor*)(terms + longest);
            int* others = (int*)(leaders + wanted);
            for (int index = piece.Start; index < piece.End; index++)
            {
                // A copy, since the measure takes its address.
                int point = index, count = 0;
                seeds.Lead(point, seeds.Rarest(point, budget, terms), (float*)(others + wanted), new(leaders, wanted));
                for (; count < wanted && leaders[count].Index >= 0; count++)
                    others[count] = leaders[count].Index;
                if (count > 0)
                    measure.Measure(others, count, &point, 1, keys, piece.Scratch);
                for (int other = 0; other < count; other++)
                {
                    lists.Offer<On>(point, keys[other * PairMeasure.Width], others[other]);
                    lists.Offer<On>(others[other], keys[other * PairMeasure.Width], point);
                }
            }
        }, joinBytes + ownBytes, until);
    }

    /// <summary>The entries of a point that fit the budget, each as its term's frequency and then its place.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<long> Rarest(int point, int budget, long* room)
    {
        var terms = new Span<long>(room, points.Length(point));
        for (int entry = 0; entry < terms.Length; entry++)
            terms[entry] = ((long)points.Frequencies[points.Columns[points.Starts[point] + entry]] << 32) + entry;
        terms.Sort();
        int count = 0;
        for (long left = budget; count < terms.Length && (left -= terms[count] >> 32) >= 0;)
            count++;
        return terms[..count];
    }

    /// <summary>Finds the points of the largest positive sums. The sums must be zeros, and are left so.</summary>
    [MethodImpl(Jit.Hot)]
    private void Lead(int point, ReadOnlySpan<long> terms, float* sums, Span<Neighbor> leaders)
    {
        int* members = this.members;
        float* values = this.values;
        foreach (long term in terms)
        {
            long entry = points.Starts[point] + (int)term, column = points.Columns[entry];
            float weight = (float)points.Values[entry];
            for (long place = starts[column], end = starts[column + 1]; place < end; place++)
                sums[members[place]] += weight * values[place];
        }

        sums[point] = 0;
        leaders.Fill(new(0, -1));
        float least = 0;
        foreach (long term in terms)
        {
            long column = points.Columns[points.Starts[point] + (int)term];
            for (long place = starts[column], end = starts[column + 1]; place < end; place++)
            {
                int other = members[place];
                float sum = sums[other];
                sums[other] = 0;
                if (sum > least && NeighborLists.Offer(leaders, new(-sum, other)))
                    least = (float)-leaders[^1].Key;
            }
        }
    }
}
