namespace SymNmf.Neighbors;

/// <summary>
/// Points as the search sees them: rescaled by a power of two so that no square overflows, or to unit length for
/// cosines. They live in the arena and may read the caller's memory, so they exist only within <see cref="Use"/>.
/// </summary>
internal abstract unsafe class PointSet(int count, bool isCosine, double* scales)
{
    public int Count { get; } = count;

    public bool IsCosine { get; } = isCosine;

    public PointMetric Metric => IsCosine ? PointMetric.Cosine : PointMetric.Euclidean;

    /// <summary>A neighbour has a key below this.</summary>
    public double KeyLimit => IsCosine ? 0 : double.PositiveInfinity;

    /// <summary>The multiply-adds of one <see cref="Key"/>.</summary>
    public abstract double KeyWork { get; }

    public static TResult Use<T, TResult>(
        SearchRun run, StoredMatrix<T> points, bool isCosine, Func<PointSet, TResult> work)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using Arena.Scope scope = run.Arena.Open();
        double* scales = PointScales<T>.Find(run, points, isCosine);
        if (points is ComputedRows<T> computed)
            return work(new ComputedPoints<T>(computed, isCosine, scales));
        if (points is not RowMajorMatrix<T> dense)
            return work(SparsePoints.From(run, (CsrMatrix<T>)points, isCosine, scales));
        fixed (T* coordinates = &dense.Values.First)
        {
            TResult result = work(new DensePoints<T>(new(coordinates, dense.Rows, dense.Columns), isCosine, scales));
            GC.KeepAlive(dense);
            return result;
        }
    }

    /// <summary>
    /// The squared distance, summed from differences, or minus the cosine. It is in double precision, and symmetric
    /// to the bit.
    /// </summary>
    public abstract double Key(int first, int second);

    /// <summary>What a point is multiplied by. Under cosines a zero point has 0; otherwise all have the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Scale(int point) => scales[IsCosine ? point : 0];

    /// <summary>A hint that a key of this point comes next. The point need not exist.</summary>
    public virtual void Expect(int point)
    {
    }

    /// <summary>The squared distance that a key stands for. Between unit vectors it is 2 − 2 · cosine.</summary>
    public double SquaredDistance(double key) => IsCosine ? 2 + 2 * key : key;

    /// <summary>False for a zero point under cosines, which is nobody's neighbour.</summary>
    public bool HasDirection(int point) => Scale(point) != 0;

    public NeighborLists CreateLists(SearchRun run, int length) => new(run, Count, length, KeyLimit);

    public NeighborTable FindNeighbors(SearchRun run, int length, NeighborSearch search)
    {
        NeighborLists.Require(run.Arena, Count, length);
        SearchMethod method = Choose(search, length);
        using Arena.Scope scope = run.Arena.Open();
        NeighborLists lists = method == SearchMethod.Approximate
            ? Descent.Search(run, this, length)
            : SearchExactly(run, length, method);
        run.Report(1);
        return new(lists, Count, Metric, Scale(0), method);
    }

    /// <summary>The quick measure of an approximate search. It stays in the arena.</summary>
    public abstract PairMeasure CreateMeasure(SearchRun run);

    /// <summary>Offers a descent first candidates, and returns whether this kind of points has a way to.</summary>
    public virtual bool Seed(SearchRun run, PairMeasure measure, CandidateLists lists, double until) => false;

    public virtual Ranker CreateRanker() => new(this);

    /// <summary>The choice depends only on the problem, never on the machine or the threads.</summary>
    protected abstract SearchMethod Choose(NeighborSearch search, int length);

    protected abstract NeighborLists SearchExactly(SearchRun run, int length, SearchMethod method);
}
