using System.Runtime.InteropServices;
using SymNmf.Operators;

namespace SymNmf;

/// <summary>
/// Makes a graph of edges between ids of any type, by the rules of an edge list in a file. Vertices are numbered as
/// they first appear. A self-loop stays on the diagonal.
/// </summary>
public static class EdgeGraph
{
    /// <summary>Repeats of an edge add up, and then the larger of its two directions wins.</summary>
    /// <exception cref="ArgumentException">An id is null, or a weight is not finite.</exception>
    public static EdgeGraph<TId> From<TId, TWeight>(IEnumerable<(TId Source, TId Target, TWeight Weight)> edges)
        where TId : notnull where TWeight : INumberBase<TWeight> => From(edges, Intake.Plain);

    /// <summary>Repeated and reversed edges count once.</summary>
    /// <exception cref="ArgumentException">An id is null.</exception>
    public static EdgeGraph<TId> From<TId>(IEnumerable<(TId Source, TId Target)> edges) where TId : notnull =>
        From(edges, Intake.Plain);

    internal static EdgeGraph<TId> From<TId, TWeight>(
        IEnumerable<(TId Source, TId Target, TWeight Weight)> edges, Intake intake)
        where TId : notnull where TWeight : INumberBase<TWeight>
    {
        ArgumentNullException.ThrowIfNull(edges);
        return Build(
            edges.Select(edge => (edge.Source, edge.Target, double.CreateTruncating(edge.Weight))), addsUp: true,
            intake);
    }

    internal static EdgeGraph<TId> From<TId>(IEnumerable<(TId Source, TId Target)> edges, Intake intake)
        where TId : notnull
    {
        ArgumentNullException.ThrowIfNull(edges);
        return Build(edges.Select(edge => (edge.Source, edge.Target, 1.0)), addsUp: false, intake);
    }

    private static EdgeGraph<TId> Build<TId>(IEnumerable<(TId, TId, double)> edges, bool addsUp, Intake intake)
        where TId : notnull
    {
        Dictionary<TId, int> numbers = [];
        List<TId> ids = [];
        List<Edge> all = [];
        foreach ((TId source, TId target, double weight) in edges)
        {
            if (source is null || target is null)
                throw new ArgumentException($"Edge {all.Count}, counted from 0, has a null id.");
            if (!double.IsFinite(weight))
            {
                throw new ArgumentException(
                    $"The weight of edge {all.Count}, from {source} to {target}, is not finite.");
            }

            intake.Add(all, new(Number(source), Number(target), weight));
        }

        CsrMatrix<double> merged = Merge(CollectionsMarshal.AsSpan(all), ids.Count, addsUp, intake);
        return new(ids, numbers, new SparseOperator<double>(merged));

        int Number(TId id)
        {
            // A full table doubles for its next id.
            if (numbers.Count == numbers.Capacity && !numbers.ContainsKey(id))
                intake.Hold(2.0 * numbers.Count * EdgeGraph<TId>.TableBytesPerId);
            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, id, out bool isKnown);
            if (isKnown)
                return number;
            intake.Add(ids, id);
            return number = ids.Count - 1;
        }
    }

    /// <summary>
    /// Each edge goes into the rows of both its ends, under twice the other end, plus 1 if it is reversed.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static CsrMatrix<double> Merge(ReadOnlySpan<Edge> edges, int vertices, bool addsUp, Intake intake)
    {
        intake.Hold((vertices + 2.0) * sizeof(long) + 2.0 * edges.Length * (sizeof(int) + sizeof(double)));
        long[] starts = new long[vertices + 2];
        foreach (Edge edge in edges)
        {
            intake.ThrowIfCancelled();
            starts[edge.Source + 2]++;
            starts[edge.Target + 2] += edge.Source == edge.Target ? 0 : 1;
        }

        for (int vertex = 2; vertex < starts.Length; vertex++)
            starts[vertex] += starts[vertex - 1];
        (LargeArray<int> keys, LargeArray<double> weights) = (new(starts[^1]), new(starts[^1]));
        foreach ((int source, int target, double weight) in edges)
        {
            intake.ThrowIfCancelled();
            (keys[starts[source + 1]], weights[starts[source + 1]++]) = (checked(2 * target), weight);
            if (source != target)
                (keys[starts[target + 1]], weights[starts[target + 1]++]) = (checked(2 * source + 1), weight);
        }

        long filled = 0, start = 0;
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            intake.ThrowIfCancelled();
            Span<int> row = keys.AsSpan(start, checked((int)(starts[vertex + 1] - start)));
            Span<double> values = weights.AsSpan(start, row.Length);
            row.Sort(values);
            for (int first = 0, end = 0; first < row.Length; first = end)
            {
                int column = row[first] / 2;
                while (end < row.Length && row[end] / 2 == column)
                    end++;
                double weight = addsUp ? Combine(row[first..end], values[first..end]) : 1;
                (keys[filled], weights[filled++]) = (column, weight);
            }

            (start, starts[vertex + 1]) = (start + row.Length, filled);
        }

        return new(vertices, vertices, starts, keys, weights);
    }

    private static double Combine(ReadOnlySpan<int> keys, Span<double> weights)
    {
        int forward = keys.Count(keys[0]);
        return forward == keys.Length ? Total(weights) : Math.Max(Total(weights[..forward]), Total(weights[forward..]));

        // Both rows of an edge add in the same order, so the matrix is symmetric to the bit.
        static double Total(Span<double> repeats)
        {
            repeats.Sort();
            double total = repeats[0];
            for (int repeat = 1; repeat < repeats.Length; repeat++)
                total += repeats[repeat];
            return total;
        }
    }

    private readonly record struct Edge(int Source, int Target, double Weight);
}
