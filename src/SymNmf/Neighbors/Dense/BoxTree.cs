namespace SymNmf.Neighbors;

/// <summary>
/// A k-d tree whose nodes know the box around their points. It is complete: node 1 is the root, the children of node v
/// are 2v and 2v + 1, and all leaves are on one level and hold up to <see cref="LeafPoints"/>.
/// </summary>
internal sealed unsafe class BoxTree
{
    public const int LeafPoints = 32;

    private const int MostDepth = 12;
    private const int SampledPoints = 32;

    private readonly DensePoints points;
    private readonly Placed* order;
    private readonly double* boxes;
    private readonly double* coordinates;
    private readonly int* members;

    /// <summary>It stays in the arena.</summary>
    public BoxTree(SearchRun run, DensePoints points)
    {
        (this.points, Depth) = (points, points.Depth);
        Leaves = (int)BitOperations.RoundUpToPowerOf2((uint)((points.Count + (LeafPoints - 1L)) / LeafPoints));
        boxes = run.Arena.Allocate<double>(4L * Leaves * Depth);
        LeastIndices = run.Arena.Allocate<int>(2L * Leaves);
        coordinates = run.Arena.Allocate<double>((long)Leaves * LeafPoints * Depth);
        members = run.Arena.Allocate<int>((long)Leaves * LeafPoints);
        using Arena.Scope scope = run.Arena.Open();
        order = run.Arena.Allocate<Placed>(points.Count);
        for (int point = 0; point < points.Count; point++)
            order[point].Index = point;
        for (int nodes = 1; nodes < Leaves; nodes *= 2)
        {
            int span = Leaves / nodes;
            run.Pass(nodes, Math.Max(1, 256 / span), 32.0 * span * LeafPoints, (in piece) =>
            {
                for (int node = piece.Start; node < piece.End; node++)
                    Split(run.Executor, node * span, span);
            });
        }

        run.Pass(Leaves, 256, 8 * LeafPoints * Depth, (in piece) => FillLeaves(piece.Start, piece.End));
        JoinBoxes();
    }

    public int Depth { get; }

    /// <summary>The number of leaves, which is also the node of the first.</summary>
    public int Leaves { get; }

    /// <summary>The lowest index under each node, which settles ties without a visit.</summary>
    public int* LeastIndices { get; }

    /// <summary>Boxes rule out little until there are many more points than a box has corners.</summary>
    public static bool Suits(int count, int depth) => depth <= MostDepth && count >= 256L << depth;

    /// <summary>The least value on each axis, and then the greatest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Box(int node) => boxes + 2L * node * Depth;

    /// <summary>A leaf's points, axis by axis. Free places hold NaN, which passes no comparison.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Coordinates(int leaf) => coordinates + (long)leaf * LeafPoints * Depth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int* Members(int leaf) => members + (long)leaf * LeafPoints;

    public int Size(int leaf) => Start(leaf + 1) - Start(leaf);

    /// <summary>Quickselect, with a partition that has no branch to mispredict. No two items are equal.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Select(Executor executor, Placed* items, int count, int wanted)
    {
        Check.Within(wanted, 1, count);
        for (var random = new RandomKey((ulong)count); count > 1 && (count < 65536 || !executor.ShouldAbandon());)
        {
            random = random.Derive(0);
            Placed* drawn = items + (long)(((random.Value >> 32) * (ulong)count) >> 32);
            Placed pivot = *drawn;
            *drawn = items[count - 1];
            int lower = 0;
            for (int index = 0; index < count - 1; index++)
            {
                Placed item = items[index];
                items[index] = items[lower];
                items[lower] = item;
                int winsTie = (item.Value == pivot.Value ? 1 : 0) & (item.Index < pivot.Index ? 1 : 0);
                lower += (item.Value < pivot.Value ? 1 : 0) | winsTie;
            }

            items[count - 1] = items[lower];
            items[lower] = pivot;
            if (wanted == lower)
                return;
            if (wanted < lower)
            {
                count = lower;
                continue;
            }

            items += lower + 1;
            (count, wanted) = (count - lower - 1, wanted - lower - 1);
        }
    }

    private int Start(int leaf) => (int)((long)leaf * points.Count / Leaves);

    /// <summary>Halves a node at the median of the axis on which a sample of its points spreads most.</summary>
    [MethodImpl(Jit.Hot)]
    private void Split(Executor executor, int firstLeaf, int leaves)
    {
        int start = Start(firstLeaf), count = Start(firstLeaf + leaves) - start, widest = 0;
        Placed* items = order + start;
        double greatest = 0;
        for (int axis = 0; axis < Depth; axis++)
        {
            double low = double.PositiveInfinity, high = double.NegativeInfinity;
            for (int sample = 0; sample < SampledPoints; sample++)
            {
                double value = points.Coordinate(items[(long)sample * count / SampledPoints].Index, axis);
                (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
            }

            if (high - low > greatest)
                (widest, greatest) = (axis, high - low);
        }

        for (int index = 0; index < count; index++)
            items[index].Value = points.Coordinate(items[index].Index, widest);
        Select(executor, items, count, Start(firstLeaf + leaves / 2) - start);
    }

    [MethodImpl(Jit.Hot)]
    private void FillLeaves(int first, int end)
    {
        for (int leaf = first; leaf < end; leaf++)
        {
            int size = Size(leaf), least = int.MaxValue;
            int* own = Members(leaf);
            for (int lane = 0; lane < size; lane++)
                least = Math.Min(least, own[lane] = order[Start(leaf) + lane].Index);
            LeastIndices[Leaves + leaf] = least;
            double* box = Box(Leaves + leaf), values = Coordinates(leaf);
            for (int axis = 0; axis < Depth; axis++, values += LeafPoints)
            {
                double low = double.PositiveInfinity, high = double.NegativeInfinity;
                for (int lane = 0; lane < size; lane++)
                {
                    double value = values[lane] = points.Coordinate(own[lane], axis);
                    (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
                }

                new Span<double>(values + size, LeafPoints - size).Fill(double.NaN);
                (box[axis], box[Depth + axis]) = (low, high);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void JoinBoxes()
    {
        for (int node = Leaves - 1; node > 0; node--)
        {
            double* box = Box(node), left = Box(2 * node), right = Box(2 * node + 1);
            for (int axis = 0; axis < Depth; axis++)
            {
                box[axis] = Math.Min(left[axis], right[axis]);
                box[Depth + axis] = Math.Max(left[Depth + axis], right[Depth + axis]);
            }

            LeastIndices[node] = Math.Min(LeastIndices[2 * node], LeastIndices[2 * node + 1]);
        }
    }

    private struct Placed
    {
        public double Value;
        public int Index;
    }
}
