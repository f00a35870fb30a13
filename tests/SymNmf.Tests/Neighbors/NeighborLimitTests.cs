using CsCheck;
using SymNmf.Graphs;
using SymNmf.Neighbors;

namespace SymNmf.Tests.Neighbors;

/// <summary>Progress, cancellation, memory limits and threads, over every way to build a graph from points.</summary>
public class NeighborLimitTests
{
    public static TheoryData<string> Builders =>
        ["all pairs", "tree", "inverted index", "dense descent", "sparse descent", "full kernel"];

    [Theory]
    [MemberData(nameof(Builders))]
    public void Progress_rises_to_one_on_the_calling_thread(string builder)
    {
        (StoredMatrix<float> points, PointGraphOptions options) = Case(builder);
        List<(double Share, int Thread)> reports = [];
        void Record(double share) => reports.Add((share, Environment.CurrentManagedThreadId));
        SimilarityGraph.FromPoints(points, options with { Threads = 3, Progress = Record });
        Assert.All(reports, report => Assert.Equal(Environment.CurrentManagedThreadId, report.Thread));
        Assert.All(reports.Zip(reports.Skip(1)), pair => Assert.True(pair.First.Share < pair.Second.Share));
        Assert.Equal(1, reports[^1].Share);
    }

    [Theory]
    [MemberData(nameof(Builders))]
    public void Cancelling_at_any_point_throws_before_the_work_moves_on(string builder)
    {
        (StoredMatrix<float> points, PointGraphOptions options) = Case(builder);
        Gen.Select(Gen.Double[0, 0.7], Gen.Int[1, 4]).Each(8, choice =>
        {
            (double when, int threads) = choice;
            using var source = new CancellationTokenSource();
            (double cancelledAt, int later) = (1, 0);
            void Watch(double share)
            {
                later += source.IsCancellationRequested ? 1 : 0;
                if (share < when)
                    return;
                cancelledAt = share;
                source.Cancel();
            }

            PointGraphOptions watched = options with { Threads = threads, Progress = Watch };
            Assert.Throws<OperationCanceledException>(() => SimilarityGraph.FromPoints(points, watched, source.Token));
            Assert.Equal(0, later);
            Assert.True(threads > 1 || cancelledAt < 1);
        });
    }

    [Theory]
    [MemberData(nameof(Builders))]
    public void Any_limit_gives_the_same_graph_or_refuses_at_every_thread_count(string builder)
    {
        (StoredMatrix<float> points, PointGraphOptions options) = Case(builder);
        using var executor = new Executor(1);
        var run = new SearchRun(new(executor, default));
        float[] expected = Bits(PointGraph<float>.Build(run, points, options));
        long enough = executor.Arena.PeakBytes + executor.Arena.HeldBytes + points.StoredBytes + 4096;
        long tooLittle = executor.Arena.PeakBytes + points.StoredBytes - 1;
        Assert.Null(Try(tooLittle, 2));
        Assert.Equal(expected, Try(enough, 64));
        Gen.Select(Gen.Long[tooLittle, enough], Gen.Int[2, 16]).Each(3, choice =>
        {
            float[]? alone = Try(choice.Item1, 1);
            Assert.Equal(alone, Try(choice.Item1, choice.Item2));
            Assert.True(alone is null || alone.SequenceEqual(expected));
        });

        float[]? Try(long limit, int threads)
        {
            try
            {
                PointGraphOptions limited = options with { MemoryLimit = limit, Threads = threads };
                return Bits(SimilarityGraph.FromPoints(points, limited));
            }
            catch (InsufficientMemoryException)
            {
                return null;
            }
        }
    }

    [Theory]
    [MemberData(nameof(Builders))]
    public void The_limit_counts_what_the_collector_gives_too(string builder)
    {
        (StoredMatrix<float> points, PointGraphOptions options) = Case(builder);
        using var executor = new Executor(1);
        PointGraph<float>.Build(new(new(executor, default)), points, options);
        long held = executor.Arena.HeldBytes, before = GC.GetAllocatedBytesForCurrentThread();
        PointGraph<float>.Build(new(new(executor, default)), points, options);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, held, held + 50_000);
    }

    [Fact]
    public void A_refusal_names_its_cause()
    {
        RowMajorMatrix<float> points = Matrices.Uniform(2000, 3, 0).ToRowMajor<float>();
        ErrorCause Cause(PointGraphOptions options) => Errors.CauseOf(Assert.Throws<InsufficientMemoryException>(
            () => SimilarityGraph.FromPoints(points, options with { MemoryLimit = 1_000_000 })));
        Assert.Equal(ErrorCause.NeighborMemory, Cause(new() { Neighbors = 100 }));
        Assert.Equal(ErrorCause.FullKernelMemory, Cause(new() { Kind = PointGraphKind.FullKernel }));
    }

    private static (StoredMatrix<float> Points, PointGraphOptions Options) Case(string builder)
    {
        var options = new PointGraphOptions
        {
            Search = builder.EndsWith("descent", StringComparison.Ordinal) ? NeighborSearch.Approximate : default,
            Kind = builder == "full kernel" ? PointGraphKind.FullKernel : default,
        };
        PointGraphOptions cosine = options with { Kind = PointGraphKind.Cosine };
        if (builder is "inverted index" or "sparse descent")
            return (NaiveNeighbors.Documents(1500, 200, 12, 1).ToCsr<float>(), cosine);
        return (NaiveNeighbors.Groups(1500, builder == "tree" ? 2 : 20, 3, 1).ToRowMajor<float>(), options);
    }

    private static float[] Bits(SymmetricOperator<float> graph) => graph.ToMatrix() switch
    {
        CsrMatrix<float> sparse =>
        [
            .. sparse.Values.AsSpan(0, (int)sparse.Values.Length),
            .. sparse.ColumnIndices.AsSpan(0, (int)sparse.Values.Length),
        ],
        var dense => [(float)dense.Sum(), dense[3, 900]],
    };
}
