using SymNmf.Backends;
using SymNmf.Operators;

namespace SymNmf.Partitions;

/// <summary>The graph whose nodes are groups of the vertices of any operator. Negative weights are no links.</summary>
internal static unsafe class GroupGraph<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Lends the graph of the groups to an action. A vertex of group −1 is left out.</summary>
    public static void Use(
        SymmetricOperator<T> graph, int[] groupOf, int groups, ComputeOptions? options,
        Action<Executor, LinkGraph> action, CancellationToken cancellationToken)
    {
        using var backend = Backend<T>.Create(options);
        backend.Arena.Hold(graph.Traits.StoredBytes + 4.0 * groupOf.Length, "The graph");
        var products = new GroupProducts<T>(backend, graph, cancellationToken);
        if (graph is SparseOperator<T> sparse)
        {
            PinnedGraph<T>.Use(backend.Executor, sparse, (_, links) =>
            {
                fixed (int* labels = groupOf)
                    links = new Partition(new(labels, groupOf.Length), groups).Coarsen(backend.Executor, links);
                cancellationToken.ThrowIfCancellationRequested();
                action(backend.Executor, links);
            });
        }
        else
        {
            using Arena.Scope scope = backend.Arena.Open();
            action(backend.Executor, Link(backend.Arena, Sum(products, groupOf, groups)));
        }

        cancellationToken.ThrowIfCancellationRequested();
    }

    /// <summary>The links between the groups, in an arbitrary unit.</summary>
    public static CsrMatrix<T> ToMatrix(
        SymmetricOperator<T> graph, int[] groupOf, int groups, ComputeOptions? options, CancellationToken token)
    {
        var result = new SparseRows<T>(groups, groups);
        Use(graph, groupOf, groups, options, (executor, links) => Copy(new(executor, token), links, result), token);
        return result.ToMatrix();
    }

    private static void Copy(Computation computation, LinkGraph links, SparseRows<T> result) =>
        result.Fill(computation, links.LinksPerNode, [MethodImpl(Jit.Hot)] (node, columns, entries) =>
        {
            int count = 0;
            for (long link = links.Starts[node]; link < links.Ends[node]; link++)
            {
                T weight = Precision<T>.From(links.Weights[link]);
                SparseRows<T>.Append(columns, entries, ref count, links.Neighbors[link], weight);
            }

            if (columns != null)
                new Span<int>(columns, count).Sort(new Span<T>(entries, count));
            return count;
        });

    private static MatrixView<double> Sum(GroupProducts<T> products, int[] groupOf, int groups)
    {
        MatrixView<double> totals = products.Backend.Arena.ZeroMatrix<double>(groups, groups);
        products.Multiply(groupOf, groups, [MethodImpl(Jit.Hot)] (first, sums) =>
        {
            for (int vertex = 0; vertex < groupOf.Length; vertex++)
            {
                for (int column = 0; groupOf[vertex] >= 0 && column < sums.Columns; column++)
                    totals[groupOf[vertex], first + column] += Precision<T>.ToDouble(sums[vertex, column]);
            }
        });
        return totals;
    }

    /// <summary>Only the lower triangle is read, so that a link weighs the same from both ends.</summary>
    [MethodImpl(Jit.Hot)]
    private static LinkGraph Link(Arena arena, MatrixView<double> totals)
    {
        int count = totals.Rows;
        double largest = double.Epsilon;
        for (long cell = 0; cell < totals.Length; cell++)
            largest = Math.Max(largest, totals.Data[cell]);
        var links = new LinkGraph
        {
            Count = count,
            Starts = arena.TakeZeroed<long>(count + 1L),
            Neighbors = arena.Take<int>(totals.Length),
            Weights = arena.Take<float>(totals.Length),
            Volumes = arena.TakeZeroed<double>(count),
            MostLinks = count,
            Unit = double.IsFinite(largest) ? largest : throw NumericFaults.Overflow(),
        };
        links.Ends = links.Starts.Slice(1, count);
        for (int node = 0; node < count; node++)
        {
            for (int other = 0; other < count; other++)
            {
                float weight = (float)(totals[Math.Max(node, other), Math.Min(node, other)] / largest);
                links.Volumes[node] += Math.Max(weight, 0);
                if (weight > 0 && other != node)
                    (links.Neighbors[links.Links], links.Weights[links.Links++]) = (other, weight);
            }

            links.Ends[node] = links.Links;
            links.TotalVolume += links.Volumes[node];
        }

        return links;
    }
}
