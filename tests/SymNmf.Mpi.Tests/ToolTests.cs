using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using SymNmf.IO;

namespace SymNmf.Mpi.Tests;

/// <summary>symnmf under a launcher, against the same command in one process.</summary>
public sealed class ToolTests : IDisposable
{
    private const int Vertices = 300;

    private static readonly string[] Tool = [ChildProcess.Dotnet, Path.Join(AppContext.BaseDirectory, "SymNmf.Cli.dll")];

    private readonly Scratch scratch = new();

    public ToolTests()
    {
        // Three groups with a few edges between them, under ids that have gaps.
        var random = new Random(1);
        File.WriteAllLines(scratch["graph.edges"], Enumerable.Range(0, 12 * Vertices).Select(edge =>
            $"{Id(edge % Vertices)} {Id(edge % 13 == 0 ? random.Next(Vertices) : 3 * random.Next(Vertices / 3) + edge % 3)}"));
        File.WriteAllLines(scratch["truth.csv"], Enumerable.Range(0, Vertices).Reverse().Select(vertex => $"{Id(vertex)},group{vertex % 3}"));

        static long Id(int vertex) => 5 + 7L * vertex * vertex * vertex * vertex;
    }

    [Fact]
    public void Cluster_gives_the_files_and_the_JSON_of_one_process()
    {
        const string Command = "cluster graph.edges -k auto --max-rank 6 --init spectral --regularize 0.5 "
            + "--truth truth.csv --stability no --json";
        JsonElement one = JsonDocument.Parse(Alone(Command + " -o one.csv --factor one.mat").Succeed()).RootElement;
        ProcessStartInfo job = Job(MpiLauncher.OpenMpi, 3, Command + " -o many.csv --factor many.mat");

        // A terminal of this kind gets an escape code from System.Console, which would spoil the JSON.
        job.Environment["TERM"] = "xterm";
        JsonElement many = JsonDocument.Parse(ChildProcess.Run(job).Succeed()).RootElement;
        Assert.Equal((3, 3, 1.0), (many.GetProperty("mpiRanks").GetInt32(), many.GetProperty("rank").GetInt32(), many.GetProperty("ari").GetDouble()));
        Assert.All("format kind vertices nonzeros update sketch init iterations stopReason clusterSizes nmi notes".Split(' '), key => Assert.Equal(one.GetProperty(key).GetRawText(), many.GetProperty(key).GetRawText()));
        Assert.All(["residual", "silhouette", "normalizedCut"], key => Assert.Equal(one.GetProperty(key).GetDouble(), many.GetProperty(key).GetDouble(), 1e-9));
        Assert.Equal(one.EnumerateObject().Select(member => member.Name), many.EnumerateObject().Select(member => member.Name).Except(["mpiRanks"]));
        Assert.Equal(Labels("one.csv"), Labels("many.csv"));
        AssertSameMatrix(scratch["one.mat"], scratch["many.mat"], 1e-7);
    }

    [Fact]
    public void Ranks_notice_a_collapse_and_label_a_long_path()
    {
        // Three loose triangles would take the clusters, and the end of the path is beyond any iteration's reach.
        File.AppendAllLines(scratch["graph.edges"],
            Enumerable.Range(0, 9).Select(id => $"{100 + id} {100 + id / 3 * 3 + (id + 1) % 3}"));
        File.AppendAllLines(scratch["graph.edges"],
            Enumerable.Range(200, 150).Select(id => $"{id} {(id == 200 ? 5 : id - 1)}"));
        ProcessStartInfo job = Job(MpiLauncher.Mpich, 2, "cluster graph.edges -k 3 --truth truth.csv --json");
        JsonElement json = JsonDocument.Parse(ChildProcess.Run(job).Succeed()).RootElement;
        Assert.Equal((1, 9), (json.GetProperty("regularize").GetInt32(), json.GetProperty("uncovered").GetInt32()));
        Assert.InRange(json.GetProperty("ari").GetDouble(), 0.95, 1);
    }

    [Fact]
    public void Factor_prints_the_reference_result_for_a_dense_npy_file()
    {
        MatrixFile.Write(scratch["x.npy"], MatrixFile.Read(Golden("dense")).Matrix);
        File.Copy(Golden("dense-start"), scratch["start.mtx"]);
        ChildProcess job = ChildProcess.Run(Job(MpiLauncher.Mpich, 2, "factor x.npy --init start.mtx --update bpp --sketch none --tol 0 --max-iter 10"));
        File.WriteAllText(scratch["h.mtx"], job.Succeed());
        AssertSameMatrix(Golden("dense-bpp-10"), scratch["h.mtx"], 1e-9);
        Assert.Single(job.Error.Split('\n'), line => line.Contains("2 MPI ranks"));

        static string Golden(string name) => Path.Join(AppContext.BaseDirectory, "golden", name + ".mtx");
    }

    [Theory]
    [InlineData(MpiLauncher.OpenMpi, "%%MatrixMarket matrix coordinate real general\n4 4 3\n1 2 1\n2 1 1\n4 1 5\n", "-k 2 -o out.csv", 1)]
    [InlineData(MpiLauncher.Mpich, "10 20 1.5\n20 30 1.5\n70 70 -2\n30 70 1\n", "-k 2 -o out.csv", 1)]
    [InlineData(MpiLauncher.Mpich, "1 2\n2 3\n", "-k 2 -o out.csv --factor none/h.npy", 1)]
    [InlineData(MpiLauncher.Mpich, "1 2\n2 3\n", "-k two", 2)]
    public void Bad_input_gets_the_message_of_one_process_once_and_leaves_no_output(string launcher, string content, string flags, int exitCode)
    {
        File.WriteAllText(scratch["bad.txt"], content);
        string[] before = scratch.Names;
        ChildProcess job = ChildProcess.Run(Job(launcher, 2, "cluster bad.txt " + flags));
        Assert.Equal(exitCode, job.ExitCode);
        Assert.Equal(before, scratch.Names);
        Assert.Equal(Alone("cluster bad.txt " + flags).Error.Trim(), Assert.Single(job.Error.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal)).Trim());
    }

    [Theory]
    [InlineData("cluster graph.edges -k 3 --report page.html", 2, "--report needs the whole matrix")]
    [InlineData("cluster graph.edges -k 3 --stability yes", 2, "--stability needs the whole graph")]
    [InlineData("cluster graph.edges -k auto --levels levels.csv", 2, "--levels needs the whole graph")]
    [InlineData("cluster - -k 3", 2, "cannot read standard input")]
    [InlineData("cluster truth.csv -k 3", 1, "not a plain whole number")]
    public void What_only_one_process_can_do_is_refused(string command, int exitCode, string text)
    {
        ChildProcess job = ChildProcess.Run(Job(MpiLauncher.Mpich, 1, command));
        Assert.Equal(exitCode, job.ExitCode);
        Assert.Contains(text, job.Error);
    }

    [Fact]
    public void A_missing_library_matters_only_with_the_flag()
    {
        (string, string) missing = ("SYMNMF_MPI_LIBRARY", scratch["libmpi.so"]);
        Alone("cluster graph.edges -k 3", missing).Succeed();
        ChildProcess run = Alone("cluster graph.edges -k 3 --mpi", missing);
        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains("Install Open MPI or MPICH", run.Error);
    }

    [Theory]
    [InlineData(MpiLauncher.OpenMpi)]
    [InlineData(MpiLauncher.Mpich)]
    public async Task A_killed_rank_ends_the_job_and_its_checkpoint_resumes_to_the_same_clusters(string launcher)
    {
        const string Command = "cluster graph.edges -k 3 --update hals --sketch none";
        Alone(Command + " --seed 4 --tol 1e-7 -o whole.csv").Succeed();

        // Each rank leaves its process id, so that the one killed is certainly this job's. The job would not end by itself.
        Task<ChildProcess> doomed = Task.Run(() => ChildProcess.Run(Job(
            launcher,
            2,
            Command + " --seed 4 --tol 0 --max-iter 2000000000 --checkpoint saved.npy --checkpoint-interval 0 -o never.csv",
            "sh", "-c", "echo $$ > rank${OMPI_COMM_WORLD_RANK:-$PMI_RANK}.pid; exec \"$@\"", "sh")));
        while (!File.Exists(scratch["saved.npy"]) && !doomed.IsCompleted)
            await Task.Delay(2);
        if (doomed.IsCompleted)
            Assert.Fail((await doomed).Error);
        using (var rank = Process.GetProcessById(int.Parse(File.ReadAllText(scratch["rank1.pid"]), CultureInfo.InvariantCulture)))
            rank.Kill();
        Assert.NotEqual(0, (await doomed).ExitCode);
        Assert.False(File.Exists(scratch["never.csv"]));

        // The clusters keep even their numbers, which another seed's fresh start would not give.
        ChildProcess.Run(Job(launcher, launcher == MpiLauncher.OpenMpi ? 3 : 1, Command + " --init saved.npy --tol 1e-7 -o resumed.csv")).Succeed();
        Assert.Equal(Labels("whole.csv"), Labels("resumed.csv"));
        Alone(Command + " --tol 1e-7 -o fresh.csv").Succeed();
        Assert.NotEqual(Labels("whole.csv"), Labels("fresh.csv"));
    }

    public void Dispose() => scratch.Dispose();

    private static void AssertSameMatrix(string expectedPath, string actualPath, double tolerance)
    {
        double[] expected = Entries(expectedPath), actual = Entries(actualPath);
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= tolerance * expected.Max());

        static double[] Entries(string path) => ((RowMajorMatrix<double>)MatrixFile.Read(path).Matrix).ToArray();
    }

    /// <summary>The lines of a label file without the strengths, whose last digits depend on the order of sums.</summary>
    private string[] Labels(string name) => [.. File.ReadLines(scratch[name]).Select(line => line[..line.LastIndexOf(',')])];

    private ChildProcess Alone(string command, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(Tool[0], [Tool[1], .. command.Split(' ')]) { WorkingDirectory = scratch.Folder };
        foreach ((string name, string value) in variables)
            start.Environment[name] = value;
        return ChildProcess.Run(start);
    }

    private ProcessStartInfo Job(string launcher, int ranks, string command, params string[] wrapper)
    {
        ProcessStartInfo job = MpiLauncher.Job(launcher, ranks, [.. wrapper, .. Tool, .. command.Split(' '), "--mpi"]);
        job.WorkingDirectory = scratch.Folder;
        return job;
    }
}
