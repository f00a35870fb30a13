using System.Runtime.Intrinsics;

namespace SymNmf.Neighbors;

/// <summary>
/// Exact neighbours from a <see cref="BoxTree"/>, with the same keys and ties as a search of all pairs. The tree's own
/// sums only rule points out, with a margin for rounding, unless they are the very sums of <see cref="PointSet.Key"/>.
/// </summary>
internal unsafe ref struct TreeSearch
{
    private const double Margin = 1e-13;

    private readonly DensePoints points;
    private readonly BoxTree tree;
    private readonly int depth;
    private readonly int length;
    private readonly bool sumsAreKeys;
    private readonly double* query;
    private readonly double* sums;
    private readonly Neighbor* best;
    private int point;

    // No point beyond this squared distance can enter the list.
    private double reach;

    private TreeSearch(DensePoints points, BoxTree tree, int length, byte* scratch)
    {
        (this.points, this.tree, this.length, depth) = (points, tree, length, tree.Depth);
        sumsAreKeys = !points.IsCosine && depth < Vector<float>.Count;
        sums = (double*)scratch;
        query = sums + BoxTree.LeafPoints;
        best = (Neighbor*)(query + depth);
    }

    public static void Run(SearchRun run, DensePoints points, BoxTree tree, NeighborLists lists)
    {
        long scratchBytes = (BoxTree.LeafPoints + tree.Depth) * sizeof(double) + (long)lists.Length * sizeof(Neighbor);
        run.Pass(tree.Leaves, 4, 1000.0 * BoxTree.LeafPoints, (in piece) =>
        {
            var search = new TreeSearch(points, tree, lists.Length, piece.Scratch);
            for (int leaf = piece.Start; leaf < piece.End && !run.Executor.ShouldAbandon(); leaf++)
                search.SearchFrom(leaf, lists);
        }, scratchBytes, until: 1);
    }

    [MethodImpl(Jit.Hot)]
    private void SearchFrom(int leaf, NeighborLists lists)
    {
        for (int lane = 0, size = tree.Size(leaf); lane < size; lane++)
        {
            point = tree.Members(leaf)[lane];
            if (!points.HasDirection(point))
                continue;
            Span<Neighbor> list = lists[point];
            Prefetch.ToSecondLevel(Unsafe.AsPointer(ref list[0]), Math.Min(length * sizeof(Neighbor), 512));
            for (int axis = 0; axis < depth; axis++)
                query[axis] = tree.Coordinates(leaf)[axis * BoxTree.LeafPoints + lane];
            var free = new Neighbor(points.KeyLimit, -1);
            for (int place = 0; place < length; place++)
                best[place] = free;
            UpdateReach();

            // From the point's own leaf outwards, so that the list is nearly final before the far boxes are tested.
            Scan(leaf);
            for (int node = tree.Leaves + leaf; node > 1; node /= 2)
            {
                double distance = BoxDistance(node ^ 1);
                if (distance <= reach)
                    Visit(node ^ 1, distance);
            }

            new ReadOnlySpan<Neighbor>(best, length).CopyTo(list);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Visit(int node, double distance)
    {
        while (distance <= reach && !LosesTie(distance, tree.LeastIndices[node]))
        {
            if (node >= tree.Leaves)
            {
                Scan(node - tree.Leaves);
                return;
            }

            double left = BoxDistance(2 * node), right = BoxDistance(2 * node + 1);
            int nearer = 2 * node + (right < left ? 1 : 0);
            Visit(nearer, double.MinNative(left, right));
            (node, distance) = (nearer ^ 1, double.MaxNative(left, right));
        }
    }

    /// <summary>
    /// Whether only a lower index could win, and there is none. This keeps many copies of a point cheap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool LosesTie(double distance, int leastIndex) =>
        distance == reach && leastIndex > best[length - 1].Index && best[length - 1].Index >= 0
        && (sumsAreKeys || reach == 0);

    /// <summary>Summed as <see cref="Scan"/> sums, so that it exceeds the sum of no point in the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double BoxDistance(int node)
    {
        double* box = tree.Box(node);
        double sum = 0;
        for (int axis = 0; axis < depth; axis++)
        {
            double gap = query[axis] - double.MinNative(double.MaxNative(query[axis], box[axis]), box[depth + axis]);
            sum += gap * gap;
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private void Scan(int leaf)
    {
        Check.Within(leaf, 1, tree.Leaves);
        uint passing = 0;
        Vector256<double> limit = Vector256.Create(reach);
        for (int lane = 0; lane < BoxTree.LeafPoints; lane += 8)
        {
            double* values = tree.Coordinates(leaf) + lane;
            Vector256<double> low = default, high = default;
            for (int axis = 0; axis < depth; axis++, values += BoxTree.LeafPoints)
            {
                Vector256<double> own = Vector256.Create(query[axis]);
                Vector256<double> lowGap = own - Vector256.Load(values), highGap = own - Vector256.Load(values + 4);
                low += lowGap * lowGap;
                high += highGap * highGap;
            }

            low.Store(sums + lane);
            high.Store(sums + lane + 4);
            passing |= Vector256.LessThanOrEqual(low, limit).ExtractMostSignificantBits() << lane;
            passing |= Vector256.LessThanOrEqual(high, limit).ExtractMostSignificantBits() << (lane + 4);
        }

        for (; passing != 0; passing &= passing - 1)
        {
            int lane = BitOperations.TrailingZeroCount(passing), other = tree.Members(leaf)[lane];
            if (other == point || sums[lane] > reach)
                continue;
            var candidate = new Neighbor(sumsAreKeys ? sums[lane] : points.Key(point, other), other);
            Neighbor* place = best + length - 1;
            if (!candidate.Precedes(*place))
                continue;
            for (; place > best && candidate.Precedes(place[-1]); place--)
                *place = place[-1];
            *place = candidate;
            UpdateReach();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateReach()
    {
        double worst = best[length - 1].Key;
        reach = sumsAreKeys ? worst : points.IsCosine ? 2 + 2 * worst + Margin : worst * (1 + Margin);
    }
}
