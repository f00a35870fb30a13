using CsCheck;
using SymNmf.Backends;
using SymNmf.Partitions;
using SymNmf.Tests.Laws;

namespace SymNmf.Tests.Clustering;

public sealed class StabilityTests
{
    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void Clear_groups_are_stable(Route route) =>
        Gen.Select(Gen.Int[2, 8], Gen.Bool, Gen.Int).Each(4, (groups, isGiven, seed) =>
        {
            var random = new Random(seed);
            ClusterStability stability = Input.Clear(route, Synthetic.Truth(groups, 120, random), random)
                .Cluster(isGiven ? groups : null).MeasureStability()!;
            Assert.False(stability.IsLow);
            Assert.Equal(groups, stability.Clusters.Count);
            Assert.All(stability.Clusters, value => Assert.InRange(value, 0.85, 1));
        });

    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void One_group_without_structure_is_unstable(Route route) =>
        Gen.Select(Gen.Int[1, 8], Gen.Int[400, 1500], Gen.Int).Each(5, (clusters, size, seed) =>
            Assert.InRange(
                Input.Clear(route, new int[size], new(seed)).Cluster(clusters > 1 ? clusters : null)
                    .MeasureStability()!.Overall, 0, 0.499));

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(20)]
    public void A_uniform_cloud_is_unstable(int columns) =>
        Gen.Select(Gen.Int[1, 8], Gen.Int[600, 3000], Gen.Int).Each(6, (clusters, size, seed) =>
        {
            var random = new Random(seed);
            double[] Point(int _) => [.. Enumerable.Range(0, columns).Select(_ => random.NextDouble())];
            ClusterStability stability = Input.OfPoints([.. Enumerable.Range(0, size).Select(Point)])
                .Cluster(clusters > 1 ? clusters : null).MeasureStability()!;
            Assert.True(stability.IsLow, $"It is {stability.Overall}.");
        });

    [Fact]
    public void The_halves_of_a_group_are_unstable_beside_whole_groups()
    {
        var random = new Random(1);
        int[] truth = Synthetic.Truth([900, 300, 300], random);
        ClusterResult<double> result = Input.Clear(Route.Points, truth, random).Cluster(4);
        ClusterStability stability = result.MeasureStability()!;

        foreach ((int label, int group) in result.Labels.Zip(truth).Distinct())
            Assert.InRange(stability.Clusters[label], group == 0 ? 0 : 0.99, group == 0 ? 0.5 : 1);
        Assert.Equal(result.Labels.Average(label => stability.Clusters[label]), stability.Overall, 1e-12);
    }

    [Fact]
    public void It_is_the_same_whether_the_ladder_was_kept_or_is_made_again()
    {
        var random = new Random(2);
        Input input = Input.Noisy(Route.SparseGraph, Synthetic.Truth(6, 200, random), random);
        ClusterResult<double> chosen = input.Cluster(null);
        ClusterResult<double> given = input.Cluster(null, new() { StartLabels = chosen.Labels });
        Verdict.Same(given.Labels, chosen.Labels);
        Assert.Equal(given.MeasureStability()!.Clusters, chosen.MeasureStability()!.Clusters);
    }

    [Fact]
    public void A_named_method_has_one_unless_its_graph_is_not_stored()
    {
        var random = new Random(3);
        int[] truth = Synthetic.Truth(3, 100, random);
        var named = new ClusterOptions { Solver = new() { Update = UpdateRule.Hals } };
        ClusterResult<double> result = Input.Clear(Route.DenseArray, truth, random).Cluster(3, named);

        Assert.InRange(result.MeasureStability()!.Overall, 0.9, 1);
        Assert.ThrowsAny<OperationCanceledException>(() => result.MeasureStability(new(canceled: true)));
        Assert.Null(Input.Clear(Route.Documents, truth, random).Cluster(3, named).MeasureStability());
    }

    [Fact]
    public unsafe void A_match_is_the_best_squared_correlation() =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[2, 9], Gen.Int).Each(30, (parts, others, seed) =>
        {
            var random = new Random(seed);
            int[] first = [.. Enumerable.Range(0, 200).Select(_ => random.Next(-1, parts))];
            int[] second =
                Array.ConvertAll(first, label => random.Next(2) == 0 ? random.Next(-1, others) : label % others);
            double[] found = new double[parts];
            using var backend = Backend<double>.Create(new ComputeOptions());
            fixed (int* left = first, right = second)
            fixed (double* totals = found)
            {
                new Matches(backend.Arena, new(new(left, 200), parts))
                    .Add(new(new(right, 200), others), new Buffer<double>(totals, parts));
            }

            (int Own, int Other)[] pairs = [.. first.Zip(second).Where(pair => pair.Second >= 0)];
            double Correlation(int part, int other) => MathNet.Numerics.Statistics.Correlation.Pearson(
                pairs.Select(pair => pair.Own == part ? 1.0 : 0), pairs.Select(pair => pair.Other == other ? 1.0 : 0));
            for (int part = 0; part < parts; part++)
            {
                double best = Enumerable.Range(0, others).Max(other => Math.Max(Correlation(part, other), 0));
                Assert.Equal(best * best, found[part], 1e-12);
            }
        });
}
