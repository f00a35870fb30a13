using CsCheck;
using SymNmf.Tests.Laws;

namespace SymNmf.Tests.Clustering;

/// <summary>The choice of k, and the other levels.</summary>
public sealed class ChosenCountTests
{
    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void Clear_groups_are_counted(Route route) =>
        Gen.Select(Gen.Int[2, 9], Gen.Int[60, 200], Gen.Int).Each(6, (groups, size, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            ClusterResult<double> result = Input.Clear(route, truth, random).Cluster(null);

            Assert.Equal(groups, result.Clusters.Count);
            Verdict.Recovered(result.Labels, truth, 0.9);
            Assert.Equal(result.Labels, Assert.Single(result.Levels, level => level.Count == groups).Labels);
        });

    [Fact]
    public void Blobs_on_a_line_are_counted() =>
        Gen.Select(Gen.Int[2, 7], Gen.Int[200, 1500], Gen.Int).Each(20, (blobs, most, seed) =>
        {
            var random = new Random(seed);
            int[] sizes = [.. Enumerable.Range(0, blobs).Select(_ => random.Next(most / 6, most))];
            int[] truth = Synthetic.Truth(sizes, random);
            Verdict.Recovered(Input.OfPoints(Synthetic.Points(truth, 1, random)).Labels(null), truth);
        });

    [Fact]
    public void Islands_beside_one_giant_group_of_real_groups_are_not_the_answer()
    {
        // Thirty topics that touch, and two that lie quite apart.
        var random = new Random(1);
        int[] truth = Synthetic.Truth(32, 60, random);
        List<double[]> points = Synthetic.Points(truth, 5, random, step: 6);
        foreach ((double[] point, int group) in points.Zip(truth).Where(item => item.Second >= 30))
            point[group - 30] += 100;
        Assert.InRange(Input.OfPoints(points).Cluster(null).Clusters.Count, 28, 34);
    }

    [Theory, InlineData(1000, 12), InlineData(400, 40), InlineData(3, 40_000), InlineData(400, 300)]
    public void Planted_groups_are_counted_however_many_there_are(int groups, int size)
    {
        var random = new Random(groups);
        int[] truth = Synthetic.Truth(groups, size, random);
        ClusterResult<double> result =
            Input.OfEdges(Route.SparseGraph, Synthetic.Edges(truth, 5, 1, random), truth, random).Cluster(null);
        Assert.InRange(result.Clusters.Count, 0.98 * groups, 1.06 * groups);
        Assert.InRange(Cases.Score(result.Labels, truth), 0.97, 1);
    }

    [Fact]
    public void A_chosen_count_serves_points_as_a_given_one_does()
    {
        var random = new Random(2);
        Input input = Input.Noisy(Route.Points, Synthetic.Truth(6, 150, random), random);
        ClusterResult<double> chosen = input.Cluster(null);
        Assert.Contains("learnt metric", chosen.Graph.Description);
        Verdict.Same(input.Labels(chosen.Factor.Columns), chosen.Labels);
    }

    [Fact]
    public void A_level_that_is_beyond_doubt_is_the_answer()
    {
        var random = new Random(1);
        int[] truth = Synthetic.Truth([2000, 100], random);
        ClusterResult<double> result = Input.OfPoints(Synthetic.Points(truth, 10, random, step: 8)).Cluster(null);
        Assert.True(result.IsCountClear);
        Verdict.Recovered(result.Labels, truth);
    }

    [Fact]
    public void Both_levels_of_nested_groups_are_given_with_their_labels()
    {
        var random = new Random(3);
        int[] fine = Synthetic.Truth(20, 60, random), coarse = Array.ConvertAll(fine, group => group / 5);
        Input input = Input.OfEdges(
            Route.SparseGraph, [.. Synthetic.Edges(fine, 8, 0, random), .. Synthetic.Edges(coarse, 2, 0.2, random)],
            fine, random);
        IReadOnlyList<ClusterLevel> levels = input.Cluster(null).Levels;

        Assert.Equal([4, 20], levels.Select(level => level.Count));
        Verdict.Recovered(levels[0].Labels, coarse);
        Verdict.Recovered(levels[1].Labels, fine);
        Assert.Empty(input.Cluster(4).Levels);
        Assert.All(input.Cluster(null, new() { MaxClusters = 10 }).Levels, level => Assert.InRange(level.Count, 1, 10));
    }

    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void Levels_and_stability_do_not_depend_on_the_threads(Route route)
    {
        var random = new Random(4);
        Input input = Input.Noisy(route, Synthetic.Truth(8, 400, random), random);
        ClusterResult<double> one = input.Cluster(null, new() { Solver = new() { Threads = 1 } });
        ClusterResult<double> three = input.Cluster(null, new() { Solver = new() { Threads = 3 } });
        Assert.Equal(one.Levels.Select(level => level.Labels), three.Levels.Select(level => level.Labels));
        Assert.Equal(one.MeasureStability()!.Clusters, three.MeasureStability()!.Clusters);
    }
}
