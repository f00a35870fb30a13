namespace SymNmf.Cli.Tests;

public sealed class UsageTests : ToolTest
{
    [Theory]
    [InlineData("cluster", "", "-k is missing")]
    [InlineData("cluster", "-k", "-k")]
    [InlineData("cluster", "-k four", "-k is 'four'")]
    [InlineData("cluster", "-k -3", "-k is '-3'")]
    [InlineData("cluster", "-k 4 -k 5", "-k")]
    [InlineData("cluster", "-k 4 --update fast", "auto, hals, bpp, mu, pgncg")]
    [InlineData("cluster", "-k 4 --tol nan", "--tol is 'nan'")]
    [InlineData("cluster", "-k 4 --threads 0", "--threads is '0'")]
    [InlineData("cluster", "-k 4 --time-limit 1e300", "--time-limit")]
    [InlineData("cluster", "-k 4 --memory-limit lots", "16G")]
    [InlineData("cluster", "-k 4 --colour", "--colour is not an option")]
    [InlineData("cluster", "-k 4 extra.mtx", "extra.mtx")]
    [InlineData("cluster", "-k 4 -o --json", "-o")]
    [InlineData("cluster", "-k 4 --update pgncg --sketch lvs", "--sketch lai")]
    [InlineData("cluster", "-k 4 --sketch lvs --samples 3", "--samples")]
    [InlineData("cluster", "-k 4 --checkpoint h.mtx", ".npy")]
    [InlineData("cluster", "-k 4 -o labels.mtx", "--factor")]
    [InlineData("cluster", "-k auto --init h.npy", "Leave out -k")]
    [InlineData("nmf", "-k auto", "Give nmf a number")]
    [InlineData("nmf", "-k 2 --update pgncg", "hals, bpp or mu")]
    [InlineData("nmf", "-k 2 -o -", "two files")]
    public void A_bad_value_exits_with_two_and_names_the_flag(string command, string flags, string words) => Run(command, Sample, flags).Refuses(2, words);

    [Theory]
    [InlineData("cluster", "-k 4 --oversample 3", "--sketch lai")]
    [InlineData("cluster", "-k 4 --sketch lvs --power-iterations 3", "--sketch lai")]
    [InlineData("cluster", "-k 4 --sketch lai --samples 30", "--sketch lvs")]
    [InlineData("cluster", "-k 4 --tau 1", "--sketch lvs")]
    [InlineData("cluster", "-k 4 --no-refine", "--sketch")]
    [InlineData("cluster", "-k 4 --update pgncg --alpha 1", "--alpha")]
    [InlineData("cluster", "-k 4 --max-rank 9", "-k auto")]
    [InlineData("cluster", "-k 4 --history", "--json")]
    [InlineData("cluster", "-k 4 --checkpoint-interval 5", "--checkpoint FILE")]
    [InlineData("cluster", "-k 4 --normalize none --regularize 1", "--regularize")]
    [InlineData("cluster", "-k 4 --neighbors 5", "--as points")]
    [InlineData("cluster", "-k 4 --similarity cosine", "--as points")]
    [InlineData("cluster", "-k 4 --min-documents 5", "--as counts")]
    [InlineData("cluster", "-k 4 --terms terms.txt", "--as counts")]
    [InlineData("cluster", "-k 4 --symmetrize sum", "undirected")]
    [InlineData("factor", "-k 4 --normalize ncut", "exactly as given")]
    [InlineData("factor", "-k 4 --regularize 1", "belongs to: cluster, graph")]
    [InlineData("graph", "-k 4", "no meaning for graph")]
    [InlineData("nmf", "-k 4 --init spectral", "random")]
    public void A_flag_that_would_be_ignored_is_refused(string command, string flags, string words) => Run(command, Sample, flags).Refuses(2, words);

    [Fact]
    public void A_missing_command_or_input_is_bad_usage_and_a_missing_file_is_bad_input()
    {
        ToolRun.Of([]).Refuses(2, "cluster");
        ToolRun.Of(["clutser", Sample]).Refuses(2, "'clutser' is not a command");
        ToolRun.Of(["cluster", "-k", "4"]).Refuses(2, "No INPUT");
        ToolRun.Of(["cluster", "--fast", Sample, "-k", "4"]).Refuses(2, "--fast is not an option");
        Run("cluster", Place("absent.mtx"), "-k 4").Refuses(1, "absent.mtx");
        Run("cluster", Sample, "-k 4 --init spectrall").Refuses(1, "spectrall", "spectral, random");
    }

    [Fact]
    public void Help_and_version_go_to_standard_output()
    {
        Assert.Contains("doctor", ToolRun.Of(["--help"]).Succeed().Output);
        Assert.Contains("--sketch <auto|none|lai|compressed|lvs>", ToolRun.Of(["cluster", "-h"]).Succeed().Output);
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", ToolRun.Of(["--version"]).Succeed().Output);
    }
}
