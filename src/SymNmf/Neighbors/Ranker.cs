namespace SymNmf.Neighbors;

/// <summary>Gives rough candidates their true keys.</summary>
internal unsafe class Ranker(PointSet points)
{
    /// <summary>The size of a thread's scratch. It must be zeros, and is left so.</summary>
    public virtual long ScratchBytes => 0;

    /// <summary>
    /// Offers a point its candidates from place <paramref name="start"/> up to <paramref name="end"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public virtual void Rank(
        int point, CandidateLists candidates, int start, int end, NeighborLists lists, byte* scratch)
    {
        Check.Within(start, end - start, candidates.Length);
        long* list = candidates[point];
        for (int place = start; place < end && list[place] != CandidateLists.Empty; place++)
        {
            if (place + 1 < end)
                points.Expect(CandidateLists.Index(list[place + 1]));
            int other = CandidateLists.Index(list[place]);
            lists.Offer(point, new(points.Key(point, other), other));
        }
    }
}
