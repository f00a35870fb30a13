namespace SymNmf;

/// <summary>A clustering of vertices that have ids.</summary>
/// <typeparam name="TId">The type of the ids.</typeparam>
public sealed class EdgeClusters<TId> where TId : notnull
{
    internal EdgeClusters(EdgeGraph<TId> graph, int? clusters, ClusterOptions? options, CancellationToken token)
    {
        options = ClusterOptions.Beside(
            options, graph.IdBytes + (double)graph.Ids.Count * EdgeGraph<TId>.TableBytesPerId);
        (Ids, Result) = (graph.Ids, Clusterer.ClusterGraph(graph.Weights, clusters, options, null, token));
        Labels = graph.ById(Result.Labels);
    }

    /// <summary>The cluster of each id, from 0 without gaps, or −1 where no cluster covers it.</summary>
    public IReadOnlyDictionary<TId, int> Labels { get; }

    /// <summary>The id of each row of <see cref="Result"/>.</summary>
    public IReadOnlyList<TId> Ids { get; }

    /// <summary>The factor, the graph and what was chosen.</summary>
    public ClusterResult<double> Result { get; }
}
