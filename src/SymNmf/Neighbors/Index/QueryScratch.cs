namespace SymNmf.Neighbors;

/// <summary>
/// The memory of one query of one <see cref="PointIndex"/>. It may be reused, but not shared between threads.
/// </summary>
internal sealed class QueryScratch
{
    public QueryScratch(PointIndex index, int count)
    {
        PointIndexState state = index.State;
        (Index, Nearest) = (index, new Neighbor[count]);
        Sums = new double[state.IsSparse ? state.Count : state.Depth];
        Centred = new float[state.IsSparse ? 0 : state.Depth];
        Beam = new long[state.IsSparse ? 0 : Math.Max(BeamSearch.Width(count), DenseIndex.BroadWidth)];
        Visits = new ushort[state.IsSparse ? 0 : state.Count];
    }

    public PointIndex Index { get; }

    public Neighbor[] Nearest { get; }

    /// <summary>
    /// A sparse index's dot products, or a dense index's copy of a sparse query. Between queries it is zeros.
    /// </summary>
    public double[] Sums { get; }

    public float[] Centred { get; }

    public long[] Beam { get; }

    /// <summary>For each point, the number of the last query that measured it.</summary>
    public ushort[] Visits { get; }

    public ushort Visit { get; private set; }

    public void StartVisit()
    {
        if (Visit == ushort.MaxValue)
        {
            Array.Clear(Visits);
            Visit = 0;
        }

        Visit++;
    }
}
