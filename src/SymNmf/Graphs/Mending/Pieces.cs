using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// Leaves a graph in just the pieces that are worth a cluster, and gives every row that is not empty an edge. Groups
/// that lie apart are cut loose, and <see cref="Bridges{T}"/> joins the pieces that are too small or too many.
/// </summary>
internal sealed unsafe class Pieces<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Too light to move a row that has any other edge.
    private const double Faint = 1e-6;

    // The rows that stand for the mainland when its centre and radius are estimated.
    private const int MainlandSample = 64;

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
        job.Arena.Hold(4.0 * graph.Rows, "Finding the pieces of the graph");
        (sets, loose) = (new(job.Arena, graph.Rows, copies), new int[graph.Rows]);
    }

    /// <summary>The fewest items in a piece that is worth a cluster for its size alone.</summary>
    private double Large => recipe.Tuning.SmallShare * (copies?.DistinctOf.Length ?? graph.Rows) / recipe.LikelyClusters;

    public static BuiltGraph<T> Mend(Job<T> job, BuiltGraph<T> built, Draft<T> draft)
    {
        bool areFew = ExactCopies<T>.AreClusters(built.Copies, built.Recipe!);
        bool isWhole = draft.Clumps is { } clumps && clumps.Rows(clumps.Root(0)) == draft.Rows.Rows;
        if (!areFew && (isWhole || built.Weights.Traits.EntriesPerRow == 0 && built.Copies is null))
            return built with { Pieces = 1 };
        var pieces = new Pieces<T>(job, built, draft);
        return PointSet.Use(
            new(job.Compute()), draft.Rows, draft.Metric == PointMetric.Cosine, rows => pieces.Mend(built, rows, areFew));
    }

    /// <summary>The neighbours of some of the draft's rows among themselves.</summary>
    public static NeighborTable Search(Job<T> job, Draft<T> draft, int[] rows, int count) => NearestNeighbors.Find(
        job.Backend, TableRows<T>.Copy(job.Compute(), draft.Rows, rows), draft.Metric, count, NeighborSearch.Auto,
        job.Solver.Seed, null, job.Token);

    private BuiltGraph<T> Mend(BuiltGraph<T> built, PointSet points, bool areFew)
    {
        for (int row = 0; row < graph.Rows; row++)
        {
            if (areFew)
                loose[row] = row + 1;
            else if (draft.Clumps is { } clumps)
                sets.Join(clumps.Root(row), row);
        }

        HashSet<int> remote = areFew || draft.Clumps is not null ? FindRemote(points) : [];
        if (!areFew && draft.Clumps is not null)
            CutLoose(remote);
        JoinLinked();

        // A row that stands alone for many items becomes two, so that there is an edge to show that they are alike.
        int[] twinned = [.. sets.Roots.Where(row => copies?.Counts[row] > 1 && points.HasDirection(row) && IsAlone(row))];
        var bridges = new Bridges<T>(job, recipe, draft, points, sets, remote, Large);
        List<(int, int, double)> added = [.. bridges.Build().Select(bridge => (bridge.From, bridge.To, Faint))];
        added.AddRange(twinned.Select((row, place) => (row, graph.Rows + place, 1.0)));
        built = built with { Pieces = bridges.Pieces };
        return added.Count == 0 && !loose.AsSpan().ContainsAnyExcept(0) ? built : built with
        {
            Weights = new SparseOperator<T>(Rebuild(graph.Rows + twinned.Length, added)),
            Copies = twinned.Length == 0 ? copies : copies!.Halve(job.Arena, twinned),
        };
    }

    /// <summary>
    /// The small clumps that lie several radii from the rest, and so hold more of the scatter than one column of one
    /// cluster does. A cluster of their own then gains more than halving another would.
    /// </summary>
    private HashSet<int> FindRemote(PointSet points)
    {
        double large = Large;
        int[] small = [.. sets.Roots.Where(root => sets.Items(root) > recipe.Tuning.HarmlessCopies && sets.Items(root) < large)];
        int[] mainland = small.Length == 0 ? [] : [.. Enumerable.Range(0, graph.Rows).Where(row => sets.Items(sets.Root(row)) >= large)];
        if (mainland.Length == 0)
            return [];
        int[] sample = [.. TableRows<T>.Sample(mainland.Length, Math.Min(MainlandSample, mainland.Length), job.Key(RandomPurpose.Probe)).Select(place => mainland[place])];

        // The mean squared distance to the sample is that to its centre plus its squared radius.
        double Mean(int row) => sample.Average(other => points.SquaredDistance(points.Key(row, other)));
        double radius = sample.Average(Mean) / 2, farther = Math.Pow(recipe.Tuning.Jump, 2) * radius;
        double scatter = radius * large / recipe.Tuning.SmallShare / draft.Rows.Columns;
        return [.. small.Where(root => Mean(root) - radius is var distance && distance > farther && sets.Items(root) * distance > scatter && points.HasDirection(root))];
    }

    /// <summary>A row with many copies that is a clump by itself is a group, however few its links.</summary>
    private void CutLoose(HashSet<int> remote)
    {
        double large = Math.Max(Large, recipe.Tuning.HarmlessCopies + 1);
        for (int row = 0; row < graph.Rows; row++)
        {
            int root = sets.Root(row), count = copies?.Counts[row] ?? 1;
            if ((count >= large && count == sets.Items(root)) || (remote.Count > 0 && remote.Contains(root)))
                loose[row] = root + 1;
        }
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
        result.Fill(job.Compute(), (double)graph.ColumnIndices.Length / rows, [MethodImpl(Jit.Hot)] (row, columns, entries) =>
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
