using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>Cancellation, the time limit and the memory limit cover the whole call.</summary>
public sealed class WholeCallLimitTests
{
    // Enough for each piece of work that is under way, and each step that is then skipped, to look once.
    private const int FewPolls = 60;

    // It has passed by the time that anything looks, so no test depends on the speed of the machine.
    private static readonly ClusterOptions NoTime =
        new() { Solver = new() { TimeLimit = TimeSpan.FromTicks(1), Threads = 1 } };

    private static readonly ClusterOptions OneThread = new() { Solver = new() { Threads = 1 } };

    private static readonly FeatureOptions Joint = new() { Method = FeatureMethod.Joint };

    private static readonly Dictionary<string, Action<IEnumerable<int>, CancellationToken>> Readers = new()
    {
        ["pairs"] = (items, token) => Clusterer.ClusterGraph(items.Select(Pair), 2, null, token),
        ["triples"] = (items, token) => Clusterer.ClusterGraph(items.Select(Triple), 2, null, token),
        ["points"] = (items, token) => Clusterer.ClusterPoints(items.Select(Point), 2, null, token),
        ["texts"] = (items, token) => Clusterer.ClusterDocuments(items.Select(Text), 2, null, token),
        ["model of pairs"] = (items, token) => ClusterModel.FitGraph(items.Select(Pair), 2, null, token),
        ["model of triples"] = (items, token) => ClusterModel.FitGraph(items.Select(Triple), 2, null, token),
        ["model of points"] = (items, token) => ClusterModel.FitPoints(items.Select(Point), 2, null, token),
        ["model of texts"] = (items, token) => ClusterModel.FitDocuments(items.Select(Text), 2, null, token),
    };

    public static TheoryData<string> ReaderNames => [.. Readers.Keys];

    [Theory, MemberData(nameof(ReaderNames))]
    public void A_million_items_are_not_read_to_the_end_after_cancellation(string reader)
    {
        AssertReadingStops(0);
        Gen.Int[1, 50_000].Each(2, AssertReadingStops);

        void AssertReadingStops(int cancelAt)
        {
            using var source = new CancellationTokenSource();
            int read = 0;
            int Read(int item)
            {
                if (++read == cancelAt)
                    source.Cancel();
                return item;
            }

            if (cancelAt == 0)
                source.Cancel();
            Exception? error =
                Record.Exception(() => Readers[reader](Enumerable.Range(0, 1_000_000).Select(Read), source.Token));

            // A reader may look at the token once in a batch, but a batch is a small part of such an input.
            Assert.InRange(read - cancelAt, 0, 100_000);
            Assert.IsType<OperationCanceledException>(error, exactMatch: false);
        }
    }

    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void Little_work_follows_cancellation_at_any_poll(Route route) =>
        AssertCancellationIsPrompt(route, (input, token) => input.Cluster(3, OneThread, token));

    [Fact]
    public void Little_work_follows_cancellation_of_the_joint_method() =>
        AssertCancellationIsPrompt(Route.Features, (input, token) =>
            Clusterer.ClusterGraphWithFeatures(input.Graph!, input.Rows!, 3, OneThread, Joint, token));

    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void A_time_limit_that_ends_before_there_is_a_graph_gives_no_factor(Route route) =>
        AssertTimeLimitIsPrompt(route, input => input.Cluster(3, NoTime));

    [Fact]
    public void The_time_limit_covers_the_start_of_the_joint_method() =>
        AssertTimeLimitIsPrompt(
            Route.Features, input => Clusterer.ClusterGraphWithFeatures(input.Graph!, input.Rows!, 3, NoTime, Joint));

    [Theory, MemberData(nameof(Routes.WithModel), MemberType = typeof(Routes))]
    public void A_fit_that_runs_out_of_time_names_the_time_limit(Route route) =>
        Gen.Int.Each(2, seed => Assert.Matches(
            "(?i)time ?limit", Assert.Throws<ArgumentException>(() => Draw(route, seed).Fit(3, NoTime)).Message));

    [Fact]
    public void Writing_out_the_graph_of_many_copies_keeps_to_the_memory_limit() =>
        Gen.Select(Gen.Int[30, 60], Gen.Int[30, 50], Gen.Int).Each(3, (distinct, copies, seed) =>
        {
            List<double[]> points = Synthetic.Points(Cases.Cyclic(distinct, 2), 2, new(seed));
            SymmetricOperator<double> weights = Input
                .OfPoints([.. points.SelectMany(point => Enumerable.Repeat(point, copies))]).Cluster(2).Graph.Weights;
            long needed = sizeof(double) * weights.ToMatrix().CountNonzeros();

            Assert.Throws<InsufficientMemoryException>(() => weights.ToMatrix(new() { MemoryLimit = needed / 2 }));
        });

    private static void AssertCancellationIsPrompt(
        Route route, Func<Input, CancellationToken, ClusterResult<double>> cluster) =>
        Gen.Select(Gen.Double[0, 0.9], Gen.Int).Each(4, drawn =>
        {
            (double share, int seed) = drawn;
            long total = Polls.In(token => cluster(Draw(route, seed), token));
            Input input = Draw(route, seed);
            using var polls = new Polls(1 + (long)(share * total));
            Exception? error = Record.Exception(
                () => Assert.Equal(StopReason.Cancelled, cluster(input, polls.Token).Summary.StopReason));

            Assert.True(error is null or OperationCanceledException, error?.ToString());
            Assert.InRange(polls.Late, 0, FewPolls);
        });

    private static void AssertTimeLimitIsPrompt(Route route, Func<Input, ClusterResult<double>> cluster) =>
        Gen.Int.Each(3, seed =>
        {
            Input input = Draw(route, seed);
            using var polls = new Polls();
            ClusterResult<double> result = cluster(input);

            Assert.InRange(polls.Count, 0, FewPolls);
            Assert.Equal((StopReason.TimeLimit, false), (result.Summary.StopReason, result.Summary.HasFactor));
            Assert.All(result.Labels, label => Assert.Equal(-1, label));
        });

    private static Input Draw(Route route, int seed)
    {
        var random = new Random(seed);
        return Input.Clear(route, Synthetic.Truth(3, random.Next(100, 250), random), random);
    }

    private static (int, int) Pair(int item) => (item % 1000, item % 997);

    private static (int, int, double) Triple(int item) => (item % 1000, item % 997, 1);

    private static double[] Point(int item) => [item % 1000, item % 997];

    private static string Text(int item) => item % 2 == 0 ? "wheat harvest" : "league match";
}
