using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>Given labels are the start, and keep their numbers.</summary>
public sealed class GivenLabelsTests
{
    [Theory, InlineData(1), InlineData(3)]
    public void Labels_zero_and_two_stay_zero_and_two(int restarts)
    {
        int[] truth = Cases.Cyclic(200, 2), given = [.. truth.Select(group => 2 * group)];
        ClusterResult<double> result = Input.Clear(Route.SparseGraph, truth, new(1))
            .Cluster(null, new() { StartLabels = given, Solver = new() { Restarts = restarts } });

        Verdict.Same(given, result.Labels);
        Assert.Equal([100, 0, 100], result.Clusters.Sizes);
    }

    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void Numbers_are_kept_with_their_gaps(Route route) =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[1, 4], Gen.Bool, Gen.Int).Each(5, (groups, unused, givesCount, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 40, random), numbers = [.. Enumerable.Range(0, groups + unused)];
            random.Shuffle(numbers);
            int[] given = [.. truth.Select(group => numbers[group])];
            Input input = Input.Clear(route, truth, random);
            ClusterResult<double> result =
                input.Cluster(givesCount ? numbers.Length : null, new() { StartLabels = given });

            Verdict.Same(given, result.Labels);
            for (int number = 0; number <= given.Max(); number++)
                Assert.Equal(given.Count(label => label == number), result.Clusters.Sizes[number]);
        });

    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void No_other_start_is_tried_though_it_would_be_better(Route route) =>
        Gen.Select(Gen.Int[4, 6], Gen.Int[2, 4], Gen.Int).Each(4, (groups, restarts, seed) =>
        {
            // One group against all the others is sound, but a fresh start would find a more even split.
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, 50, random), given = [.. truth.Select(group => group == 0 ? 1 : 0)];
            Input input = Input.Clear(route, truth, random);
            ClusterResult<double> result =
                input.Cluster(2, new() { StartLabels = given, Solver = new() { Restarts = restarts } });

            Verdict.Same(given, result.Labels);
            Assert.Equal((StartMethod.Given, 0), (result.Summary.Start, result.Summary.BestRun));
            Assert.All(result.History, record => Assert.Equal(0, record.Run));
        });

    [Theory, MemberData(nameof(Routes.WithResult), MemberType = typeof(Routes))]
    public void Items_that_are_misplaced_or_have_no_label_go_to_their_group(Route route) =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[50, 150], Gen.Int).Each(4, (groups, size, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random), given = [.. truth];
            for (int item = 0; item < truth.Length; item += 25)
                given[item] = random.Next(-1, groups);
            Verdict.Same(truth, Input.Clear(route, truth, random).Labels(groups, new() { StartLabels = given }));
        });
}
