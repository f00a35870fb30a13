namespace SymNmf.Tests.Laws;

/// <summary>
/// Judges labels group by group, since the ARI hardly notices the loss of a small group. Labels past the end of the
/// truth are not judged.
/// </summary>
internal static class Verdict
{
    /// <summary>This share of every group is in clusters that it leads. A group may be split.</summary>
    public static void NoneMerged(int[] labels, int[] truth, double share = 0.95)
    {
        Dictionary<int, int> leaders = truth.Index().GroupBy(item => labels[item.Index], item => item.Item)
            .ToDictionary(cluster => cluster.Key, cluster => Commonest(cluster).Key);
        foreach (IGrouping<int, int> group in LabelsByGroup(labels, truth))
        {
            int kept = group.Count(label => label >= 0 && leaders[label] == group.Key);
            Require(kept >= share * group.Count(), $"has {kept} in clusters of its own", group, labels);
        }
    }

    /// <summary>This share of every group is in one cluster. Groups may be merged.</summary>
    public static void NoneSplit(int[] labels, int[] truth, double share = 0.95)
    {
        foreach (IGrouping<int, int> group in LabelsByGroup(labels, truth))
        {
            (int label, int most) = Commonest(group);
            Require(label >= 0 && most >= share * group.Count(), $"has {most} labelled {label}", group, labels);
        }
    }

    /// <summary>Every item has a label, and every group has one cluster to itself.</summary>
    public static void Recovered(int[] labels, int[] truth, double share = 0.95)
    {
        AllLabelled(labels[..truth.Length]);
        NoneMerged(labels, truth, share);
        NoneSplit(labels, truth, share);
    }

    public static void AllLabelled(int[] labels) =>
        Assert.True(!labels.Contains(-1), $"{labels.Count(label => label < 0)} of {labels.Length} have no label.");

    /// <summary>The very same numbers.</summary>
    public static void Same(IReadOnlyList<int> expected, int[] actual)
    {
        Assert.Equal(expected.Count, actual.Length);
        int changed = expected.Zip(actual).Count(pair => pair.First != pair.Second);
        Assert.True(changed == 0, $"{changed} of {actual.Length} differ; ARI {Cases.Score(actual, [.. expected]):F2}.");
    }

    private static IEnumerable<IGrouping<int, int>> LabelsByGroup(int[] labels, int[] truth) =>
        truth.Index().GroupBy(item => item.Item, item => labels[item.Index]);

    private static KeyValuePair<int, int> Commonest(IEnumerable<int> values) =>
        values.CountBy(value => value).MaxBy(count => count.Value);

    private static void Require(bool holds, string finding, IGrouping<int, int> group, int[] labels)
    {
        if (holds)
            return;
        string sizes = string.Join(' ', labels.CountBy(label => label).OrderBy(count => count.Key).Take(20));
        Assert.Fail($"Group {group.Key} of {group.Count()} {finding}. The labels and their counts: {sizes}");
    }
}
