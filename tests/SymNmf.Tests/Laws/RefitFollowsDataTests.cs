using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>A refit of unchanged data changes nothing. A refit of changed data follows it.</summary>
public sealed class RefitFollowsDataTests
{
    [Theory, InlineData(Route.SparseGraph), InlineData(Route.DenseArray)]
    public void A_refit_gives_no_cluster_to_cliques_that_hang_on_an_edge(Route route) =>
        Gen.Int.Each(3, seed => AssertRefitChangesNothing(OneAnswerTests.Whiskered(route, seed).Input, 4));

    [Theory, MemberData(nameof(Routes.WithModel), MemberType = typeof(Routes))]
    public void A_refit_of_the_same_clear_groups_changes_no_label(Route route) =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[30, 100], Gen.Int).Each(4, (groups, size, seed) =>
        {
            var random = new Random(seed);
            AssertRefitChangesNothing(Input.Clear(route, Synthetic.Truth(groups, size, random), random), groups);
        });

    [Theory, MemberData(nameof(Routes.WithModel), MemberType = typeof(Routes))]
    public void A_refit_of_the_same_overlapping_groups_changes_no_label(Route route) =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[30, 100], Gen.Int).Each(4, (groups, size, seed) =>
        {
            var random = new Random(seed);
            AssertRefitChangesNothing(Input.Noisy(route, Synthetic.Truth(groups, size, random), random), groups);
        });

    [Fact]
    public void One_of_forty_thousand_vertices_follows_its_only_edge() =>
        AssertVertexFollowsItsEdge(Route.SparseGraph, Cases.Cyclic(40_000, 4), 20, new(1));

    [Theory, InlineData(Route.SparseGraph, 500), InlineData(Route.DenseArray, 100)]
    public void A_vertex_follows_its_only_edge_whatever_that_weighs(Route route, int largest) =>
        Gen.Select(Gen.Int[2, 4], Gen.Int[50, largest], Gen.Int).Each(6, (groups, size, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            AssertVertexFollowsItsEdge(route, truth, random.Magnitude(0.1, 200), random);
        });

    [Theory, MemberData(nameof(Routes.WithModel), MemberType = typeof(Routes))]
    public void Items_that_change_groups_take_the_numbers_of_their_new_ones(Route route) =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[50, 120], Gen.Int).Each(4, (groups, size, seed) =>
        {
            var random = new Random(seed);
            int[] before = Synthetic.Truth(groups, size, random), after = [.. before];
            for (int item = 0; item < after.Length; item += 10)
                after[item] = random.Next(groups);
            ClusterModel model = Input.Clear(route, before, new(seed)).Fit(groups);
            int[] numbers = [.. Synthetic.Members(before).Select(members => model.Labels[members[0]])];

            Verdict.Same([.. after.Select(group => numbers[group])], Input.Clear(route, after, new(seed)).Refit(model));
        });

    private static void AssertRefitChangesNothing(Input input, int clusters)
    {
        ClusterModel model = input.Fit(clusters);
        Verdict.Same(model.Labels, input.Refit(model));
    }

    private static void AssertVertexFollowsItsEdge(Route route, int[] truth, double weight, Random random)
    {
        List<Edge> edges = Synthetic.Edges(truth, 4, 1, random);
        ClusterModel model = Input.OfEdges(route, edges, truth, random).Fit(truth.Max() + 1);
        int target = Array.FindIndex(truth, group => group != truth[0]);
        edges.RemoveAll(edge => edge.From == 0 || edge.To == 0);
        edges.Add(new(0, target, weight));

        int[] labels = Input.OfEdges(route, edges, truth, random).Refit(model);
        Assert.Equal((model.Labels[target], model.Labels[target]), (labels[0], labels[target]));
        Verdict.Recovered(labels, truth);
    }
}
