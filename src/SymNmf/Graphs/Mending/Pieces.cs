using SymNmf.Neighbors;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Graphs;

/// <summary>
/// Leaves a graph in just the pieces that are worth a cluster, and gives every row that is not empty an edge. Groups
/// that lie apart are cut loose, and <see cref="Bridges{T}"/> joins the pieces that are too small or too many.
/// </summary>
internal sealed unsafe class Pieces<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Job<T> job;
    private readonly Recipe recipe;
    private readonly Draft<T> draft;
    private readonly Copies? copies;
    private readonly CsrMatrix<T> graph;

    // The clumps at first, and then the pieces.
    private readonly DisjointSets sets;

    // For a row that is cut loose, one more than the name of its clump, and otherwise 0.
    private readonly int[] loose;

    private Pieces(Job<T> job, BuiltGraph<T> built, Draft<T> draft)
    {
        (this.job, this.draft, recipe, copies) = (job, draft, built.Recipe!, built.Copies);
        graph = (CsrMatrix<T>)built.Weights.Materialize(job.Backend);
        job.Arena.Hold(12.0 * graph.Rows, "Finding the pieces of the graph");
        (sets, loose) = (new(job.Arena, graph.Rows, copies), new int[graph.Rows]);
    }

    /// <summary>The fewest items in a piece that is worth a cluster for its size alone.</summary>
    private double Large => recipe.Tuning.SmallShare * FairShare;

    private double FairShare => (double)(copies?.DistinctOf.Length ?? graph.Rows) / recipe.LikelyClusters;

    public static BuiltGraph<T> Mend(Job<T> job, BuiltGraph<T> built, Draft<T> draft)
    {
        bool isWhole = draft.Clumps is { } clumps && clumps.Rows(clumps.Root(0)) == draft.Rows.Rows;
        if (built.Copies is null && (isWhole || built.Weights.Traits.EntriesPerRow == 0))
            return built;
        var pieces = new Pieces<T>(job, built, draft);
        bool isCosine = draft.Metric == PointMetric.Cosine;
        return PointSet.Use(new(job.Compute()), draft.Rows, isCosine, points => pieces.Mend(built, points));
    }

    private BuiltGraph<T> Mend(BuiltGraph<T> built, PointSet points)
    {
        HashSet<int> remote = CutLoose(points);
        JoinLinked();

        // A row that stands alone for many items becomes two, so that there is an edge to show that they are alike.
        int[] twinned =
            [.. sets.Roots.Where(row => copies?.Counts[row] > 1 && points.HasDirection(row) && IsAlone(row))];
        var bridges = new Bridges<T>(job, recipe, draft, points, sets, remote, Large);
        List<(int, int, double)> added =
            [.. bridges.Build().Select(bridge => (bridge.From, bridge.To, Leveling.Faint))];
        added.AddRange(twinned.Select((row, place) => (row, graph.Rows + place, 1.0)));
        built = built with { Pieces = bridges.Pieces };
        return added.Count == 0 && !loose.AsSpan().ContainsAnyExcept(0) ? built : built with
        {
            Weights = new SparseOperator<T>(Rebuild(graph.Rows + twinned.Length, added)),
            Copies = twinned.Length == 0 ? copies : copies!.Halve(job.Arena, twinned),
        };
    }

    /// <summary>Starts the sets as the clumps, cuts the remote ones loose, and returns their names.</summary>
    private HashSet<int> CutLoose(PointSet points)
    {
        bool[] isTakenApart = TakeApart();
        for (int row = 0; draft.Clumps is { } clumps && row < graph.Rows; row++)
        {
            if (!isTakenApart[row])
                sets.Join(clumps.Root(row), row);
        }

        // A large clump is a piece already, unless it is too small to fill its own lists.
        double large = Large, fewest = Math.Clamp(large, 2, recipe.Tuning.HarmlessCopies + 1);
        double most = draft.Clumps is null ? 0 : Math.Max(large, draft.Clumps.ListLength + 1);
        int[] candidates = [.. sets.Roots.Where(root => points.HasDirection(root)
            && (isTakenApart[root] || (sets.Items(root) >= fewest && sets.Items(root) < most)))];
        if (candidates.Length == 0)
            return [];
        var remoteness = new Remoteness<T>(
            job, points, recipe.Tuning, 2 * FairShare / draft.Rows.Columns,
            row => !isTakenApart[row] && sets.Items(sets.Root(row)) >= large ? sets.Root(row) : -1);

        // No two cosines are several radii apart, but there a clump of its own is no chance.
        HashSet<int> remote = [.. candidates.Where(root =>
        {
            job.Token.ThrowIfCancellationRequested();
            if (isTakenApart[root])
                return points.IsCosine || remoteness.IsRemote(root, sets.Items(root), double.PositiveInfinity);
            double gap = draft.Clumps!.BorderOf(draft.Clumps.Root(root)).Nearest;
            return remoteness.HasHostBeside(root) && remoteness.IsRemote(root, sets.Items(root), gap);
        })];

        // A small group takes a cluster from an even cloud, but not from either side of a real border.
        int[] small = [.. remote.Where(root => sets.Items(root) < large).OrderByDescending(sets.Items)];
        if (small.Length > 0 && recipe.Clusters is int clusters && CountClean(clusters) is > 1 and int clean)
            remote.ExceptWith(small.Skip(clusters - clean));
        for (int row = 0; remote.Count > 0 && row < graph.Rows; row++)
            loose[row] = remote.Contains(sets.Root(row)) ? sets.Root(row) + 1 : 0;
        remote.RemoveWhere(root => sets.Items(root) < fewest);
        return remote;
    }

    private int CountClean(int clusters)
    {
        Computation computation = job.Compute();
        (Goal goal, RandomKey key, int count) = (new(clusters, recipe.Tuning), job.Key(RandomPurpose.Communities), 0);
        PinnedGraph<T>.Use(
            job.Executor, new(graph), (_, links) => count = CleanSplits.Count(job.Executor, links, goal, key));
        computation.ThrowIfCancelled();
        return count;
    }

    /// <summary>
    /// Flags each clump that is mostly rows with enough copies for a cluster. Among so few rows, a list of neighbours
    /// says nothing. If k is to be chosen, each will be a cluster, so it takes more copies.
    /// </summary>
    private bool[] TakeApart()
    {
        double heavy = Math.Max(recipe.Clusters is null ? FairShare / 2 : Large, recipe.Tuning.HarmlessCopies + 1);
        int[] balances = new int[graph.Rows];
        for (int row = 0; row < graph.Rows; row++)
            balances[draft.Clumps?.Root(row) ?? 0] += copies?.Counts[row] >= heavy ? 1 : -1;
        return [.. Enumerable.Range(0, graph.Rows).Select(row => balances[draft.Clumps?.Root(row) ?? 0] > 0)];
    }

    /// <summary>Every link between two clumps has an end outside the largest, whose rows need not be read.</summary>
    [MethodImpl(Jit.Hot)]
    private void JoinLinked()
    {
        int largest = sets.Roots.MaxBy(sets.Items);
        foreach (int row in Enumerable.Range(0, graph.Rows).Where(row => sets.Root(row) != largest).ToArray())
        {
            if (row % 4096 == 0)
                job.Token.ThrowIfCancellationRequested();
            ReadOnlySpan<int> neighbors = graph.RowColumns(row);
            for (int entry = 0; entry < neighbors.Length; entry++)
            {
                if (loose[neighbors[entry]] == loose[row] && graph.RowValues(row)[entry] > T.Zero)
                    sets.Join(row, neighbors[entry]);
            }
        }
    }

    private bool IsAlone(int root) => sets.Items(root) == copies!.Counts[root];

    /// <summary>The graph without the links of what was cut loose, and with some more.</summary>
    private CsrMatrix<T> Rebuild(int rows, List<(int From, int To, double Weight)> added)
    {
        Dictionary<int, (int To, T Weight)[]> extra = added
            .Concat(added.Select(edge => (From: edge.To, To: edge.From, edge.Weight)))
            .GroupBy(edge => edge.From, edge => (edge.To, Precision<T>.From(edge.Weight)))
            .ToDictionary(row => row.Key, row => row.ToArray());
        var result = new SparseRows<T>(rows, rows);
        double entriesPerRow = (double)graph.ColumnIndices.Length / rows;
        result.Fill(job.Compute(), entriesPerRow, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
        {
            int count = 0;
            ReadOnlySpan<int> neighbors = row < graph.Rows ? graph.RowColumns(row) : default;
            ReadOnlySpan<T> weights = row < graph.Rows ? graph.RowValues(row) : default;
            for (int entry = 0; entry < neighbors.Length; entry++)
            {
                if (loose[neighbors[entry]] == loose[row] && weights[entry] > T.Zero)
                    SparseRows<T>.Append(columns, entries, ref count, neighbors[entry], weights[entry]);
            }

            if (!extra.TryGetValue(row, out (int To, T Weight)[]? edges))
                return count;
            foreach ((int other, T weight) in edges)
                SparseRows<T>.Append(columns, entries, ref count, other, weight);
            if (columns != null)
                new Span<int>(columns, count).Sort(new Span<T>(entries, count));
            return count;
        });
        return result.ToMatrix();
    }
}
