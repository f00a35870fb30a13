using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>Clusters go where the structure is, whatever share of the data that is.</summary>
public sealed class StructureTests
{
    [Theory, InlineData(10, 2), InlineData(100, 2), InlineData(10, 10), InlineData(100, 3), InlineData(100, 10)]
    public void A_few_points_far_from_ten_thousand_are_the_second_cluster(int far, int columns) =>
        AssertFarPointsAreACluster([10_000, far], columns, new(1));

    [Fact]
    public void Far_points_get_a_cluster_before_a_Gaussian_is_halved() =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[10, 60], Gen.Int[2, 8], Gen.Int).Each(6, (clouds, far, columns, seed) =>
        {
            var random = new Random(seed);
            AssertFarPointsAreACluster([.. Enumerable.Repeat(random.Next(500, 2000), clouds), far], columns, random);
        });

    [Fact]
    public void A_far_group_with_strays_of_its_own_gets_a_cluster() =>
        Gen.Select(Gen.Int[2, 3], Gen.Int)
            .Each(24, draw => AssertFarPointsAreACluster([2000, 100], draw.Item1, new(draw.Item2)));

    [Fact]
    public void Groups_that_touch_come_before_a_few_far_points() =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[4, 12], Gen.Int[2, 4], Gen.Int).Each(12, (groups, far, columns, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 400, random);
            List<double[]> points = Synthetic.Points(truth, columns, random, step: 6.5);
            points.AddRange(Synthetic.Points(new int[far], columns, random)
                .Select(point => Array.ConvertAll(point, value => value - 100)));
            int[] labels = Input.OfPoints(points).Labels(groups);

            Verdict.AllLabelled(labels);
            Verdict.Recovered(labels, truth);
        });

    [Fact]
    public void A_small_topic_gets_a_cluster_before_a_large_one_is_halved() =>
        Gen.Select(Gen.Int[1, 2], Gen.Int[15, 40], Gen.Int).Each(3, (large, small, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth([.. Enumerable.Repeat(2000 / large, large), small], random);
            Verdict.Recovered(Input.OfDocuments(Synthetic.Documents(truth, 30, 1, random)).Labels(large + 1), truth);
        });

    [Theory, InlineData(Route.SparseGraph), InlineData(Route.DenseArray), InlineData(Route.Refit)]
    public void Groups_in_the_giant_component_come_before_small_components(Route route) =>
        Gen.Select(Gen.Int[3, 7], Gen.Int[150, 220], Gen.Int).Each(5, (groups, size, seed) =>
        {
            var random = new Random(seed);
            int[] giant = Synthetic.Truth(Enumerable.Repeat(size, groups), random);
            List<Edge> edges = Synthetic.Edges(giant, 5, 0.5, random);
            List<int> truth = [.. giant];
            for (int component = 1; component < groups; component++)
            {
                (int first, int count) = (truth.Count, random.Next(11, 19));
                for (int link = 0; link < 3 * count; link++)
                    edges.Add(new(first + link / 3, first + (link / 3 + 1 + link % 3) % count));
                truth.AddRange(Enumerable.Repeat(groups, count));
            }

            int[] labels = Input.OfEdges(route, edges, [.. truth], random).Labels(groups);
            Verdict.Recovered(labels, giant);
            Assert.All(labels[giant.Length..], label => Assert.Equal(-1, label));
        });

    [Theory, MemberData(nameof(Routes.WithEdges), MemberType = typeof(Routes))]
    public void A_small_component_gets_a_cluster_that_the_giant_one_has_no_use_for(Route route) =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[12, 25], Gen.Int).Each(3, (groups, small, seed) =>
        {
            var random = new Random(seed);
            int vertices = route == Route.DenseArray ? 1200 : 2400;
            int[] giant = Synthetic.Truth(Enumerable.Repeat(vertices / groups, groups), random);
            int[] truth = [.. giant, .. Enumerable.Repeat(groups, small)];
            List<Edge> edges = [.. Synthetic.Edges(giant, 10, 1, random), .. Synthetic.Clique(giant.Length, small)];
            Verdict.Recovered(Input.OfEdges(route, edges, truth, random).Labels(groups + 1), truth);
        });

    private static void AssertFarPointsAreACluster(int[] sizes, int columns, Random random)
    {
        int[] truth = Synthetic.Truth(sizes, random);
        Verdict.Recovered(Input.OfPoints(Synthetic.Points(truth, columns, random, 100)).Labels(sizes.Length), truth);
    }
}
