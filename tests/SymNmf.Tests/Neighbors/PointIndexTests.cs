using SymNmf.Backends;
using SymNmf.Neighbors;

using static SymNmf.Tests.Neighbors.NaiveNeighbors;

namespace SymNmf.Tests.Neighbors;

[Trait("Category", Machines.Simd)]
public class PointIndexTests
{
    private const int Count = 10;

    public static TheoryData<bool, bool> Kinds =>
        new() { { false, false }, { false, true }, { true, false }, { true, true } };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Unseen_points_get_nearly_all_their_true_neighbours(bool isCosine, bool isSparse)
    {
        foreach (int size in (int[])[1, 9, 400, 3000])
        {
            Dense all = Points(size + 50, isSparse), seen = all.SubMatrix(0, size, 0, all.ColumnCount);
            double recall = Recall(Build(seen, isCosine, isSparse), seen.ToRowArrays(), all.ToRowArrays()[size..]);
            Assert.InRange(recall, isSparse || size <= 400 ? 1 : 0.97, 1);
        }
    }

    [Fact]
    public void A_query_finds_its_own_among_hundreds_of_groups_that_no_link_joins()
    {
        Dense all = Groups(12_100, 96, 300, 2, spread: 1.5), seen = all.SubMatrix(0, 12_000, 0, 96);
        Assert.InRange(Recall(Build(seen, false, false), seen.ToRowArrays(), all.ToRowArrays()[12_000..]), 0.97, 1);
    }

    [Fact]
    public void Many_copies_of_a_point_are_found_in_order_and_hide_no_other()
    {
        // In many dimensions the middle is near to every query, though seldom the nearest.
        Dense all = Matrices.Uniform(4050, 12, 6, -1);
        for (int copy = 1; copy < 4000; copy += 2)
            all.SetRow(copy, Enumerable.Repeat(copy < 7 ? 0.9 : 0.01, 12).ToArray());
        Dense seen = all.SubMatrix(0, 4000, 0, 12);
        PointIndex index = Build(seen, false, false);
        Assert.InRange(Recall(index, seen.ToRowArrays(), all.ToRowArrays()[4000..]), 0.97, 1);
        Assert.Equal([(0, 1), (0, 3), (0, 5)], Ask(index, all.Row(3).ToArray()).TakeWhile(hit => hit.Distance == 0));
        Assert.Equal(Enumerable.Range(3, Count).Select(half => (0.0, 2 * half + 1)), Ask(index, all.Row(99).ToArray()));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_seen_point_finds_itself_or_its_first_copy(bool isCosine, bool isSparse)
    {
        Dense points = isSparse ? Points(1500, isSparse) : Matrices.Uniform(3000, 150, 3, -1);
        for (int copy = 100; copy < 200; copy++)
            points.SetRow(copy, points.Row(5));
        PointIndex index = Build(points, isCosine, isSparse);
        QueryScratch scratch = index.CreateScratch(1);
        (int[] indices, double[] distances) = (new int[1], new double[1]);
        foreach ((int point, double[] row) in points.ToRowArrays().Index())
        {
            Assert.Equal(1, index.Query<double>(row, scratch, indices, distances));
            Assert.Equal((point is >= 100 and < 200 ? 5 : point, 0.0), (indices[0], distances[0]));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Threads_a_sparse_query_and_a_reloaded_index_change_nothing(bool isCosine, bool isSparse)
    {
        Dense all = Points(2100, isSparse), seen = all.SubMatrix(0, 2000, 0, all.ColumnCount);
        PointIndex index = Build(seen, isCosine, isSparse);
        PointIndexState state = Build(seen, isCosine, isSparse, threads: 5).State;
        Assert.Equal(Copy(index.State.Links), Copy(state.Links));
        PointIndex loaded = PointIndex.Load(state with
        {
            Starts = Copy(state.Starts),
            Links = Copy(state.Links),
            Values = Copy(state.Values),
            Centre = Copy(state.Centre),
            Parents = Copy(state.Parents),
        });
        double[][] queries = all.ToRowArrays()[2000..];
        var expected = queries.Select(query => Ask(index, query)).ToArray();
        Parallel.For(0, queries.Length, query =>
        {
            int[] columns = [.. Enumerable.Range(0, all.ColumnCount).Where(column => queries[query][column] != 0)];
            double[] values = [.. columns.Select(column => queries[query][column])], distances = new double[Count];
            int[] indices = new int[Count];
            int found = loaded.Query<double>(columns, values, loaded.CreateScratch(Count), indices, distances);
            Assert.Equal(expected[query], distances.Zip(indices).Take(found));
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_reused_scratch_allocates_nothing_and_never_goes_stale(bool isSparse)
    {
        Dense points = Points(1100, isSparse);
        PointIndex index = Build(points, false, isSparse);
        QueryScratch scratch = index.CreateScratch(Count);
        double[] query = (points.Row(3) * 1.01).ToArray(), distances = new double[Count];
        int[] indices = new int[Count];
        index.Query<double>(query, scratch, indices, distances);
        WrapAround();
        Assert.Equal(Ask(index, query), distances.Zip(indices));
        Assert.Equal(0, Allocations.OfSteadyRun(WrapAround));

        void WrapAround()
        {
            for (int visit = 0; visit < ushort.MaxValue - 1; visit++)
                scratch.StartVisit();
            for (int repeat = 0; repeat < 3; repeat++)
                index.Query<double>(query, scratch, indices, distances);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Points_that_are_like_nothing_have_no_neighbours(bool isSparse)
    {
        Dense points = Matrices.Uniform(1200, 6, 4);
        points.ClearRows(0, 1);
        PointIndex cosine = Build(points, true, isSparse), euclidean = Build(points, false, isSparse);
        Assert.Empty(Ask(cosine, new double[6]));
        Assert.Empty(Ask(cosine, [-1, 0, 0, 0, 0, -1]));
        Assert.DoesNotContain(Ask(cosine, [1, -1, 1, -1, 1, -1]), neighbor => neighbor.Index < 2);
        Assert.Empty(Ask(euclidean, [1e300, 0, 0, 0, 0, 0]));
        Assert.Equal((0, 0), Ask(euclidean, new double[6])[0]);
        Assert.Empty(Ask(Build(points * 0, true, isSparse), [1, 1, 1, 1, 1, 1]));
    }

    [Fact]
    public void A_bad_query_is_refused_with_its_cause()
    {
        PointIndex index = Build(Matrices.Uniform(20, 3, 5), false, false);
        QueryScratch scratch = index.CreateScratch(2), foreign = PointIndex.Load(index.State).CreateScratch(2);
        Assert.Contains("2 coordinates", Assert.Throws<ArgumentException>(() => Ask(index, [1, 2])).Message);
        Assert.Equal(1, Assert.Throws<MatrixEntryException>(() => Ask(index, [1, double.NaN, 3])).Column);
        Assert.Contains("column 3", Refusal([3], scratch, 2));
        Assert.Contains("2 columns and 1 values", Refusal([0, 1], scratch, 2));
        Assert.Contains("no room for 3", Refusal([0], scratch, 3));
        Assert.Contains("another index", Refusal([0], foreign, 2));

        string Refusal(int[] columns, QueryScratch memory, int count) => Assert.Throws<ArgumentException>(
            () => index.Query<double>(columns, [1], memory, new int[count], new double[count])).Message;
    }

    [Fact]
    public void A_damaged_state_is_refused_with_its_cause()
    {
        PointIndexState state = Build(Points(1100, false), false, false).State;
        (PointIndexState State, string Fault)[] cases =
        [
            (state with { Metric = (PointMetric)9 }, "metric"),
            (state with { Count = 0 }, "0 points"),
            (state with { Count = 1101 }, "offsets"),
            (state with { Depth = 5 }, "values"),
            (state with { IsSparse = true }, "offsets"),
            (state with { Scale = double.NaN }, "scale"),
            (state with { Centre = default }, "centre"),
            (state with { Parents = new int[3] }, "parents"),
            (state with { Starts = Changed(state.Starts, 9, -1) }, "offsets fall"),
            (state with { Starts = Changed(state.Starts, 1100, 1) }, "do not span"),
            (state with { Links = Changed(state.Links, 9, 1100) }, "a link"),
            (state with { Parents = Changed(state.Parents, 1099, -4) }, "a parent"),
            (state with { Parents = Changed(state.Parents, 1099, PointIndexState.Copy) }, "a copy"),
            (state with { Parents = Changed(state.Parents, 9, 9) }, "tree"),
            (state with { Values = Changed(state.Values, 9, float.NaN) }, "coordinate"),
        ];
        Assert.All(cases, damaged => Assert.Contains(
            damaged.Fault, Assert.Throws<InvalidDataException>(() => PointIndex.Load(damaged.State)).Message));

        static T[] Changed<T>(BorrowedMemory<T> values, int place, T value) where T : unmanaged
        {
            T[] copy = Copy(values);
            copy[place] = value;
            return copy;
        }
    }

    private static T[] Copy<T>(BorrowedMemory<T> values) where T : unmanaged =>
        values.AsSpan(0, (int)values.Length).ToArray();

    private static Dense Points(int size, bool isSparse) =>
        isSparse ? Documents(size, 200, 20, 1) : Groups(size, 21, 5, 1);

    private static PointIndex Build(Dense points, bool isCosine, bool isSparse, int threads = 1)
    {
        using var backend = new Backend<double>(new Executor(threads));
        StoredMatrix<double> stored = isSparse ? points.ToCsr<double>() : points.ToRowMajor<double>();
        return PointIndex.Build(backend, stored, isCosine ? PointMetric.Cosine : PointMetric.Euclidean);
    }

    private static (double Distance, int Index)[] Ask(PointIndex index, double[] query)
    {
        (int[] indices, double[] distances) = (new int[Count], new double[Count]);
        int found = index.Query<double>(query, index.CreateScratch(Count), indices, distances);
        return [.. distances.Zip(indices).Take(found)];
    }

    private static double Recall(PointIndex index, double[][] seen, double[][] queries)
    {
        int hits = 0, wanted = 0;
        foreach (double[] query in queries)
        {
            (double Distance, int Index)[] found = Ask(index, query);
            (double Distance, int Index)[] truth = Nearest(seen, query, index.State.Metric, Count);
            Assert.Equal(truth.Length, found.DistinctBy(neighbor => neighbor.Index).Count());
            Assert.Equal(found.OrderBy(neighbor => neighbor.Distance), found);
            foreach ((double distance, int point) in found)
                Assert.Equal(Distance(query, seen[point], index.State.Metric), distance, 1e-5 * (1 + distance));
            hits += found.Count(neighbor => truth.Any(pair => pair.Index == neighbor.Index));
            wanted += truth.Length;
        }

        return (double)hits / wanted;
    }
}
