using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Analysis;

/// <summary>A graph small enough to draw, whose nodes are a sample of the vertices that covers the clusters.</summary>
internal static class Landmarks<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int SparseSample = 4000;

    // Here each landmark costs a product with a vector.
    private const int DenseSample = 1000;

    public static (int[] Items, CsrMatrix<T> Links) Find(
        ClusterGraph<T> whole, int[] itemLabels, ComputeOptions options, CancellationToken token)
    {
        SymmetricOperator<T> graph = whole.Built.Weights;
        int[] labels = whole.DistinctLabels(itemLabels), cells = new int[labels.Length];
        int wanted = Math.Min(labels.Length, graph is SparseOperator<T> ? SparseSample : DenseSample);
        List<int> landmarks = [.. TableRows<T>.Sample(labels.Length, wanted, RandomKey.For(0, RandomPurpose.Sampling))];
        HashSet<int> covered = [.. landmarks.Select(vertex => labels[vertex])];
        for (int vertex = 0; vertex < labels.Length && landmarks.Count < 2 * wanted; vertex++)
        {
            if (covered.Add(labels[vertex]))
                landmarks.Add(vertex);
        }

        Array.Fill(cells, -1);
        foreach ((int cell, int vertex) in landmarks.Index())
            cells[vertex] = cell;
        if (graph is SparseOperator<T> && landmarks.Count < labels.Length)
            Grow((CsrMatrix<T>)graph.ToMatrix(options), labels, new(landmarks), cells, token);
        CsrMatrix<T> links = GroupGraph<T>.ToMatrix(graph, cells, landmarks.Count, options, token);
        return ([.. landmarks.Select(vertex => whole.Built.Copies?.Firsts[vertex] ?? vertex)], links);
    }

    /// <summary>
    /// A sample of a sparse graph has almost no edges. So each landmark takes the links of the members of its cluster
    /// that are fewest hops from it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void Grow(CsrMatrix<T> graph, int[] labels, Queue<int> front, int[] cells, CancellationToken token)
    {
        while (front.TryDequeue(out int vertex) && !token.IsCancellationRequested)
        {
            foreach (int neighbor in graph.RowColumns(vertex))
            {
                if (cells[neighbor] >= 0 || labels[neighbor] != labels[vertex])
                    continue;
                cells[neighbor] = cells[vertex];
                front.Enqueue(neighbor);
            }
        }
    }
}
