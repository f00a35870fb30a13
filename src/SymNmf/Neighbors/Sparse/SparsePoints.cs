namespace SymNmf.Neighbors;

/// <summary>Sparse points, as a scaled copy in double precision whose rows are sorted.</summary>
internal sealed unsafe class SparsePoints : PointSet
{
    // A few seconds of two cores, in steps of the inverted index.
    private const double QuickWork = 2e10;

    // Twice the steps that an approximate search takes for each entry: a smaller gain is not worth its misses.
    private const double DescentWork = 20_000;

    private SparsePoints(SearchRun run, int count, int depth, long entries, bool isCosine, double* scales)
        : base(count, isCosine, scales)
    {
        Depth = depth;
        Starts = run.Arena.Allocate<long>(count + 1L);
        Columns = run.Arena.Allocate<int>(entries);
        Values = run.Arena.Allocate<double>(entries);
        Frequencies = run.Arena.AllocateZeroed<int>(depth);
    }

    /// <summary>The number of coordinates.</summary>
    public int Depth { get; }

    public long* Starts { get; }

    public int* Columns { get; }

    public double* Values { get; }

    /// <summary>How many points have each coordinate.</summary>
    public int* Frequencies { get; }

    public long Entries => Starts[Count];

    public override double KeyWork => 32.0 * Entries / Count;

    public static SparsePoints From<T>(SearchRun run, CsrMatrix<T> matrix, bool isCosine, double* scales)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var points = new SparsePoints(run, matrix.Rows, matrix.Columns, matrix.ColumnIndices.Length, isCosine, scales);
        points.Starts[matrix.Rows] = matrix.ColumnIndices.Length;
        run.Pass(matrix.Rows, 512, points.KeyWork, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int row = piece.Start; row < piece.End; row++)
            {
                long start = points.Starts[row] = matrix.RowStarts[row];
                ReadOnlySpan<int> columns = matrix.RowColumns(row);
                ReadOnlySpan<T> values = matrix.RowValues(row);
                var copied = new Span<int>(points.Columns + start, columns.Length);
                var scaled = new Span<double>(points.Values + start, columns.Length);
                columns.CopyTo(copied);
                for (int entry = 0; entry < scaled.Length; entry++)
                    scaled[entry] = scales[row] * (matrix.IsPattern ? 1 : Precision<T>.ToDouble(values[entry]));
                if (!matrix.IsSorted)
                    copied.Sort(scaled);
            }
        });
        run.Serially(matrix.Rows, 512, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (long entry = points.Starts[piece.Start]; entry < points.Starts[piece.End]; entry++)
                points.Frequencies[points.Columns[entry]]++;
        });
        return points;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Length(int point) => (int)(Starts[point + 1L] - Starts[point]);

    [MethodImpl(Jit.Hot)]
    public double SquaredLength(int point)
    {
        double sum = 0;
        foreach (double value in new ReadOnlySpan<double>(Values + Starts[point], Length(point)))
            sum += value * value;
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public override double Key(int first, int second)
    {
        Check.That((uint)first < Count && (uint)second < Count);
        long left = Starts[first], leftEnd = Starts[first + 1L], right = Starts[second], rightEnd = Starts[second + 1L];
        double sum = 0;
        while (left < leftEnd || right < rightEnd)
        {
            int order = left == leftEnd ? 1 : right == rightEnd ? -1 : Columns[left] - Columns[right];
            double x = order <= 0 ? Values[left++] : 0, y = order >= 0 ? Values[right++] : 0;
            sum += IsCosine ? -(x * y) : (x - y) * (x - y);
        }

        return sum;
    }

    /// <summary>Fills the inverted index: for each coordinate, the points that have it, in ascending order.</summary>
    public void Invert<TValue>(SearchRun run, long* starts, int* points, TValue* values)
        where TValue : unmanaged, IFloatingPointIeee754<TValue>
    {
        // Each offset stands one place up, so that filling its run moves it to the start of the next.
        starts[0] = starts[1] = 0;
        for (long column = 1; column < Depth; column++)
            starts[column + 1] = starts[column] + Frequencies[column - 1];
        run.Serially(Count, 512, [MethodImpl(Jit.Hot)] (in piece) =>
        {
            for (int point = piece.Start; point < piece.End; point++)
            {
                for (long entry = Starts[point]; entry < Starts[point + 1L]; entry++)
                {
                    long place = starts[Columns[entry] + 1L]++;
                    points[place] = point;
                    values[place] = Precision<TValue>.From(Values[entry]);
                }
            }
        });
    }

    public override PairMeasure CreateMeasure(SearchRun run) => new SparseMeasure(run, new SharedTerms(run, this));

    public override bool Seed(SearchRun run, PairMeasure measure, CandidateLists lists, double until)
    {
        RareTermSeeds.Offer(run, this, measure, lists, until);
        return true;
    }

    public override Ranker CreateRanker() => IsCosine ? new CosineRanker(this) : new Ranker(this);

    protected override SearchMethod Choose(NeighborSearch search, int length)
    {
        // A step for each pair, and one for each coordinate that it shares. Common coordinates go by whole vectors.
        double work = (double)Count * Count;
        foreach (int frequency in new ReadOnlySpan<int>(Frequencies, search == NeighborSearch.Auto ? Depth : 0))
            work += frequency * Math.Min(frequency, (double)Count / SharedTerms.CommonShare);
        bool isQuick = work <= Math.Max(QuickWork, DescentWork * Entries * Math.Max(length / 32.0, 1));
        bool isExact = search == NeighborSearch.Exact || (search == NeighborSearch.Auto && isQuick);
        return isExact ? SearchMethod.InvertedIndex : SearchMethod.Approximate;
    }

    protected override NeighborLists SearchExactly(SearchRun run, int length, SearchMethod method) =>
        SparseSearch.Run(run, this, length);
}
