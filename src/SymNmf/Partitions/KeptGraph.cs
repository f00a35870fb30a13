namespace SymNmf.Partitions;

/// <summary>A copy of a coarse graph that outlives the arena, to spare later work a pass over the edges.</summary>
internal sealed unsafe class KeptGraph
{
    private readonly LinkGraph shape;
    private readonly long[] starts;
    private readonly double[] volumes;
    private readonly LargeArray<int> neighbors;
    private readonly LargeArray<float> weights;

    public KeptGraph(Arena account, in LinkGraph graph)
    {
        account.Hold(16.0 * graph.Count + 8.0 * graph.Links, "The graph of the clusters");
        (shape, starts) = (graph, new long[graph.Count + 1]);
        (neighbors, weights) = (new(graph.Links), new(graph.Links));
        volumes = new Span<double>(graph.Volumes, graph.Count).ToArray();
        for (int node = 0; node < graph.Count; node++)
        {
            int length = (int)(graph.Ends[node] - graph.Starts[node]);
            new Span<int>(graph.Neighbors + graph.Starts[node], length).CopyTo(neighbors.AsSpan(starts[node], length));
            new Span<float>(graph.Weights + graph.Starts[node], length).CopyTo(weights.AsSpan(starts[node], length));
            starts[node + 1] = starts[node] + length;
        }
    }

    /// <summary>The graph of some of the nodes, in that order, in the caller's scope of the arena.</summary>
    public LinkGraph Select(Executor executor, IReadOnlyList<int> nodes)
    {
        int* places = executor.Arena.Allocate<int>(shape.Count);
        new Span<int>(places, shape.Count).Fill(-1);
        for (int place = 0; place < nodes.Count; place++)
            places[nodes[place]] = place;
        fixed (long* start = starts)
        fixed (double* volume = volumes)
        fixed (int* neighbor = &neighbors.First)
        fixed (float* weight = &weights.First)
        {
            LinkGraph graph = shape with { Starts = start, Ends = start + 1, Neighbors = neighbor };
            return Coarsening.Run(executor, graph with { Weights = weight, Volumes = volume }, places, nodes.Count);
        }
    }
}
