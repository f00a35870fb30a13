namespace SymNmf.Neighbors;

/// <summary>What the searches of dense points need, whatever the precision of the coordinates.</summary>
internal abstract unsafe class DensePoints(int count, int depth, bool isCosine, double* scales)
    : PointSet(count, isCosine, scales)
{
    // About a second of two cores. Below it, the time that an approximate search saves is not worth any error.
    private const double QuickWork = 1e11;

    // Up to here a tree is as quick as an approximate search.
    private const int FewDimensions = 8;

    /// <summary>The number of coordinates.</summary>
    public int Depth { get; } = depth;

    public override double KeyWork => 4.0 * Depth;

    /// <summary>One scaled coordinate.</summary>
    public abstract double Coordinate(int point, int axis);

    /// <summary>Writes a scaled point less the centre, and returns the squared length of that.</summary>
    public abstract double Centred(int point, double* centre, float* target);

    /// <summary>
    /// Any centre is correct; a good one loses least to cancellation. The median of a sample is not drawn away by
    /// outliers. It stays in the arena.
    /// </summary>
    public double* Centre(SearchRun run)
    {
        double* centre = run.Arena.Allocate<double>(Depth);
        run.Pass(Depth, 1024, 1000, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            Span<double> sample = stackalloc double[Math.Min(Count, 31)];
            for (int axis = piece.Start; axis < piece.End; axis++)
            {
                for (int index = 0; index < sample.Length; index++)
                    sample[index] = Coordinate((int)((long)index * Count / sample.Length), axis);
                sample.Sort();
                centre[axis] = sample[sample.Length / 2];
            }
        });
        return centre;
    }

    public override PairMeasure CreateMeasure(SearchRun run) => new QuantizedMeasure(run, this);

    protected override SearchMethod Choose(NeighborSearch search, int length)
    {
        if (BoxTree.Suits(Count, Depth) && (search == NeighborSearch.Exact || Depth <= FewDimensions))
            return SearchMethod.Tree;

        // A descent measures some thousands of pairs for each point, and more for long lists.
        bool isQuick = (double)Count * Count * (Depth + 16) <= QuickWork || Count <= Math.Max(5000, 100L * length);
        bool isExact = search == NeighborSearch.Exact || (search == NeighborSearch.Auto && isQuick);
        return isExact ? SearchMethod.AllPairs : SearchMethod.Approximate;
    }

    protected override NeighborLists SearchExactly(SearchRun run, int length, SearchMethod method)
    {
        NeighborLists lists = CreateLists(run, length);
        if (method == SearchMethod.Tree)
            TreeSearch.Run(run, this, new BoxTree(run, this), lists);
        else
            DenseSearch.Run(run, this, PointPanels.Pack(run, this), lists);
        return lists;
    }
}
