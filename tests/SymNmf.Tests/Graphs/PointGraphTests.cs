using CsCheck;
using SymNmf.Graphs;
using SymNmf.IO;
using SymNmf.Neighbors;

namespace SymNmf.Tests.Graphs;

[Trait("Category", Machines.Simd)]
public class PointGraphTests
{
    public static TheoryData<PointGraphKind> Kinds => [.. Enum.GetValues<PointGraphKind>()];

    [Fact]
    public void The_default_graph_matches_the_reference()
    {
        StoredMatrix<double> points = MatrixFile.Read(Path.Join(AppContext.BaseDirectory, "golden", "points.csv")).Matrix;
        Expect.Close(Matrices.Golden("points-knn"), SimilarityGraph.FromPoints(points).ToMatrix().ToDense(), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Any_shape_matches_the_definition(PointGraphKind kind) =>
        Gen.Select(Gen.Int[1, 110], Gen.Int[2, 40], Gen.Int[1, 12], Gen.Int[1, 9], Gen.Int[0, 1000]).Each(8, shape =>
        {
            (int size, int depth, int neighbors, int scale, int seed) = shape;
            Check(Matrices.Uniform(size, depth, seed, -1), new() { Kind = kind, Neighbors = neighbors, ScaleNeighbor = scale });
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Tiny_sets_run(PointGraphKind kind)
    {
        foreach (int size in (int[])[1, 2, 3, 7, 8])
            Check(Matrices.Uniform(size, 3, size), new() { Kind = kind });
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Mostly_empty_rows_match_the_definition(PointGraphKind kind)
    {
        Dense points = Matrices.Uniform(90, 60, 1).Map(value => value > 0.9 ? 10 * (value - 0.875) : 0).Map(value => (double)(float)value);
        points.ClearRows(0, 50);
        Check(points, new() { Kind = kind });
    }

    [Fact]
    public void Ties_go_to_the_lower_index() => Check(Dense.Build.Dense(200, 2, (point, axis) => axis == 0 ? point * 7 % 200 / 10 : point * 7 % 10), new() { Neighbors = 6 });

    [Theory]
    [InlineData(10)]
    [InlineData(70)]
    [InlineData(120)]
    public void Identical_points_are_joined_to_each_other_and_not_to_themselves(int copies)
    {
        Dense points = Matrices.Uniform(120, 5, 2);
        for (int copy = 1; copy < copies; copy++)
            points.SetRow(copy * 7 % 120, points.Row(0));
        Check(points, new());
        StoredMatrix<double> graph = SimilarityGraph.FromPoints(points.ToRowMajor<double>()).ToMatrix();
        Assert.Equal((0, 1), (graph[7, 7], graph[0, 7]));
    }

    [Theory]
    [InlineData(1e9, 1e9)]
    [InlineData(-1e9, 1e9)]
    [InlineData(0, 1e3)]
    public void Groups_far_from_the_origin_or_each_other_lose_nothing_to_cancellation(double first, double second) =>
        Check<double>(Matrices.Uniform(150, 9, 3).MapIndexed((point, _, value) => value + (point % 2 == 0 ? first : second)), new(), 1e-12);

    [Fact]
    public void Nearly_parallel_points_are_ranked_by_their_true_cosines() =>
        Check<double>(Matrices.Uniform(150, 9, 3) + 300, new() { Kind = PointGraphKind.Cosine }, 1e-12);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_scale_of_the_points_does_not_matter(PointGraphKind kind)
    {
        Dense points = Matrices.Uniform(60, 4, 4, -1), expected = NaiveGraphs.FromPoints(points, new() { Kind = kind });
        foreach (double scale in (double[])[1e-250, 1e-12, 1e250])
            Expect.Close(expected, SimilarityGraph.FromPoints((points * scale).ToRowMajor<double>(), new() { Kind = kind }).ToMatrix().ToDense(), 1e-12);
    }

    [Fact]
    public void A_pattern_stands_for_ones()
    {
        Dense points = NaiveGraphs.Corpus(70, 50, 5).Map(count => Math.Min(count, 1));
        Expect.Close(NaiveGraphs.FromPoints(points, new()), SimilarityGraph.FromPoints(points.ToCsr<double>(pattern: true)).ToMatrix().ToDense(), 1e-12);
    }

    [Fact]
    public void Every_vector_width_finds_the_same_neighbours()
    {
        Dense points = Matrices.Uniform(300, 21, 6), expected = NaiveGraphs.FromPoints(points, new());
        foreach (var backend in Machines.EachWidth<double>())
        {
            var run = new SearchRun(new(backend.Executor, default));
            SymmetricOperator<double> graph = PointGraph<double>.Build(run, points.ToRowMajor<double>(), new());
            Expect.Close(expected, graph.ToMatrix().ToDense(), 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_bits_do_not_depend_on_the_threads(PointGraphKind kind)
    {
        Dense points = Matrices.Uniform(900, 6, 7, -1).Map(value => Math.Round(3 * value));
        foreach (StoredMatrix<double> stored in (StoredMatrix<double>[])[points.ToRowMajor<double>(), points.ToCsr<double>()])
        {
            Dense Build(int threads) => SimilarityGraph.FromPoints(stored, new() { Kind = kind, Threads = threads }).ToMatrix().ToDense();
            Assert.True(Build(1).Equals(Build(5)));
        }
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        RowMajorMatrix<double> good = Matrices.Uniform(3, 2, 0).ToRowMajor<double>(), bad = new(new[] { 1, 2, 3, double.NaN, 5, 6 }, 3, 2);
        MatrixEntryException fault = Assert.Throws<MatrixEntryException>(() => SimilarityGraph.FromPoints(bad));
        Assert.Equal((EntryFault.NotFinite, 1, 1), (fault.Fault, fault.Row, fault.Column));
        Assert.Contains("0 x 2", Assert.Throws<ArgumentException>(() => SimilarityGraph.FromPoints(new RowMajorMatrix<double>(default, 0, 2))).Message);
        Assert.Contains("Neighbors is 0", Assert.Throws<ArgumentException>(() => SimilarityGraph.FromPoints(good, new() { Neighbors = 0 })).Message);
        Assert.Throws<OperationCanceledException>(() => SimilarityGraph.FromPoints(good, null, new CancellationToken(true)));
        var many = new RowMajorMatrix<double>(new double[5_000_000], 5_000_000, 1);
        Assert.Contains("neighbour graph", Assert.Throws<InsufficientMemoryException>(() => SimilarityGraph.FromPoints(many, new() { Kind = PointGraphKind.FullKernel })).Message);
    }

    [Fact]
    public void Cancelling_a_long_search_throws_rather_than_giving_part_of_a_graph()
    {
        RowMajorMatrix<float> points = Matrices.Uniform(200_000, 14, 8).ToRowMajor<float>();
        using var source = new CancellationTokenSource(100);
        Assert.Throws<OperationCanceledException>(() => SimilarityGraph.FromPoints(points, new() { Threads = 1 }, source.Token));
    }

    private static void Check(Dense points, PointGraphOptions options)
    {
        Check<double>(points, options, 1e-12);
        Check<float>(points, options, 1e-6);
    }

    private static void Check<T>(Dense points, PointGraphOptions options, double tolerance) where T : unmanaged, IFloatingPointIeee754<T>
    {
        Dense expected = NaiveGraphs.FromPoints(points, options);
        foreach (StoredMatrix<T> stored in (StoredMatrix<T>[])[points.ToRowMajor<T>(), points.ToCsr<T>(), points.ToCsr<T>(wide: true, reversed: true)])
        {
            Dense actual = SimilarityGraph.FromPoints(stored, options).ToMatrix().ToDense();
            Expect.Close(expected, actual, tolerance, stored.GetType().ToString());
            Assert.True(actual.IsSymmetric());
        }
    }
}
