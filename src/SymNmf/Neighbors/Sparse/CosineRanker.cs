namespace SymNmf.Neighbors;

/// <summary>
/// Spreads one sparse point over a dense row, so that each of its cosines is a gather and not a merge. The terms that
/// are not zero come in the order of <see cref="SparsePoints.Key"/>, so the bits are the same.
/// </summary>
internal sealed unsafe class CosineRanker(SparsePoints points) : Ranker(points)
{
    private readonly SparsePoints points = points;

    public override long ScratchBytes => (long)points.Depth * sizeof(double);

    [MethodImpl(Jit.Hot)]
    public override void Rank(
        int point, CandidateLists candidates, int start, int end, NeighborLists lists, byte* scratch)
    {
        Check.Within(start, end - start, candidates.Length);
        double* row = (double*)scratch, values = points.Values;
        int* columns = points.Columns;
        long* starts = points.Starts, list = candidates[point];
        for (long entry = starts[point]; entry < starts[point + 1L]; entry++)
            row[columns[entry]] = values[entry];
        for (int place = start; place < end && list[place] != CandidateLists.Empty; place++)
        {
            if (place + 1 < end && list[place + 1] != CandidateLists.Empty)
            {
                long coming = starts[CandidateLists.Index(list[place + 1])];
                Prefetch.ToSecondLevel(columns + coming, 256);
                Prefetch.ToSecondLevel(values + coming, 512);
            }

            int other = CandidateLists.Index(list[place]);
            double dot = 0;
            for (long entry = starts[other], last = starts[other + 1L]; entry < last; entry++)
                dot += row[columns[entry]] * values[entry];
            lists.Offer(point, new(-dot, other));
        }

        for (long entry = starts[point]; entry < starts[point + 1L]; entry++)
            row[columns[entry]] = 0;
    }
}
