using System.Runtime.Intrinsics;

namespace SymNmf.Neighbors;

/// <summary>
/// The best points that one query has measured, in order, as entries of <see cref="CandidateLists"/>. An entry is new
/// until the search has stepped on from it.
/// </summary>
internal unsafe ref struct BeamSearch
{
    private const int Batch = 32;
    private const int Spare = 24;

    private readonly MatrixView<float> points;
    private readonly float* query;
    private readonly Span<ushort> visits;
    private readonly ushort visit;
    private Span<long> beam;
    private int filled;

    // No entry before this one is new.
    private int firstNew;

    public BeamSearch(MatrixView<float> points, float* query, int width, QueryScratch scratch)
    {
        scratch.StartVisit();
        this.points = points;
        this.query = query;
        beam = scratch.Beam.AsSpan(0, width);
        visits = scratch.Visits;
        visit = scratch.Visit;
    }

    public readonly bool IsFull => filled == beam.Length;

    /// <summary>The best point so far, and its squared distance.</summary>
    public readonly Neighbor Best => filled == 0 ? new(double.PositiveInfinity, -1) : At(0);

    /// <summary>How many points have been measured.</summary>
    public int Measured { get; private set; }

    /// <summary>The way to a neighbour often leads through points that are a little further away.</summary>
    public static int Width(int count) => count + Spare;

    /// <summary>
    /// Four squared distances from the query, to the points of the group up to place <paramref name="last"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Measure(MatrixView<float> points, float* query, int* group, int last, float* keys)
    {
        if (Vector512.IsHardwareAccelerated)
            Measure<Wide<float>>(points, query, group, last, keys);
        else
            Measure<Portable<float>>(points, query, group, last, keys);
    }

    /// <summary>Measures those of the points that this query has not met, and keeps the best.</summary>
    [MethodImpl(Jit.Hot)]
    public void Visit(scoped ReadOnlySpan<int> candidates)
    {
        int* unseen = stackalloc int[Batch];
        float* keys = stackalloc float[4];
        for (int next = 0; next < candidates.Length;)
        {
            int count = 0;
            for (; next < candidates.Length && count < Batch; next++)
            {
                int point = unseen[count] = candidates[next];
                count += visits[point] == visit ? 0 : 1;
                visits[point] = visit;
            }

            Measured += count;
            for (int index = 0; index < count; index++)
                Prefetch.ToFirstLevel(points.Row(unseen[index]));
            for (int first = 0; first < count; first += 4)
            {
                Measure(points, query, unseen + first, count - first - 1, keys);
                for (int index = first; index < Math.Min(first + 4, count); index++)
                    Keep(keys[index - first], unseen[index]);
            }
        }
    }

    /// <summary>Takes the best new entry among the first <paramref name="width"/>, and marks it as old.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(int width, out int point)
    {
        while (firstNew < filled && (beam[firstNew] & 1) == 0)
            firstNew++;
        bool exists = firstNew < Math.Min(filled, width);
        point = exists ? CandidateLists.Index(beam[firstNew] &= ~1) : -1;
        return exists;
    }

    /// <summary>Keeps the best <paramref name="width"/> entries, and makes them new again.</summary>
    public void Reopen(int width)
    {
        beam = beam[..width];
        (filled, firstNew) = (Math.Min(filled, width), 0);
        foreach (ref long entry in beam[..filled])
            entry |= 1;
    }

    public readonly int CopyTo(Span<Neighbor> nearest)
    {
        int count = Math.Min(filled, nearest.Length);
        for (int place = 0; place < count; place++)
            nearest[place] = At(place);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector AddSquares<TVector>(TVector sums, TVector gap)
        where TVector : unmanaged, IVector<TVector, float> =>
        TVector.MultiplyAdd(gap, gap, sums);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Neighbor At(int place) => new(CandidateLists.Key(beam[place]), CandidateLists.Index(beam[place]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(float key, int point)
    {
        long entry = CandidateLists.Entry(key, point);
        if (!float.IsFinite(key) || (IsFull && entry > beam[^1]))
            return;
        filled = Math.Min(filled + 1, beam.Length);
        int place = filled - 1;
        for (; place > 0 && beam[place - 1] > entry; place--)
            beam[place] = beam[place - 1];
        beam[place] = entry;
        firstNew = Math.Min(firstNew, place);
    }

    /// <summary>
    /// Four points at once, while the next four are fetched. The <paramref name="last"/> fills up both groups.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Measure<TVector>(MatrixView<float> points, float* query, int* group, int last, float* keys)
        where TVector : unmanaged, IVector<TVector, float>
    {
        Check.That(last >= 0);
        float* row0 = points.Row(group[0]), row1 = points.Row(group[Math.Min(1, last)]);
        float* row2 = points.Row(group[Math.Min(2, last)]), row3 = points.Row(group[Math.Min(3, last)]);
        float* coming0 = points.Row(group[Math.Min(4, last)]), coming1 = points.Row(group[Math.Min(5, last)]);
        float* coming2 = points.Row(group[Math.Min(6, last)]), coming3 = points.Row(group[Math.Min(7, last)]);
        TVector sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        nint index = 0;
        for (; index <= points.Columns - TVector.Count; index += TVector.Count)
        {
            Prefetch.ToSecondLevel(coming0 + index);
            Prefetch.ToSecondLevel(coming1 + index);
            Prefetch.ToSecondLevel(coming2 + index);
            Prefetch.ToSecondLevel(coming3 + index);
            TVector own = TVector.Load(query + index);
            sum0 = AddSquares(sum0, own - TVector.Load(row0 + index));
            sum1 = AddSquares(sum1, own - TVector.Load(row1 + index));
            sum2 = AddSquares(sum2, own - TVector.Load(row2 + index));
            sum3 = AddSquares(sum3, own - TVector.Load(row3 + index));
        }

        if (index < points.Columns)
        {
            TVector mask = TVector.FirstLanes(points.Columns - (int)index);
            TVector own = TVector.LoadMasked(query + index, mask);
            sum0 = AddSquares(sum0, own - TVector.LoadMasked(row0 + index, mask));
            sum1 = AddSquares(sum1, own - TVector.LoadMasked(row1 + index, mask));
            sum2 = AddSquares(sum2, own - TVector.LoadMasked(row2 + index, mask));
            sum3 = AddSquares(sum3, own - TVector.LoadMasked(row3 + index, mask));
        }

        keys[0] = TVector.Sum(sum0);
        keys[1] = TVector.Sum(sum1);
        keys[2] = TVector.Sum(sum2);
        keys[3] = TVector.Sum(sum3);
    }
}
