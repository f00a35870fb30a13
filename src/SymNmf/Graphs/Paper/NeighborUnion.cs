using System.Runtime.Intrinsics;
using SymNmf.Neighbors;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>The weight of an edge. It must not be negative, and must be the same to the bit from either end.</summary>
internal interface IEdgeWeights<T>
{
    T Of(int point, Neighbor neighbor);

    /// <summary>A hint that an edge to this point comes soon. The point need not exist.</summary>
    void Expect(int point);
}

/// <summary>
/// The graph that has an edge wherever either end chose it. Most choices are mutual, and each end writes those in its
/// own row, so only the rest are scattered.
/// </summary>
internal sealed unsafe class NeighborUnion<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int ShortRow = 64;

    private readonly NeighborTable table;
    private readonly int neighbors;
    private readonly SparseRows<T> graph;
    private readonly Neighbor* lasts;
    private readonly int* arrivals;

    // The weight of each choice, negated if the other end did not make it too.
    private readonly T* signedWeights;

    private NeighborUnion(Arena arena, NeighborTable table, int neighbors)
    {
        Check.That(neighbors > 0 && neighbors <= table.Length);
        (this.table, this.neighbors, graph) = (table, neighbors, new(table.Points, table.Points));
        lasts = arena.Allocate<Neighbor>(table.Points);
        arrivals = arena.AllocateZeroed<int>(table.Points);
        signedWeights = arena.Allocate<T>((long)table.Points * neighbors);
    }

    /// <summary>Joins each point to its first <paramref name="neighbors"/>. An edge of weight 0 is left out.</summary>
    public static SymmetricOperator<T> Build<TWeights>(
        SearchRun run, NeighborTable table, int neighbors, TWeights weights)
        where TWeights : struct, IEdgeWeights<T>
    {
        using Arena.Scope scope = run.Arena.Open();
        var union = new NeighborUnion<T>(run.Arena, table, neighbors);
        int points = table.Points, block = Math.Max(1, 16384 / neighbors);
        run.Pass(points, 4096, 8, (in piece) => union.CopyLasts(piece.Start, piece.End));
        run.Pass(points, block, 64 * neighbors, (in piece) => union.Weigh(piece.Start, piece.End, weights));
        for (int point = 0; point < points; point++)
            union.graph.Starts[point + 1L] += union.arrivals[point];
        union.graph.AllocateEntries(run.Arena);
        run.Pass(points, block, 16 * neighbors, (in piece) => union.Place(piece.Start, piece.End));
        run.Pass(points, block, 32 * neighbors, (in piece) => union.Sort(piece.Start, piece.End));
        return new SparseOperator<T>(union.graph.ToMatrix());
    }

    [MethodImpl(Jit.Hot)]
    private void CopyLasts(int start, int end)
    {
        for (int point = start; point < end; point++)
            lasts[point] = table.Lists[point][neighbors - 1];
    }

    [MethodImpl(Jit.Hot)]
    private void Weigh<TWeights>(int start, int end, TWeights weights) where TWeights : struct, IEdgeWeights<T>
    {
        for (int point = start; point < end; point++)
        {
            ReadOnlySpan<Neighbor> chosen = table.Lists[point][..neighbors];
            foreach (Neighbor coming in table.Lists[Math.Min(point + 1, end - 1)][..neighbors])
            {
                Prefetch.ToFirstLevel(lasts + coming.Index);
                weights.Expect(coming.Index);
            }

            T* signed = signedWeights + (long)point * neighbors;
            int edges = 0;
            for (int place = 0; place < chosen.Length; place++)
            {
                Neighbor neighbor = chosen[place];
                T weight = signed[place] = neighbor.Index < 0 ? T.Zero : weights.Of(point, neighbor);
                if (weight == T.Zero)
                    continue;
                edges++;
                if (IsMutual(point, neighbor))
                    continue;
                signed[place] = -weight;
                Interlocked.Increment(ref arrivals[neighbor.Index]);
            }

            graph.Starts[point + 1L] = edges;
        }
    }

    /// <summary>An exact list holds every point that does not come after its last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMutual(int point, Neighbor neighbor)
    {
        if (lasts[neighbor.Index].Precedes(new(neighbor.Key, point)))
            return false;
        if (table.IsExact)
            return true;
        foreach (Neighbor other in table.Lists[neighbor.Index][..neighbors])
        {
            if (other.Index == point)
                return true;
        }

        return false;
    }

    /// <summary>A row's own choices go at its start, and those that arrive from other rows at its end.</summary>
    [MethodImpl(Jit.Hot)]
    private void Place(int start, int end)
    {
        for (int point = start; point < end; point++)
        {
            ReadOnlySpan<Neighbor> chosen = table.Lists[point][..neighbors];
            T* signed = signedWeights + (long)point * neighbors;
            long own = graph.Starts[point];
            for (int place = 0; place < chosen.Length; place++)
            {
                int other = chosen[place].Index;
                if (signed[place] == T.Zero)
                    continue;
                graph.Indices[own] = other;
                graph.Values[own++] = T.Abs(signed[place]);
                if (signed[place] > T.Zero)
                    continue;
                long mirror = graph.Starts[other + 1L] - 1 - Interlocked.Decrement(ref arrivals[other]);
                Check.Within(mirror - graph.Starts[other], 1, graph.Length(other));
                graph.Indices[mirror] = point;
                graph.Values[mirror] = -signed[place];
            }
        }
    }

    /// <summary>In a short row, counting the lower columns gives each entry its place without a branch.</summary>
    [MethodImpl(Jit.Hot)]
    private void Sort(int start, int end)
    {
        int* columns = stackalloc int[ShortRow + 8];
        T* values = stackalloc T[ShortRow];
        for (int point = start; point < end; point++)
        {
            int length = graph.Length(point);
            var rowColumns = new Span<int>(graph.Indices + graph.Starts[point], length);
            var rowValues = new Span<T>(graph.Values + graph.Starts[point], length);
            if (length > ShortRow)
            {
                rowColumns.Sort(rowValues);
                continue;
            }

            rowColumns.CopyTo(new(columns, length));
            rowValues.CopyTo(new(values, length));
            Vector256.Create(int.MaxValue).Store(columns + length);
            for (int first = 0; first < length; first += 8)
            {
                Vector256<int> group = Vector256.Load(columns + first), places = default;
                for (int entry = 0; entry < length; entry++)
                    places -= Vector256.GreaterThan(group, Vector256.Create(columns[entry]));
                for (int entry = first; entry < Math.Min(first + 8, length); entry++)
                {
                    int place = places[entry - first];
                    (rowColumns[place], rowValues[place]) = (columns[entry], values[entry]);
                }
            }
        }
    }
}
