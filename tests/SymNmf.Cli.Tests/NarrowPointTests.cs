namespace SymNmf.Cli.Tests;

/// <summary>Large files of float16 and int8 embeddings, which are clustered where they lie.</summary>
public sealed class NarrowPointTests : ToolTest
{
    private const int Rows = 2800, Columns = 12_000, Groups = 4, HeaderBytes = 128;

    [Theory]
    [InlineData("<f2")]
    [InlineData("|i1")]
    public void They_are_clustered_in_less_memory_than_a_widened_copy_takes(string type)
    {
        string path = Embeddings(type), limit = $"--memory-limit {4L * Rows * Columns}";
        ToolRun run = Run("cluster", path, $"-k {Groups} {limit}");
        AssertGroups(run);
        Assert.Contains("single precision", run.Error);
        Assert.Contains("points (guessed: it is dense and not square)", run.Error);

        // Leaving out a column takes a copy.
        Run("cluster", path, $"-k {Groups} --skip-columns 1 {limit}").Refuses(1, "--memory-limit");
    }

    [Fact]
    public void Their_model_predicts_and_knows_the_means_of_the_columns()
    {
        string path = Embeddings("|i1");
        ToolRun run = Run("cluster", path, $"-k {Groups} --model", Place("model"), "--report", Place("report.html"));
        Assert.Equal(run.Clusters, ToolRun.Of(["predict", Place("model"), path]).Clusters);

        byte[] bytes = File.ReadAllBytes(path);
        double mean = Enumerable.Range(0, Rows).Average(row => (sbyte)bytes[HeaderBytes + row * Columns + 5]);
        string kept = ClusterModel.Load(Place("model")).Properties["symnmf.means"].Split(' ')[5];
        Assert.Equal(mean, double.Parse(kept, null), 1e-9);
    }

    [Theory]
    [InlineData(0x7E00, "entry (900, 9) is NaN")]
    [InlineData(0xFC00, "entry (900, 9)")]
    public void An_entry_that_is_not_finite_is_named(int bits, string words)
    {
        string path = Embeddings("<f2");
        using (var file = new BinaryWriter(File.OpenWrite(path)))
        {
            file.Seek(HeaderBytes + 2 * (900 * Columns + 9), SeekOrigin.Begin);
            file.Write((ushort)bits);
        }

        Run("cluster", path, $"-k {Groups}").Refuses(1, words);
    }

    private static void AssertGroups(ToolRun run)
    {
        int[] clusters = run.Clusters;
        Assert.Distinct(clusters[..Groups]);
        Assert.Equal(Enumerable.Range(0, Rows).Select(row => clusters[row % Groups]), clusters);
    }

    private string Embeddings(string type)
    {
        var random = new Random(1);
        int[] centres = random.GetItems<int>([-20, 20], Groups * Columns);
        using var file = new BinaryWriter(File.Create(Place("points.npy")));
        file.Write(NpyHeader(type, Rows, Columns));
        for (int cell = 0; cell < Rows * Columns; cell++)
        {
            int value = random.Next(-40, 41) + centres[cell % centres.Length];
            if (type == "|i1")
                file.Write((sbyte)value);
            else
                file.Write((Half)(value / 64f));
        }

        return Place("points.npy");
    }
}
