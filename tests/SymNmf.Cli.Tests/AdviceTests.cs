using System.IO.Compression;

namespace SymNmf.Cli.Tests;

/// <summary>Messages give the true cause, and only advice that can help.</summary>
public sealed class AdviceTests : ToolTest
{
    [Fact]
    public void A_possible_header_is_noted_even_when_quiet()
    {
        Assert.Contains("neither 'user' nor 'friend'", Run("cluster", Write("x.csv", "user,friend\nann,bob\nbob,cy\ncy,ann"), "-k 2 --quiet").Succeed().Error);
        Assert.Empty(Run("cluster", Write("x.csv", "u,v\nann,bob\nbob,cy\ncy,ann"), "-k 1 --quiet").Succeed().Error);
    }

    [Fact]
    public void A_residual_above_one_is_a_warning_whose_advice_works()
    {
        string path = Write("x.npy", 40, 40, (row, column) => row < 20 != column < 20 ? 1 : 0);
        const string Flags = "-k 2 --json --update hals --sketch none";
        ToolRun run = Run("factor", path, Flags);
        Assert.True(run.Number("residual") > 1);
        Assert.Contains("worseThanZero", run.WarningCodes);
        Assert.Contains("--alpha", run.Error);
        Assert.DoesNotContain("worseThanZero", Run("factor", path, Flags + " --alpha 40").WarningCodes);
    }

    [Fact]
    public void A_sampled_result_above_one_asks_for_refinement()
    {
        ToolRun run = Run("factor", Sample, "-k 4 --json --update hals --sketch lvs --no-refine --samples 8");
        Assert.Contains("worseThanZero", run.WarningCodes);
        Assert.Contains("Leave out --no-refine", run.Error);
    }

    [Fact]
    public void Terms_must_be_text_and_a_guessed_encoding_is_noted()
    {
        Run("cluster", Corpus(), "-k 3 --as counts --terms", Write("t.npy", 45, 1, (row, _) => row)).Refuses(1, "--terms", "NumPy", "text file with one term a line");
        Run("cluster", Corpus(), "-k 3 --as counts --terms", Write("t.mat", 45, 1, (row, _) => row)).Refuses(1, "MATLAB", "text file with one term a line");
        string terms = Write("t.txt", string.Concat(Enumerable.Range(0, 45).Select(term => $"caf\u00E9{term}\n")), Encoding.Latin1);
        Assert.Contains("Windows-1252", Run("cluster", Corpus(), "-k 3 --as counts --terms", terms).Succeed().Error);
    }

    [Theory]
    [InlineData("--init")]
    [InlineData("--features")]
    [InlineData("--truth")]
    public void Only_the_input_is_offered_a_choice_of_variable(string flag)
    {
        string array = Write("array.npy", 4, 2, (row, column) => row + column), archive = Place("two.npz");
        using (var zip = ZipFile.Open(archive, ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(array, "first.npy");
            zip.CreateEntryFromFile(array, "second.npy");
        }

        ToolRun run = Run("cluster", Sample, $"-k 4 {flag}", archive);
        run.Refuses(1, flag, "in a file of its own: 'first' (4 x 2), 'second' (4 x 2)");
        Assert.DoesNotContain("--variable", run.Error);
    }

    [Fact]
    public void A_matrix_is_called_zero_only_if_it_is()
    {
        string one = Write("one.npy", 1, 1, (_, _) => 4);
        Run("cluster", one, "-k 1").Refuses(1, "ncut drops the diagonal", "--normalize none");
        Run("cluster", one, "-k 1 --normalize none").Succeed();
        ToolRun zero = Run("factor", Write("zero.npy", 2, 2, (_, _) => 0), "-k 1");
        zero.Refuses(1, "is zero");
        Assert.DoesNotContain("edge", zero.Error);
    }

    [Fact]
    public void A_tolerance_of_zero_is_not_told_to_run_longer() => Assert.DoesNotContain("--max-iter", Run("cluster", Sample, "-k 4 --tol 0 --max-iter 3").Succeed().Error);

    [Fact]
    public void A_lone_cluster_is_not_blamed_on_others()
    {
        ToolRun run = Run("cluster", Cliques(1, 6), "--json --max-iter 0 --init", Write("h.npy", 6, 2, (_, column) => column == 0 ? 0.4 : 0.01));
        Assert.Contains("dominantCluster", run.WarningCodes);
        Assert.DoesNotContain("dangling", run.Error);
    }

    [Fact]
    public void Memory_advice_leaves_out_what_was_given()
    {
        ToolRun run = Run("cluster", Sample, "-k 4 --memory-limit 10K --precision single --init random --sketch none --update hals");
        run.Refuses(1, "with a lower -k.", "--memory-limit, which you can raise");
        Assert.DoesNotContain("--precision", run.Error);
    }

    [Theory]
    [InlineData("factor", "-k 2 -o H.npz", ".npy")]
    [InlineData("graph", "-o X.txt", ".mtx")]
    [InlineData("nmf", "-k 2 -o X.npz", ".mtx")]
    [InlineData("cluster", "-k 2 --factor H.npz", "--factor")]
    [InlineData("cluster", "-k 2 --as counts --sketch lvs", "--sketch lai")]
    public void Bad_usage_is_found_before_the_input_is_opened(string command, string flags, string words) => Run(command, Place("absent.mtx"), flags).Refuses(2, words);
}
