using CsCheck;

namespace SymNmf.Tests.Partitions;

/// <summary>The expected values are those of scikit-learn 1.2.1.</summary>
public class AgreementTests
{
    [Theory]
    [InlineData(new[] { 0, 0, 1, 1 }, new[] { 0, 0, 1, 2 }, 0.5714285714285714, 0.8)]
    [InlineData(new[] { 0, 0, 1, 1 }, new[] { 0, 1, 0, 1 }, -0.5, 0)]
    [InlineData(new[] { 0, 0, 0, 0 }, new[] { 0, 1, 2, 3 }, 0, 0)]
    [InlineData(new[] { 0, 0, 0, 1, 1, 1, 2, 2, 2, 2 }, new[] { -1, 5, 5, 5, 7, 7, -1, -1, 7, -1 }, 0.20454545454545456, 0.4427012833460501)]
    [InlineData(new[] { 3, 3, 3 }, new[] { 1, 1, 1 }, 1, 1)]
    [InlineData(new[] { 0, 1, 2 }, new[] { 2, 0, 1 }, 1, 1)]
    [InlineData(new int[0], new int[0], 1, 1)]
    public void Both_scores_match_the_reference(int[] first, int[] second, double rand, double information)
    {
        Assert.Equal(rand, ClusterMeasures.AdjustedRandIndex(first, second), 1e-12);
        Assert.Equal(information, ClusterMeasures.NormalizedMutualInformation(first, second), 1e-12);
    }

    [Fact]
    public void A_million_labels_do_not_overflow()
    {
        int[] first = [.. Enumerable.Range(0, 1_000_000).Select(vertex => vertex % 7)], second = [.. first.Select((label, vertex) => vertex % 10 < 3 ? vertex % 5 : label)];
        Both_scores_match_the_reference(first, second, 0.466665013352297, 0.5611996941631531);
    }

    [Fact]
    public void Names_and_the_order_of_the_arguments_do_not_matter() =>
        Gen.Select(Gen.Int[-1, 4], Gen.Int[-1, 3]).Array[0, 60].Each(100, pairs =>
        {
            int[] first = [.. pairs.Select(pair => pair.Item1)], second = [.. pairs.Select(pair => pair.Item2)], renamed = [.. first.Select(label => int.MinValue + 1000 * (5 - label))];
            Both_scores_match_the_reference(second, renamed, ClusterMeasures.AdjustedRandIndex(first, second), ClusterMeasures.NormalizedMutualInformation(first, second));
        });

    [Fact]
    public void Different_lengths_are_refused() => Assert.Contains("2 labels", Assert.Throws<ArgumentException>(() => ClusterMeasures.AdjustedRandIndex([0, 1], [0])).Message);
}
