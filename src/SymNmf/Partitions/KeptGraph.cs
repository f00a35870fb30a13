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
        volumes = graph.Volumes.Span.ToArray();
        for (int node = 0; node < graph.Count; node++)
        {
            int length = (int)(graph.Ends[node] - graph.Starts[node]);
            graph.Neighbors.Slice(graph.Starts[node], length).Span.CopyTo(neighbors.AsSpan(starts[node], length));
            graph.Weights.Slice(graph.Starts[node], length).Span.CopyTo(weights.AsSpan(starts[node], length));
            starts[node + 1] = starts[node] + length;
        }
    }

    /// <summary>The graph of some of the nodes, in that order, in the caller's scope of the arena.</summary>
    public LinkGraph Select(Executor executor, IReadOnlyList<int> nodes)
    {
        Buffer<int> places = executor.Arena.Take<int>(shape.Count);
        places.Span.Fill(-1);
        for (int place = 0; place < nodes.Count; place++)
            places[nodes[place]] = place;
        fixed (long* start = starts)
        fixed (double* volume = volumes)
        fixed (int* neighbor = &neighbors.First)
        fixed (float* weight = &weights.First)
        {
            return new Partition(places, nodes.Count).Coarsen(executor, shape with
            {
                Starts = new(start, shape.Count),
                Ends = new(start + 1, shape.Count),
                Neighbors = new(neighbor, shape.Links),
                Weights = new(weight, shape.Links),
                Volumes = new(volume, shape.Count),
            });
        }
    }
}
