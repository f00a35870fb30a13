namespace SymNmf.Cli.Tests;

/// <summary>Large files of float16 and int8 embeddings, which are clustered where they lie.</summary>
public sealed class NarrowPointTests : ToolTest
{
    private const int Rows = 8400, Columns = 4000, Groups = 4, HeaderBytes = 128;
    private const string Flags = "-k 4 --search approximate --neighbors 8";

    [Fact]
    public void They_are_clustered_in_memory_that_is_too_little_for_float32()
    {
        // The approximate search takes two bytes an entry beside the points, and the exact one four.
        string flags = $"{Flags} --memory-limit {5L * Rows * Columns}";
        Run("cluster", Embeddings("<f4"), flags).Refuses(1, "--memory-limit");
        foreach (string type in (string[])["<f2", "|i1"])
        {
            ToolRun run = Run("cluster", Embeddings(type), flags);
            AssertGroups(run);
            Assert.Contains("single precision", run.Error);
            Assert.Contains("points (guessed: it is dense and not square)", run.Error);
        }
    }

    [Fact]
    public void Their_columns_can_still_be_chosen()
    {
        ToolRun run = Run("cluster", Embeddings("|i1"), $"{Flags} --columns 1-64");
        AssertGroups(run);
        Assert.Contains("8,400 x 64,", run.Error);
    }

    [Fact]
    public void Their_model_predicts_and_knows_the_means_of_the_columns()
    {
        string path = Embeddings("|i1");
        ToolRun run = Run("cluster", path, $"{Flags} --model", Place("model"), "--report", Place("report.html"));
        byte[] bytes = File.ReadAllBytes(path);
        File.WriteAllBytes(
            Place("few.npy"), [.. NpyHeader("|i1", 40, Columns), .. bytes.AsSpan(HeaderBytes, 40 * Columns)]);
        Assert.Equal(run.Clusters[..40], ToolRun.Of(["predict", Place("model"), Place("few.npy")]).Clusters);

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

        Run("cluster", path, Flags).Refuses(1, words);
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
            else if (type == "<f2")
                file.Write((Half)(value / 64f));
            else
                file.Write(value / 64f);
        }

        return Place("points.npy");
    }
}
