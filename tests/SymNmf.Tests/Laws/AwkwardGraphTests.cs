using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>Graphs far from equal, evenly linked groups, whose right answer is still plain.</summary>
public sealed class AwkwardGraphTests
{
    [Fact]
    public void Groups_of_very_unequal_size_and_density_are_found() =>
        Gen.Select(Gen.Int[2, 7], Gen.Int).Each(12, drawn =>
        {
            (int groups, Random random) = (drawn.Item1, new(drawn.Item2));
            int[] sizes = [.. Enumerable.Range(0, groups).Select(_ => (int)random.Magnitude(30, 1500))];
            int[] truth = Synthetic.Truth(sizes, random);
            List<Edge> edges = Synthetic.Edges(truth, 0, 0.3, random);
            foreach (int[] members in Synthetic.Members(truth))
            {
                int links = (int)random.Magnitude(5, 30);
                edges.AddRange(members.SelectMany(
                    vertex => random.GetItems(members, links).Select(other => new Edge(vertex, other))));
            }

            Verdict.Recovered(Cluster(Synthetic.Matrix(truth.Length, edges), groups), truth);
        });

    [Theory, InlineData(false), InlineData(true)]
    public void Each_clique_of_a_chain_or_ring_is_a_cluster(bool isRing) =>
        Gen.Select(Gen.Int[3, 120], Gen.Int[4, 10], Gen.Int).Each(15, (cliques, size, seed) =>
        {
            (CsrMatrix<double> graph, int[] truth) = Necklace(cliques, size, isRing, new(seed));
            Verdict.Recovered(Cluster(graph, cliques), truth, share: 1);
        });

    [Theory, InlineData(false), InlineData(true)]
    public void Too_few_clusters_cut_a_chain_or_ring_of_cliques_into_arcs(bool isRing) =>
        Gen.Select(Gen.Int[6, 60], Gen.Int[4, 10], Gen.Int).Each(15, (cliques, size, seed) =>
        {
            var random = new Random(seed);
            (CsrMatrix<double> graph, int[] truth) = Necklace(cliques, size, isRing, random);
            int clusters = random.Next(2, cliques / 2);
            int[] labels = Cluster(graph, clusters), arcs = [.. truth.Select(clique => clique * clusters / cliques)];

            Assert.Equal(clusters, labels.Distinct().Count());
            Assert.Equal(Naive.Cut(graph, arcs), Naive.Cut(graph, labels));

            // Two arcs of which one is three times the other lose an eighth against equal ones.
            Assert.InRange(Naive.Modularity(graph, labels), Naive.Modularity(graph, arcs) - 0.125, 1);
        });

    [Fact]
    public void Any_number_of_clusters_from_one_to_all_respects_the_cliques() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[4, 6], Gen.Bool, Gen.Int).Each(6, (cliques, size, isRing, seed) =>
        {
            (CsrMatrix<double> graph, int[] truth) = Necklace(cliques, size, isRing, new(seed));
            for (int clusters = 1; clusters <= truth.Length; clusters++)
            {
                int[] labels = Cluster(graph, clusters);
                int used = labels.Max() + 1;
                Assert.Equal(Enumerable.Range(0, used), labels.Distinct().Order());
                Assert.InRange(used, Math.Min(clusters, cliques), clusters);
                if (clusters <= cliques)
                    Verdict.NoneSplit(labels, truth, share: 1);
                if (clusters >= cliques)
                    Verdict.NoneMerged(labels, truth, share: 1);
            }
        });

    [Fact]
    public void Weights_over_many_orders_of_magnitude_leave_the_modularity_of_the_planted_groups() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[1, 12], Gen.Int).Each(8, (groups, orders, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 150, random);
            CsrMatrix<double> graph = Synthetic.Matrix(truth.Length, Synthetic.Edges(truth, 30, 2, random)
                .Select(edge => edge with { Weight = random.Magnitude(1, Math.Pow(10, orders)) }));
            Assert.InRange(Naive.Modularity(graph, Cluster(graph, groups)), Naive.Modularity(graph, truth) - 0.02, 1);
        });

    [Theory, InlineData(1), InlineData(3), InlineData(9)]
    public void Groups_whose_weights_differ_by_orders_of_magnitude_are_found(int orders) =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[30, 150], Gen.Int).Each(8, (groups, size, seed) =>
        {
            // An edge between groups weighs as those of the lighter do, so no vertex is in doubt.
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            double[] units = [.. Enumerable.Range(0, groups).Select(_ => random.Magnitude(1, Math.Pow(10, orders)))];
            IEnumerable<Edge> edges = Synthetic.Edges(truth, 8, 0.5, random)
                .Select(edge => edge with { Weight = Math.Min(units[truth[edge.From]], units[truth[edge.To]]) });
            Verdict.Recovered(Cluster(Synthetic.Matrix(truth.Length, edges), groups), truth);
        });

    [Theory, InlineData(0), InlineData(2)]
    public void Stars_in_a_chain_keep_their_leaves(int spare) =>
        Gen.Select(Gen.Int[2, 12], Gen.Int[10, 300], Gen.Int).Each(12, (stars, most, seed) =>
        {
            var random = new Random(seed);
            int[] sizes = [.. Enumerable.Range(0, stars).Select(_ => (int)random.Magnitude(10, most))];
            int[] truth = Synthetic.Truth(sizes, random);
            int[] hubs = [.. Synthetic.Members(truth).Select(members => members[0])];
            IEnumerable<Edge> edges = truth.Select((star, vertex) => new Edge(vertex, hubs[star]))
                .Concat(hubs.Zip(hubs[1..], (from, to) => new Edge(from, to)));
            int[] labels = Cluster(Synthetic.Matrix(truth.Length, edges), stars + spare);
            Verdict.NoneMerged(labels, truth, share: 1);
        });

    [Fact]
    public void Both_sides_of_a_bipartite_group_share_a_cluster() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[40, 300], Gen.Int[2, 8], Gen.Int).Each(10, (groups, size, ratio, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            IEnumerable<Edge> edges = Synthetic.Edges(truth, 40, 2, random)
                .Where(edge => edge.From % ratio == 0 ^ edge.To % ratio == 0);
            Verdict.Recovered(Cluster(Synthetic.Matrix(truth.Length, edges), groups), truth);
        });

    [Fact]
    public void Groups_within_families_give_either_level() =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[2, 4], Gen.Int).Each(10, (families, children, seed) =>
        {
            var random = new Random(seed);
            int[] fine = Synthetic.Truth(families * children, 50, random);
            int[] coarse = [.. fine.Select(group => group % families)];
            CsrMatrix<double> graph = Synthetic.Matrix(
                fine.Length, [.. Synthetic.Edges(fine, 8, 0, random), .. Synthetic.Edges(coarse, 3, 0.3, random)]);

            Verdict.Recovered(Cluster(graph, families), coarse);
            Verdict.Recovered(Cluster(graph, families * children), fine);
        });

    private static int[] Cluster(CsrMatrix<double> graph, int clusters) =>
        Clusterer.ClusterGraph(graph.AsSymmetric(), clusters).Labels;

    /// <summary>Cliques of between the size and twice that, each joined to the next by one edge.</summary>
    private static (CsrMatrix<double> Graph, int[] Truth) Necklace(int cliques, int size, bool isRing, Random random)
    {
        int[] truth = [.. Synthetic.Truth(cliques, size, random).Order()];
        int[][] members = Synthetic.Members(truth);
        IEnumerable<Edge> links = Enumerable.Range(0, isRing ? cliques : cliques - 1)
            .Select(clique => new Edge(members[clique][^1], members[(clique + 1) % cliques][0]));
        IEnumerable<Edge> inside = members.SelectMany(clique => Synthetic.Clique(clique[0], clique.Length));
        return (Synthetic.Matrix(truth.Length, inside.Concat(links)), truth);
    }
}
