using System.Runtime.CompilerServices;
using SymNmf.Runtime;

namespace SymNmf.Perf.Workloads;

/// <summary>
/// A degree-corrected planted partition: equal blocks, Pareto(2) vertex weights capped at 200, 30% of the edges drawn
/// without regard to block, and shuffled vertices. Both ends of an edge are drawn in proportion to weight; loops and
/// repeats are dropped. An edge is a pure function of its number, so the edges are drawn twice, to count and to
/// place them, and never stored. The graph does not depend on the number of threads.
/// </summary>
internal sealed class PlantedGraph
{
    public const int Blocks = 16;
    public const double MeanDegree = 26;
    private const double WeightCap = 200;
    private const double Mixing = 0.3;
    private const int Batch = 1024;

    private readonly int vertices;
    private readonly int blocks;
    private readonly long edges;
    private readonly RandomKey key;

    // Each part has its own counter for every vertex, which spares atomic operations and bounds the useful parts.
    private readonly int parts = Math.Min(Environment.ProcessorCount, 4);

    private PlantedGraph(int vertices, int blocks, double meanDegree, int seed)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(vertices, 2 * blocks);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(vertices * meanDegree, int.MaxValue);
        (this.vertices, this.blocks, edges, key) = (vertices, blocks, (long)(vertices * meanDegree / 2), new RandomKey(0x706C616E74).Derive(seed));
    }

    /// <summary>The adjacency pattern, with sorted rows and 32-bit offsets, and the block of each vertex.</summary>
    public static Labelled<CsrMatrix<T>> Create<T>(int vertices, int blocks = Blocks, double meanDegree = MeanDegree, int seed = 0)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var graph = new PlantedGraph(vertices, blocks, meanDegree, seed);

        // Before the shuffle, vertex v lies in block v mod blocks, and the heaviest vertices come first.
        int[] names = [.. Enumerable.Range(0, vertices)], labels = new int[vertices];
        new Random(seed).Shuffle(names);
        for (int vertex = 0; vertex < vertices; vertex++)
            labels[names[vertex]] = vertex % blocks;

        LargeArray<int>[] cursors = graph.Count();
        int[] starts = graph.AssignPlaces(cursors, names);
        LargeArray<int> columns = graph.Place(cursors, names, starts[vertices]);
        SortAndDropRepeats(starts, columns);
        return new(new CsrMatrix<T>(vertices, vertices, starts, columns), labels);
    }

    private static void SortAndDropRepeats(int[] starts, LargeArray<int> columns)
    {
        Parallel.For(0, starts.Length - 1, row => columns.AsSpan(starts[row], starts[row + 1] - starts[row]).Sort());
        int kept = 0;
        for (int row = 0; row < starts.Length - 1; row++)
        {
            Span<int> entries = columns.AsSpan(starts[row], starts[row + 1] - starts[row]);
            starts[row] = kept;
            int previous = -1;
            foreach (int column in entries)
            {
                if (column != previous && column != row)
                    columns[kept++] = column;
                previous = column;
            }
        }

        starts[^1] = kept;
    }

    private LargeArray<int>[] Count()
    {
        LargeArray<int>[] counts = [.. Enumerable.Range(0, parts).Select(_ => new LargeArray<int>(vertices))];
        ForEdges((part, ends) =>
        {
            Span<int> count = counts[part].AsSpan(0, vertices);
            foreach (int end in ends)
                count[end]++;
        });
        return counts;
    }

    /// <summary>Turns each part's counts into the places where it is to write, and returns the row starts.</summary>
    private int[] AssignPlaces(LargeArray<int>[] counts, int[] names)
    {
        int[] starts = new int[vertices + 1];
        Parallel.For(0, vertices, vertex =>
        {
            foreach (LargeArray<int> count in counts)
                starts[names[vertex] + 1] += count[vertex];
        });
        for (int row = 0; row < vertices; row++)
            starts[row + 1] += starts[row];
        Parallel.For(0, vertices, vertex =>
        {
            int place = starts[names[vertex]];
            foreach (LargeArray<int> count in counts)
                (count[vertex], place) = (place, place + count[vertex]);
        });
        return starts;
    }

    private LargeArray<int> Place(LargeArray<int>[] cursors, int[] names, int entries)
    {
        var columns = new LargeArray<int>(entries);
        ForEdges((part, ends) =>
        {
            // One kind of random access to a loop, so that the cache misses overlap.
            Span<int> cursor = cursors[part].AsSpan(0, vertices), target = columns.AsSpan(0, entries), places = stackalloc int[2 * Batch];
            for (int index = 0; index < ends.Length; index++)
                places[index] = cursor[ends[index]]++;
            for (int index = 0; index < ends.Length; index++)
                ends[index] = names[ends[index]];
            for (int index = 0; index < ends.Length; index++)
                target[places[index]] = ends[index ^ 1];
        });
        return columns;
    }

    /// <summary>Passes each part its edges in batches, as pairs of ends.</summary>
    private void ForEdges(Action<int, Span<int>> visit) => Parallel.For(0, parts, part =>
    {
        Span<int> ends = stackalloc int[2 * Batch];
        for (long first = edges * part / parts, last = edges * (part + 1) / parts; first < last; first += Batch)
        {
            Span<int> batch = ends[..(2 * (int)Math.Min(Batch, last - first))];
            Draw(first, batch);
            visit(part, batch);
        }
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(long firstEdge, Span<int> ends)
    {
        for (int index = 0; index < ends.Length; index += 2)
        {
            long position = 5 * (firstEdge + index / 2);
            int block = (int)(key.Uniform(position) * blocks), anyBlock = (int)(key.Uniform(position + 1) * blocks);
            ends[index] = Member(block, key.Uniform(position + 2));
            ends[index + 1] = Member(key.Uniform(position + 3) < Mixing ? anyBlock : block, key.Uniform(position + 4));
        }
    }

    /// <summary>The vertex at quantile x of its block weighs min(cap, x^−½), and this inverts the integral of that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Member(int block, double uniform)
    {
        const double CappedMass = 1 / WeightCap;
        double mass = uniform * (2 - CappedMass), root = (mass + CappedMass) / 2;
        double quantile = mass < CappedMass ? mass / WeightCap : root * root;
        int size = (vertices - block + blocks - 1) / blocks;
        return Math.Min((int)(quantile * size), size - 1) * blocks + block;
    }
}
