using CsCheck;

namespace SymNmf.Tests.Laws;

/// <summary>A spare cluster splits a group or stays unused. It never merges two.</summary>
public sealed class SpareClusterTests
{
    [Theory, InlineData(5), InlineData(6), InlineData(8)]
    public void Four_large_groups_stay_apart_when_more_are_asked_for(int clusters)
    {
        var random = new Random(1);
        int[] truth = Cases.Cyclic(20_000, 4);
        Input input = Input.OfEdges(Route.SparseGraph, Synthetic.Edges(truth, 8, 2, random), truth, random);
        Verdict.NoneMerged(input.Labels(clusters), truth);
    }

    [Theory, MemberData(nameof(Routes.All), MemberType = typeof(Routes))]
    public void Spare_clusters_merge_no_groups(Route route) =>
        Gen.Select(Gen.Int[2, 6], Gen.Int[30, 150], Gen.Int[1, 6], Gen.Int).Each(8, (groups, size, spare, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            int[] labels = Input.Clear(route, truth, random).Labels(groups + spare);

            Verdict.AllLabelled(labels);
            Verdict.NoneMerged(labels, truth);
        });

    [Theory, InlineData(Route.SparseGraph), InlineData(Route.Refit)]
    public void Spare_clusters_merge_no_large_groups(Route route) =>
        Gen.Select(Gen.Int[2, 5], Gen.Int[1000, 3000], Gen.Int[1, 4], Gen.Int).Each(2, (groups, size, spare, seed) =>
        {
            var random = new Random(seed);
            int[] truth = Synthetic.Truth(groups, size, random);
            Input input = Input.OfEdges(route, Synthetic.Edges(truth, 8, 2, random), truth, random);
            Verdict.NoneMerged(input.Labels(groups + spare), truth);
        });
}
