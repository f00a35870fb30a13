using CsCheck;
using SymNmf.Backends;
using SymNmf.Operators;
using SymNmf.Partitions;

namespace SymNmf.Tests.Partitions;

public sealed unsafe class HubTests
{
    [Fact]
    public void The_graph_of_hubs_is_that_among_the_nodes_with_most_links() =>
        Gen.Select(Gen.Int[200, 400], Gen.Int, Gen.Bool).Each(8, (size, seed, isWeighted) =>
        {
            Dense weights = Matrices.Symmetric(size, seed, 0.8);
            if (!isWeighted)
                weights.MapInplace(weight => weight > 0 ? 1 : 0);
            CsrMatrix<double> matrix = (CsrMatrix<double>)weights.ToOperator(sparse: true).ToMatrix();
            if (!isWeighted)
                matrix = new(size, size, matrix.RowStarts, matrix.ColumnIndices);
            int[] lengths = [.. Enumerable.Range(0, size).Select(row => matrix.RowColumns(row).Length)];
            int firstLeftOut = lengths.OrderDescending().ElementAt(size / 8);
            int[] chosen = [.. Enumerable.Range(0, size).Where(row => lengths[row] > firstLeftOut)];
            With(matrix, 2, (executor, links) =>
            {
                Assert.True(Hubs.TryFind(executor, links, out Hubs hubs));
                LinkGraph graph = hubs.Graph;
                Dense found = Dense.Build.Dense(graph.Count, graph.Count);
                Dense expected = Dense.Build.Dense(chosen.Length, chosen.Length, (row, column) =>
                    row == column ? 0 : weights[chosen[row], chosen[column]]);
                for (int hub = 0; hub < graph.Count; hub++)
                {
                    for (long link = graph.Starts[hub]; link < graph.Ends[hub]; link++)
                        found[hub, graph.Neighbors[link]] = graph.Neighbors[link] == hub ? 0 : graph.Weight(link);
                    Assert.Equal(expected.Row(hub).Sum(), graph.Unit * graph.Volumes[hub], 1e-4);
                }

                Expect.Close(expected, graph.Unit * found, 1e-6);
            });
        });

    [Fact]
    public void Light_labels_never_win() => Gen.Select(Gen.Int[0, 60], Gen.Int).Each(200, drawn =>
    {
        (int links, int seed) = drawn;
        var random = new Random(seed);
        using var arena = new Arena();
        double* costs = arena.Allocate<double>(21) + 1;
        for (int label = -1; label < 20; label++)
            costs[label] = random.Next(4);
        int[] labels = [.. Enumerable.Range(0, links).Select(_ => random.Next(-1, random.Next(1, 21)))];
        (double rate, double least) = (random.Next(3) / 2.0, random.Next(-2, 4));
        var sums = labels.CountBy(label => label).Select(sum => (Label: sum.Key, Weight: 1.0 * sum.Value));
        double Gain((int Label, double Weight) sum) => sum.Weight - rate * costs[sum.Label];
        (int, double) expected = sums.Where(sum => Gain(sum) > least).DefaultIfEmpty((-1, 0)).MaxBy(Gain);

        // The second round shows that the first left the table clean.
        var tally = new Tally(arena.Allocate<byte>(Tally.Bytes(links)), links);
        for (int round = 0; round < 2; round++)
        {
            tally.Begin(links);
            foreach (int label in labels)
                tally.Add(label, 1);
            Assert.Equal(expected, (tally.TakeHeavy(costs, rate, least, out double weight), weight));
        }
    });

    [Fact]
    public void Large_communities_grow_from_their_hubs_alike_on_any_threads()
    {
        const int Groups = 3, Size = 60_000;
        CsrMatrix<double> graph = HeavyTailed(Size, Groups);
        int[] seeded = Search(graph, Groups, fewestForHubs: Size, threads: 2);
        Assert.Equal(seeded, Search(graph, Groups, fewestForHubs: Size, threads: 1));
        Assert.NotEqual(seeded, Search(graph, Groups, fewestForHubs: Size + 1, threads: 2));
        Assert.InRange(Cases.Score(seeded, Cases.Cyclic(Size, Groups)), 0.97, 1);
    }

    [Fact]
    public void Hubs_change_nothing_where_communities_are_small()
    {
        CsrMatrix<double> graph = HeavyTailed(40_000, 50);
        With(graph, 2, (executor, links) => Assert.True(Hubs.TryFind(executor, links, out _)));
        Assert.Equal(Search(graph, 2, int.MaxValue, threads: 2), Search(graph, 2, fewestForHubs: 40_000, threads: 2));
    }

    /// <summary>Vertex v is in group v mod groups, and its degree goes as 1/√v.</summary>
    private static CsrMatrix<double> HeavyTailed(int size, int groups)
    {
        var random = new Random(1);
        int Member(int group) => (int)(Math.Pow(random.NextDouble(), 2) * (size / groups)) * groups + group;
        return Cases.Graph(size, Enumerable.Range(0, 10 * size).Select(edge =>
            (Member(edge % groups), Member(random.NextDouble() < 0.3 ? random.Next(groups) : edge % groups))));
    }

    private static int[] Search(CsrMatrix<double> graph, int wanted, int fewestForHubs, int threads)
    {
        int[] labels = new int[graph.Rows];
        With(graph, threads, (executor, links) =>
        {
            var search = new CommunitySearch(executor, new(wanted, new()), new(1)) { FewestForHubs = fewestForHubs };
            fixed (int* first = labels)
                search.Ascend(links, new(first, labels.Length));
        });
        return labels;
    }

    private static void With(CsrMatrix<double> matrix, int threads, Action<Executor, LinkGraph> action)
    {
        using var backend = Backend<double>.Create(new ComputeOptions { Threads = threads });
        var graph = new SparseOperator<double>(matrix);
        PinnedGraph<double>.Use(backend.Executor, graph, (_, links) => action(backend.Executor, links));
    }
}
