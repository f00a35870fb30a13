using CsCheck;
using SymNmf.Backends;
using SymNmf.Neighbors;

using static SymNmf.Tests.Neighbors.NaiveNeighbors;

namespace SymNmf.Tests.Neighbors;

[Trait("Category", Machines.Simd)]
public class NeighborSearchTests
{
    private const NeighborSearch Approximate = NeighborSearch.Approximate;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_tree_finds_the_true_neighbours(bool isCosine) =>
        Gen.Select(Gen.Int[1, 4], Gen.Int[0, 700], Gen.Int[1, 50]).Each(5, (depth, extra, count) =>
        {
            Dense points = Groups((256 << depth) + extra, depth, 3, extra);
            points.ClearRows(0, 14, 15);
            NeighborTable table = Find(points.ToRowMajor<double>(), Metric(isCosine), count);
            Assert.Equal((SearchMethod.Tree, 1.0), (table.Method, Recall(points, Metric(isCosine), table)));
        });

    [Theory]
    [InlineData(2, 1500, 4)]
    [InlineData(2, 1500, 0)]
    [InlineData(5, 8200, 1)]
    public void A_tree_gives_ties_to_the_lower_index(int depth, int size, int extent)
    {
        Dense points = Matrices.Uniform(size, depth, 1, -1).Map(value => Math.Round(extent * value));
        NeighborTable table = Find(points.ToRowMajor<float>(), PointMetric.Euclidean, 40);
        Assert.Equal(SearchMethod.Tree, table.Method);
        AssertSameIndices(points, PointMetric.Euclidean, table, step: size / 100);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_exact_search_of_many_documents_finds_the_true_neighbours(bool isCosine) =>
        Gen.Select(Gen.Int[512, 1700], Gen.Int[1, 40], Gen.Int[1, 35]).Each(4, (size, length, count) =>
        {
            Dense points = Documents(size, 400, length, size);
            points.ClearRows(0, 7, 100);
            for (int copy = 0; copy < 60; copy++)
                points.SetRow(200 + copy, points.Row(21));
            foreach (Backend<float> backend in Machines.EachWidth<float>())
            {
                CsrMatrix<float> stored = points.ToCsr<float>(reversed: size % 2 == 0);
                NeighborTable table = NearestNeighbors.Find(backend, stored, Metric(isCosine), count, default);
                Assert.Equal(SearchMethod.InvertedIndex, table.Method);
                Assert.Equal(1, Recall(points, Metric(isCosine), table));
            }
        });

    [Fact]
    public void Sparse_ties_go_to_the_lower_index()
    {
        Dense points = Documents(900, 60, 6, 2).Map(value => value == 0 ? 0.0 : 1);
        NeighborTable table = Find(points.ToCsr<double>(pattern: true), PointMetric.Euclidean, 10);
        AssertSameIndices(points, PointMetric.Euclidean, table, step: 5);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void The_approximate_search_finds_nearly_all(bool isCosine, bool isSparse)
    {
        Dense points = isSparse ? Documents(2500, 300, 30, 3) : Groups(4000, 37, 4, 3);
        points.ClearRows(0, 14, 15);
        foreach (Backend<double> backend in Machines.EachWidth<double>())
        {
            StoredMatrix<double> stored = Store(points, isSparse);
            NeighborTable table = NearestNeighbors.Find(backend, stored, Metric(isCosine), 15, Approximate);
            Assert.False(table.IsExact);
            Assert.InRange(Recall(points, Metric(isCosine), table), 0.98, 1);
        }
    }

    [Fact]
    public void The_descent_finds_what_the_trees_miss()
    {
        Dense points = Matrices.Uniform(30_000, 20, 4);
        NeighborTable exact = Find(points.ToRowMajor<float>(), PointMetric.Euclidean, 15);
        NeighborTable table = Find(points.ToRowMajor<float>(), PointMetric.Euclidean, 15, Approximate);
        int hits = Enumerable.Range(0, 30_000)
            .Sum(point => table[point].ToArray().Intersect(exact[point].ToArray()).Count());
        Assert.InRange(hits / (15.0 * 30_000), 0.97, 1);
    }

    [Fact]
    public void Documents_that_share_only_rare_terms_find_each_other()
    {
        // Each of a document's five terms is in five others, which have nothing else in common.
        const int Size = 12_000, Terms = 5;
        var random = new Random(0);
        int[] columns = new int[Size * Terms], order = [.. Enumerable.Range(0, Size)];
        for (int term = 0; term < Terms; term++)
        {
            random.Shuffle(order);
            for (int document = 0; document < Size; document++)
                columns[document * Terms + term] = (term * Size + order[document]) / 6;
        }

        int[] starts = [.. Enumerable.Range(0, Size + 1).Select(document => document * Terms)];
        var points = new CsrMatrix<float>(Size, Size * Terms / 6, starts, columns);
        Neighbor[] exact = Find(points, PointMetric.Cosine, 30).Flatten();
        Assert.InRange(exact.Length, 24 * Size, 25 * Size);
        Assert.True(exact.SequenceEqual(Find(points, PointMetric.Cosine, 30, Approximate).Flatten()));
    }

    [Fact]
    public void The_approximate_search_takes_any_shape() =>
        Gen.Select(Gen.OneOf(Gen.Int[1, 30], Gen.Int[400, 900]), Gen.Int[3, 70], Gen.Int[1, 150], Gen.Int[0, 3])
            .Each(16, (size, depth, count, kind) =>
            {
                Dense points = Groups(size, depth, 5, size);
                NeighborTable table = Find(Store(points, kind > 1), Metric(kind % 2 == 1), count, Approximate);
                Assert.InRange(Recall(points, Metric(kind % 2 == 1), table), size <= 30 ? 1 : 0.97, 1);
            });

    [Theory]
    [InlineData(1e3, false)]
    [InlineData(1e9, false)]
    [InlineData(1e9, true)]
    public void Tight_groups_far_apart_are_not_lost_to_rounding(double spread, bool isSparse)
    {
        Dense points = Groups(1500, 16, 3, 5, spread);
        NeighborTable table = Find(Store(points, isSparse), PointMetric.Euclidean, 10, Approximate);
        Assert.InRange(Recall(points, PointMetric.Euclidean, table), 0.98, 1);
    }

    [Theory]
    [InlineData(700, 1)]
    [InlineData(2000, 1)]
    [InlineData(2000, 0)]
    public void Copies_of_a_point_choose_each_other(int copies, double value)
    {
        Dense points = Groups(2000, 20, 3, 6);
        for (int copy = 0; copy < copies; copy++)
            points.SetRow(copy, Enumerable.Repeat(value, 20).ToArray());
        foreach (PointMetric metric in Enum.GetValues<PointMetric>())
            Assert.InRange(Recall(points, metric, Find(points.ToRowMajor<double>(), metric, 10, Approximate)), 0.98, 1);
    }

    [Fact]
    public void The_seed_decides_the_approximate_neighbours_and_the_threads_do_not()
    {
        Dense dense = Matrices.Uniform(6000, 60, 7), sparse = Documents(4000, 500, 10, 7);
        StoredMatrix<float>[] both = [dense.ToRowMajor<float>(), sparse.ToCsr<float>()];
        foreach (StoredMatrix<float> points in both)
        {
            Neighbor[] Search(int threads, long seed) =>
                Find(points, PointMetric.Cosine, 24, Approximate, threads, seed).Flatten();
            Neighbor[] alone = Search(1, 1);
            Assert.True(alone.SequenceEqual(Search(5, 1)));
            Assert.False(alone.SequenceEqual(Search(2, 2)));
        }
    }

    [Theory]
    [InlineData(2000, true)]
    [InlineData(12_000, false)]
    public void Auto_chooses_by_size(int size, bool isExact)
    {
        float[] values = new float[size * 768];
        for (int point = 0; point < size; point++)
            (values[point * 768], values[point * 768 + 1]) = (point % 100, point / 100);
        var points = new RowMajorMatrix<float>(values, size, 768);
        Assert.Equal(isExact, Find(points, PointMetric.Euclidean, 5, NeighborSearch.Auto).IsExact);
    }

    [Fact]
    public void An_approximate_graph_has_an_edge_wherever_either_end_chose_it()
    {
        RowMajorMatrix<double> points = Matrices.Uniform(5000, 80, 8).ToRowMajor<double>();
        NeighborTable table = Find(points, PointMetric.Cosine, 20, Approximate, seed: 3);
        Dictionary<(int, int), double> expected = [];
        for (int point = 0; point < points.Rows; point++)
        {
            foreach (Neighbor neighbor in table[point])
                expected[(point, neighbor.Index)] = expected[(neighbor.Index, point)] = -neighbor.Key;
        }

        var options = new PointGraphOptions { Kind = PointGraphKind.Cosine, Neighbors = 20, Seed = 3 };
        PointGraphOptions approximate = options with { Search = Approximate };
        StoredMatrix<double> graph = SimilarityGraph.FromPoints(points, approximate).ToMatrix();
        Assert.Equal(expected.Count, graph.CountNonzeros());
        Assert.DoesNotContain(expected, edge => graph[edge.Key.Item1, edge.Key.Item2] != edge.Value);
        Assert.NotEqual(graph.Sum(), SimilarityGraph.FromPoints(points, options).ToMatrix().Sum());
        Assert.Contains("search is 7", Assert.Throws<ArgumentException>(
            () => SimilarityGraph.FromPoints(points, new() { Search = (NeighborSearch)7 })).Message);
    }

    private static PointMetric Metric(bool isCosine) => isCosine ? PointMetric.Cosine : PointMetric.Euclidean;

    private static StoredMatrix<double> Store(Dense points, bool isSparse) =>
        isSparse ? points.ToCsr<double>() : points.ToRowMajor<double>();

    private static NeighborTable Find<T>(
        StoredMatrix<T> points,
        PointMetric metric,
        int count,
        NeighborSearch search = default,
        int threads = 2,
        long seed = 0)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using var backend = new Backend<T>(new Executor(threads));
        return NearestNeighbors.Find(backend, points, metric, count, search, seed);
    }

    private static void AssertSameIndices(Dense points, PointMetric metric, NeighborTable table, int step)
    {
        double[][] rows = points.ToRowArrays();
        for (int point = 0; point < rows.Length; point += step)
        {
            Assert.Equal(
                Nearest(rows, rows[point], metric, table.Length, point).Select(pair => pair.Index),
                table[point].ToArray().Select(neighbor => neighbor.Index));
        }
    }
}
