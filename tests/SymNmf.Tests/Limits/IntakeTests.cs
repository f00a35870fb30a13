namespace SymNmf.Tests.Limits;

/// <summary>The token and the memory limit hold while a call is still reading the caller's collection.</summary>
public sealed class IntakeTests
{
    private const int Items = 1_000_000;

    private static readonly Dictionary<string, Action<IEnumerable<int>, ClusterOptions, CancellationToken>> Calls =
        new()
        {
            ["edges"] = (items, options, token) => Clusterer.ClusterGraph(items.Select(Edge), 2, options, token),
            ["weights"] = (items, options, token) => Clusterer.ClusterGraph(items.Select(Weighted), 2, options, token),
            ["matrix"] = (items, options, token) => Clusterer.ClusterGraph(items.Select(Row), 2, options, token),
            ["rows"] = (items, options, token) => Clusterer.ClusterPoints(items.Select(Row), 2, options, token),
            ["blocks"] = (items, options, token) => Clusterer.ClusterPoints(items.Select(Block), 2, options, token),
            ["texts"] = (items, options, token) => Clusterer.ClusterDocuments(items.Select(Text), 2, options, token),
            ["fit edges"] = (items, options, token) => ClusterModel.FitGraph(items.Select(Edge), 2, options, token),
            ["fit weights"] = (items, options, token) =>
                ClusterModel.FitGraph(items.Select(Weighted), 2, options, token),
            ["fit rows"] = (items, options, token) => ClusterModel.FitPoints(items.Select(Row), 2, options, token),
            ["fit blocks"] = (items, options, token) => ClusterModel.FitPoints(items.Select(Block), 2, options, token),
            ["fit texts"] = (items, options, token) => ClusterModel.FitDocuments(items.Select(Text), 2, options, token),
        };

    private int taken;

    public static TheoryData<string> Routes => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Routes))]
    public void Nothing_is_read_after_the_token_is_cancelled(string route)
    {
        foreach (int last in (int[])[0, 1, 1000])
        {
            using var source = new CancellationTokenSource();
            taken = 0;
            if (last == 0)
                source.Cancel();
            IEnumerable<int> items = Count(() =>
            {
                if (taken == last)
                    source.Cancel();
            });
            Assert.ThrowsAny<OperationCanceledException>(() => Calls[route](items, new(), source.Token));
            Assert.Equal(last, taken);
        }
    }

    [Theory]
    [MemberData(nameof(Routes))]
    public void A_sequence_beyond_the_memory_limit_is_not_read_to_its_end(string route)
    {
        var options = new ClusterOptions { Solver = new() { MemoryLimit = 1_000_000, Threads = 1 } };
        var error = Assert.Throws<InsufficientMemoryException>(() => Calls[route](Count(() => { }), options, default));
        Assert.Equal(ErrorCause.Memory, Errors.CauseOf(error));

        // No item can be kept in fewer than 16 bytes.
        Assert.InRange(taken, 1, 1_000_000 / 16);
    }

    [Fact]
    public void A_rectangular_array_beyond_the_memory_limit_is_not_copied()
    {
        double[,] table = new double[1000, 1000];
        var options = new ClusterOptions { Solver = new() { MemoryLimit = 1_000_000 } };
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Throws<InsufficientMemoryException>(() => Clusterer.ClusterPoints(table, 2, options));
        Assert.Throws<InsufficientMemoryException>(() => Clusterer.ClusterGraph(table, 2, options));
        Assert.Throws<InsufficientMemoryException>(() => ClusterModel.FitPoints(table, 2, options));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }

    private static (int, int) Edge(int item) => (item, item / 2);

    private static (int, int, float) Weighted(int item) => (item, item / 2, 2);

    private static double[] Row(int item) => [item, 1, 2];

    private static ReadOnlyMemory<double> Block(int item) => Row(item);

    private static string Text(int item) => $"word{item} and more";

    private IEnumerable<int> Count(Action onEach)
    {
        while (taken < Items)
        {
            taken++;
            onEach();
            yield return taken;
        }
    }
}
