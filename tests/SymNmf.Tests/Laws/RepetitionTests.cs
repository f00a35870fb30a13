using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>Repetition costs nothing extra. The cost is counted in polls and bytes, which no machine changes.</summary>
public sealed class RepetitionTests
{
    private static readonly string[] Templates =
    [
        "connection refused remote host retrying",
        "payment accepted invoice customer ledger",
        "disk quota exceeded volume cleanup",
        "password changed account owner notified",
        "parcel shipped warehouse courier tracking",
    ];

    [Theory, InlineData(Route.Documents), InlineData(Route.Points)]
    public void Eight_times_the_repeats_take_at_most_eight_times_the_work(Route route) =>
        Gen.Select(Gen.Int[3, 5], Gen.Int[1500, 2500], Gen.Int).Each(2, (kinds, items, seed) =>
        {
            long Work(int count)
            {
                (Input input, int[] truth) = Repeated(route, kinds, count, new(seed));
                int[] labels = [];
                long polls = Polls.In(
                    token => labels = input.Cluster(kinds, new() { Solver = new() { Threads = 1 } }, token).Labels);
                Verdict.Recovered(labels, truth, share: 1);
                return polls;
            }

            long few = Work(items);
            Assert.InRange(Work(8 * items), 1, 8 * few);
        });

    [Theory, InlineData(Route.Documents, 720), InlineData(Route.Points, 360)]
    public void Repeats_need_less_memory_than_a_graph_of_their_own_would(Route route, int bytesForEach) =>
        Gen.Select(Gen.Int[3, 5], Gen.Int[12_500, 25_000], Gen.Int).Each(2, (kinds, items, seed) =>
        {
            // At 12 bytes an entry, a document's 30 neighbours in both directions are 720, and a point's 15 are 360.
            (Input input, int[] truth) = Repeated(route, kinds, items, new(seed));
            var options = new ClusterOptions { Solver = new() { MemoryLimit = (long)bytesForEach * items } };
            Verdict.Recovered(input.Labels(kinds, options), truth, share: 1);
        });

    /// <summary>Lines from a few templates, each with an id of its own, or a few points over and over.</summary>
    private static (Input Input, int[] Truth) Repeated(Route route, int kinds, int items, Random random)
    {
        int[] truth = Synthetic.Truth(Enumerable.Repeat(items / kinds, kinds), random);
        if (route == Route.Points)
        {
            List<double[]> points = Synthetic.Points(Cases.Cyclic(kinds, kinds), 3, random);
            return (Input.OfPoints([.. truth.Select(kind => points[kind])]), truth);
        }

        IEnumerable<string> lines = truth.Select((kind, line) => $"{Templates[kind]} id{line}");
        return (new(route, null, TermCounts.FromTexts(lines).Counts), truth);
    }
}
