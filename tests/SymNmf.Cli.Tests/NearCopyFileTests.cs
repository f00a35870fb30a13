namespace SymNmf.Cli.Tests;

/// <summary>Files whose rows nearly repeat are clustered as well as if the copies were exact.</summary>
public sealed class NearCopyFileTests : ToolTest
{
    [Fact]
    public void Reposts_with_small_changes_leave_the_topics_whole()
    {
        ToolRun run = Run("cluster", Fault("near-copy-posts.csv"), "-k 3 --json --column text --truth-column topic");
        Assert.InRange(run.Number("ari"), 0.9, 1);
    }

    [Fact]
    public void Points_repeated_with_rounding_noise_all_get_the_label_of_their_group()
    {
        string points = Fault("near-copy-points.npy"), truth = Fault("near-copy-points-truth.txt");

        Assert.DoesNotContain(-1, Run("cluster", points, "-k 3").Clusters);
        Assert.InRange(Run("cluster", points, "-k 3 --json --truth", truth).Number("ari"), 0.95, 1);
    }

    private static string Fault(string name) => Path.Join(Root, "tests", "SymNmf.Cli.Tests", "Faults", name);
}
