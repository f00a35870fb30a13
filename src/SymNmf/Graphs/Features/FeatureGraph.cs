using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// The features' graph of neighbours, with a row for every vertex, which is empty if it has no features.
/// </summary>
internal static unsafe class FeatureGraph<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // Enough to hold a group of copies together, if its row has no neighbours to take a number from.
    private const int FewestCopies = 10;

    /// <summary>
    /// The vertices that have features. The rows of the others are empty, all NaN, or counts of nothing.
    /// </summary>
    public static int[] Described(StoredMatrix<T> features, bool areCounts) =>
    [
        .. Enumerable.Range(0, features.Rows).Where(row =>
        {
            ReadOnlySpan<T> values = TableRows<T>.Values(features, row);
            return values.IsEmpty
                ? !TableRows<T>.Columns(features, row).IsEmpty
                : values.ContainsAnyExcept(T.NaN) && (!areCounts || values.ContainsAnyExcept(T.Zero));
        }),
    ];

    /// <summary>The table has a row for each of the described vertices.</summary>
    public static (CsrMatrix<T> Graph, BuiltGraph<T> Source) Build(
        Job<T> job, Recipe recipe, StoredMatrix<T> table, int[] described, int vertices)
    {
        // An account of its own, since all but the graph is garbage afterwards.
        using var search = new Job<T>(job.Share(new SymNmfOptions(), 0), job.Token)
        {
            SearchProgress = job.SearchProgress,
        };
        BuiltGraph<T> built = recipe.Build(search, table);
        var graph = (CsrMatrix<T>)built.Weights.Materialize(search.Backend);
        job.Arena.Hold(graph.StoredBytes, "The graph of the features");
        if (built.Copies is { } copies)
            graph = Separate(job, graph, copies, table);
        if (described.Length < vertices)
            graph = Spread(job, graph, described, described, vertices, vertices);
        return (graph, built);
    }

    /// <summary>Moves each row, and each column if <paramref name="columnPlaces"/> is given, to its place.</summary>
    public static CsrMatrix<T> Spread(
        Job<T> job, CsrMatrix<T> matrix, int[] rowPlaces, int[]? columnPlaces, int rows, int columns)
    {
        var result = new SparseRows<T>(rows, columns);
        result.Fill(job.Compute(), (double)matrix.ColumnIndices.Length / rows, (row, indices, entries) =>
        {
            int source = Array.BinarySearch(rowPlaces, row), count = 0;
            if (source < 0)
                return 0;
            ReadOnlySpan<T> values = matrix.RowValues(source);
            foreach (int column in matrix.RowColumns(source))
            {
                T value = values.IsEmpty ? T.One : values[count];
                SparseRows<T>.Append(indices, entries, ref count, columnPlaces?[column] ?? column, value);
            }

            return count;
        });
        return result.ToMatrix();
    }

    /// <summary>
    /// Vertices with equal features have different links, so they cannot stay merged. Each gets the list that a search
    /// with random ties would give: its own copies first, and in the room that is left one copy of each neighbour.
    /// </summary>
    private static CsrMatrix<T> Separate(Job<T> job, CsrMatrix<T> distinct, Copies copies, StoredMatrix<T> table)
    {
        int items = copies.DistinctOf.Length;
        job.Arena.Hold(20.0 * items, "The order of the copies");
        RandomKey key = job.Key(RandomPurpose.Sampling);
        int[] order = [.. Enumerable.Range(0, items)], places = new int[items], starts = new int[distinct.Rows];
        Array.Sort(Array.ConvertAll(order, item => copies.DistinctOf[item] + 0.5 * key.Uniform(item)), order);
        for (int place = items - 1; place >= 0; place--)
            places[order[place]] = starts[copies.DistinctOf[order[place]]] = place;
        int CopyOf(int row, int turn) => order[starts[row] + turn % copies.Counts[row]];

        var chosen = new SparseRows<T>(items, items);
        chosen.Fill(job.Compute(), (double)distinct.ColumnIndices.Length / distinct.Rows, (item, columns, entries) =>
        {
            int row = copies.DistinctOf[item], turn = places[item] - starts[row], count = 0;
            ReadOnlySpan<int> neighbors = distinct.RowColumns(row);
            ReadOnlySpan<T> weights = distinct.RowValues(row);
            int room = Math.Max(neighbors.Length, FewestCopies), own = Math.Min(copies.Counts[row] - 1, room);
            T heaviest = weights.IsEmpty ? T.One : T.Zero, rest = Precision<T>.From(1 - (double)own / room);
            for (int place = 0; place < neighbors.Length; place++)
            {
                heaviest = T.Max(heaviest, weights[place]);
                if (own < room)
                {
                    SparseRows<T>.Append(
                        columns, entries, ref count, CopyOf(neighbors[place], places[item]), rest * weights[place]);
                }
            }

            for (int step = 1; step <= own; step++)
            {
                // Documents that lost all their terms are copies only in that.
                int copy = CopyOf(row, turn + step);
                if (!neighbors.IsEmpty
                    || TableRows<T>.Columns(table, item).SequenceEqual(TableRows<T>.Columns(table, copy)))
                {
                    SparseRows<T>.Append(columns, entries, ref count, copy, heaviest);
                }
            }

            return count;
        });
        return (CsrMatrix<T>)Symmetrizer<T>.Sparse(job.Compute(), chosen.ToMatrix(), Symmetrization.Max)
            .Materialize(job.Backend);
    }
}
