using SymNmf.Cli.Parsing;

namespace SymNmf.Cli.Tests;

public sealed class PrecisionChoiceTests : ToolTest
{
    [Theory]
    [InlineData("<f4", 100_000, 384, true)]
    [InlineData("<f4", 10_000, 384, false)]
    [InlineData("<f2", 100_000, 384, true)]
    [InlineData("<f2", 50_000, 384, false)]
    [InlineData("|i1", 100_000, 384, true)]
    [InlineData("<i4", 100_000, 384, false)]
    [InlineData("<f8", 100_000, 384, false)]
    [InlineData("<f4", 7_000, 7_000, false)]
    [InlineData("<f4", 20_000_000, 3, false)]
    public void Only_large_tables_of_floats_are_single(string type, int rows, int columns, bool isSingle)
    {
        // Only the header is read, so the rest is a hole in the file.
        string path = Place("points.npy"), link = Place("link.npy");
        using (FileStream file = File.Create(path))
        {
            file.Write(NpyHeader(type, rows, columns));
            file.SetLength(128 + (long)rows * columns * (type[^1] - '0'));
        }

        File.CreateSymbolicLink(link, path);
        Assert.Equal(isSingle, IsSingle("cluster", path));
        Assert.Equal(isSingle, IsSingle("cluster", link));
        Assert.False(IsSingle("cluster", path, "--precision", "double"));
        Assert.False(IsSingle("cluster", path, "--factor", Place("h.npy")));
        Assert.False(IsSingle("factor", path));
    }

    private static bool IsSingle(params string[] words) =>
        SettingsReader.Read(CommandLine.Parse([.. words, "-k", "2"], null!)!).IsSinglePrecision;
}
