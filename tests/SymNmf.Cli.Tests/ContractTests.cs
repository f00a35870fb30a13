using System.Text.RegularExpressions;
using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Tests;

/// <summary>Pins what scripts depend on. These lists may grow, and nothing may leave them.</summary>
public sealed partial class ContractTests : ToolTest
{
    private const string ReadFlags =
        "--as --variable --precision --memory-limit --json --quiet --columns --skip-columns --id-column "
        + "--source --target --weight --truth-column --header --separator --transpose --missing --column ";
    private const string RunFlags = "-o --output --backend --threads ";
    private const string SolveFlags = "-k --rank --update --sketch --no-refine --init --stop --tol --max-iter "
        + "--time-limit --restarts --seed --oversample --power-iterations --samples --tau --history ";
    private const string SymmetricFlags = "--max-rank --alpha --truth --factor --report --checkpoint --checkpoint-interval --mpi ";
    private const string BuildFlags = "--regularize --similarity --neighbors --min-documents --max-document-fraction "
        + "--search --standardize --no-standardize ";
    private const string BeyondFlags =
        "--memberships --overlap-threshold --tree --features --feature-kind --feature-weight --feature-method "
        + "--levels --stability ";
    private const string MatrixFlags = "--symmetrize --normalize ";

    private const string InputKeys = "format kind kindGuessed variable rows columns nonzeros notes warnings ";
    private const string GraphKeys = "vertices normalize regularize graph ";
    private const string RunKeys = "seconds written ";
    private const string SolveKeys = "rank update accelerated sketch init alpha seed precision threads backend "
        + "nativeOperations missingNativeOperations bestRun iterations stopReason residual residualEstimated "
        + "nativeLibrary hasFactor ";
    private const string ClusterKeys = "clusterSizes clusterColumns uncovered initReason ";
    private const string RecordKeys = "run iteration sketched residual elapsedSeconds productSeconds updateSeconds samplingSeconds ";

    private static string Manual =>
        File.ReadAllText(Path.Join(Root, "docs", "command-line.md"))
            + File.ReadAllText(Path.Join(Root, "docs", "formats.md"));

    [Theory]
    [InlineData("cluster", ReadFlags + RunFlags + SolveFlags + SymmetricFlags + BuildFlags + MatrixFlags
        + BeyondFlags + "--model --terms --anchor")]
    [InlineData("factor", ReadFlags + RunFlags + SolveFlags + SymmetricFlags + MatrixFlags)]
    [InlineData("graph", ReadFlags + RunFlags + BuildFlags + MatrixFlags + "-k --rank")]
    [InlineData("nmf", ReadFlags + RunFlags + SolveFlags)]
    [InlineData("predict", ReadFlags + "-o --output --threads --truth --terms")]
    [InlineData("info", ReadFlags)]
    [InlineData("doctor", "--json")]
    public void Each_command_has_exactly_its_flags_and_the_manual_names_them(string command, string flags)
    {
        string[] shown = [.. HelpRow().Matches(ToolRun.Of([command, "--help"]).Succeed().Output).SelectMany(row => row.Groups[1].Value.Split(", ")).Except(["-?", "-h", "--help"])];
        Assert.Equal(Split(flags), shown.Order());
        Assert.All(shown, flag => Assert.Matches($"`{flag}[` ]", Manual));
    }

    [Theory]
    [InlineData("--as", "auto matrix edges points counts distances bipartite neighbors text")]
    [InlineData("--header", "auto yes no")]
    [InlineData("--missing", "auto drop mean zero keep")]
    [InlineData("--normalize", "auto ncut none")]
    [InlineData("--symmetrize", "max mean sum")]
    [InlineData("--similarity", "self-tuning cosine kernel auto ranks lsa cosine-lsa hypergraph embedding profile")]
    [InlineData("--stability", "auto yes no")]
    [InlineData("--search", "auto exact approximate")]
    [InlineData("--update", "auto hals bpp mu pgncg")]
    [InlineData("--sketch", "auto none lai compressed lvs")]
    [InlineData("--init", "auto spectral random multilevel")]
    [InlineData("--stop", "gain residual gradient")]
    [InlineData("--precision", "double single")]
    [InlineData("--backend", "auto managed mkl")]
    public void Each_word_of_a_choice_is_accepted_and_means_something_else(string flag, string words)
    {
        var terminal = new Terminal(() => Stream.Null, Stream.Null, TextWriter.Null, IsInteractive: false);
        Settings Parse(string word) => SettingsReader.Read(CommandLine.Parse(["cluster", "x", "-k", "2", flag, word], terminal)!) with { Typed = "" };
        Assert.Distinct(words.Split(' ').Select(Parse));
    }

    [Theory]
    [InlineData("cluster", "-k 4", InputKeys + GraphKeys + RunKeys + SolveKeys + ClusterKeys
        + "modularity normalizedCut silhouette clusterSilhouettes stability clusterStabilities")]
    [InlineData("cluster", "-k auto --stability no", InputKeys + GraphKeys + RunKeys + SolveKeys + ClusterKeys
        + "modularity normalizedCut silhouette clusterSilhouettes clearGap eigenvalues levels")]
    [InlineData("factor", "-k auto --history --truth", InputKeys + GraphKeys + RunKeys + SolveKeys + ClusterKeys + "clearGap eigenvalues history ari nmi")]
    [InlineData("nmf", "-k 4 -o", InputKeys + RunKeys + SolveKeys)]
    [InlineData("graph", "", InputKeys + GraphKeys + RunKeys + "graphNonzeros")]
    [InlineData("info", "", InputKeys + "sum sparse symmetric columnRoles")]
    public void Each_command_prints_exactly_its_keys(string command, string flags, string keys) =>
        AssertKeys(keys, Run(command, Sample, "--json " + flags, command switch { "factor" => [SampleLabels], "nmf" => [Place("x.mtx")], _ => [] }).Json);

    [Fact]
    public void Nested_objects_have_exactly_their_keys()
    {
        JsonElement json = Run("cluster", Sample, "-k 4 --json --history --sketch lvs --update hals --max-iter 6 --samples 200").Json;
        JsonElement[] history = [.. json.GetProperty("history").EnumerateArray()];
        AssertKeys("read graph solve total", json.GetProperty("seconds"));
        AssertKeys("code message", json.GetProperty("warnings")[0]);
        AssertKeys(RecordKeys, history[^1]);
        AssertKeys(RecordKeys + "deterministicSampleShare deterministicMassShare", history[1]);
        Assert.InRange(history[1].GetProperty("deterministicMassShare").GetDouble(), 0.01, 1);

        JsonElement doctor = ToolRun.Of(["doctor", "--json"]).Json;
        AssertKeys(
            "version runtime platform cpu vectorBits caches threads memoryBytes tried library installAdvice", doctor);
        AssertKeys(
            "detected firstLevelBytes secondLevelBytes canPrefetch "
                + "denseRunLength sparsePrefetchBytes sparsePaddingBytes",
            doctor.GetProperty("caches"));
        AssertKeys("source location problem", doctor.GetProperty("tried")[0]);
    }

    [Fact]
    public void An_estimated_residual_is_a_warning_and_one_that_is_not_finite_is_null()
    {
        using var output = new MemoryStream();
        var terminal = new Terminal(() => Stream.Null, output, TextWriter.Null, IsInteractive: false);
        var outcome = new Outcome
        {
            Input = new(FileFormat.Npy, InputKind.Counts, 9, 4, 12),
            Rank = 2,
            Summary = new() { Residual = double.PositiveInfinity, IsResidualEstimated = true },
            History = [],
        };
        int code = OutcomePrinter.Print(outcome, SettingsReader.Read(CommandLine.Parse(["cluster", "x", "-k", "2", "--json"], terminal)!), terminal);
        var run = new ToolRun(code, Encoding.UTF8.GetString(output.ToArray()), "");

        Assert.Equal(["worseThanZero", "estimatedResidual"], run.WarningCodes);
        Assert.Equal((JsonValueKind.Null, JsonValueKind.True), (run.Json.GetProperty("residual").ValueKind, run.Json.GetProperty("residualEstimated").ValueKind));
    }

    [Fact]
    public void Every_member_of_the_librarys_enums_has_its_own_word()
    {
        Assert.Equal("converged iterationLimit timeLimit cancelled", string.Join(' ', Enum.GetValues<StopReason>().Select(Words.Of)));
        Assert.Equal(
            "matrixMarket edgeList table npy npz mat mat73 graphML gml pajek metis adjacencyList svmLight"
            + " parquet annData textLines textFolder",
            string.Join(' ', Enum.GetValues<FileFormat>().Select(Words.Of)));
        Assert.Equal("matrix edges points counts distances bipartite neighbors text",
            string.Join(' ', Enum.GetValues<InputKind>().Select(Words.Of)));
        Assert.Equal("unused rowNumber id source target weight time coordinate label text document",
            string.Join(' ', Enum.GetValues<ColumnRole>().Select(Words.Of)));
        Assert.Equal("auto hals bpp mu pgncg pbb newton",
            string.Join(' ', Enum.GetValues<UpdateRule>().Select(Words.Of)));
        Assert.Equal("auto spectral random file multilevel",
            string.Join(' ', Enum.GetValues<StartMethod>().Select(Words.Of)));
        Assert.Equal("auto none lai compressed lvs", string.Join(' ', Enum.GetValues<SketchMethod>().Select(Words.Of)));
        Assert.Equal("auto managed mkl", string.Join(' ', Enum.GetValues<BackendKind>().Select(Words.Of)));
        Assert.Equal("denseProducts sparseProducts factorizations gaussians", string.Join(' ', Enum.GetValues<NativeOperations>().SelectMany(Words.Of)));
    }

    private static void AssertKeys(string keys, JsonElement json)
    {
        Assert.Equal(Split(keys), json.EnumerateObject().Select(member => member.Name).Order());
        Assert.All(Split(keys), key => Assert.Contains($"`{key}`", Manual));
    }

    private static string[] Split(string words) => [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries).Order()];

    [GeneratedRegex(@"^  (-[\w?-]+(?:, -[\w?-]+)*)", RegexOptions.Multiline)]
    private static partial Regex HelpRow();
}
