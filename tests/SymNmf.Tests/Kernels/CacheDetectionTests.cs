namespace SymNmf.Tests.Kernels;

public sealed class CacheDetectionTests
{
    [Fact]
    public void Leaf_4_is_read_as_ways_times_line_times_sets()
    {
        // Data of 12 ways and 64 sets, instructions of 8 and 64, an L2 of 10 and 2,048, and an L3.
        static (int, int, int, int) Cache(int kind, int level, int ways, int sets) =>
            (level << 5 | kind, (ways - 1) << 22 | 63, sets - 1, 0);
        (int, int, int, int)[] caches =
            [Cache(1, 1, 12, 64), Cache(2, 1, 8, 64), Cache(3, 2, 10, 2048), Cache(3, 3, 12, 16384), default];
        Is(48, 1280, true, CacheDetection.FromCpuId((leaf, index) => leaf == 4 ? caches[index] : (27, 0, 0, 0)));
    }

    [Fact]
    public void The_extended_leaves_serve_when_leaf_4_is_empty() =>
        Is(32, 512, true, CacheDetection.FromCpuId((leaf, _) => (uint)leaf switch
        {
            0 => (16, 0, 0, 0),
            0x80000000 => (int.MinValue + 0x20, 0, 0, 0),
            0x80000005 => (0, 0, 0x20080140, 0x40080140),
            0x80000006 => (0, 0, 0x02006140, 0x01009140),
            _ => default,
        }));

    [Fact]
    public void A_processor_that_tells_nothing_gets_the_assumed_sizes() =>
        Is(32, 512, false, CacheDetection.FromCpuId((_, _) => default));

    [Theory]
    [InlineData("1024K", 1024, true)]
    [InlineData("0K", 512, false)]
    [InlineData("unknown", 512, false)]
    public void The_folder_of_Linux_is_read(string second, int kilobytes, bool isDetected)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string[][] caches =
            [["1", "Data", "64K"], ["1", "Instruction", "128K"], ["2", "Unified", second], ["3", "Unified", "32768K"]];
        foreach ((int index, string[] cache) in caches.Index())
        {
            string path = folder.CreateSubdirectory($"index{index}").FullName;
            foreach ((string name, string text) in ((string[])["level", "type", "size"]).Zip(cache))
                File.WriteAllText(Path.Join(path, name), text + "\n");
        }

        Is(64, kilobytes, isDetected, CacheDetection.FromFolder(folder.FullName));
        folder.Delete(recursive: true);
        Is(32, 512, false, CacheDetection.FromFolder(folder.FullName));
    }

    [Fact]
    public void Two_pieces_of_a_strip_fit_the_second_level()
    {
        foreach (int second in (int[])[256 << 10, 512 << 10, 1 << 20, 1280 << 10, 16 << 20])
            Assert.InRange(new CacheProfile(32 << 10, second).DenseRunLength, 128, second / (2 * 48 * sizeof(double)));
    }

    private static void Is(long first, long second, bool isDetected, CacheProfile found) =>
        Assert.Equal(
            (first << 10, second << 10, isDetected), (found.FirstLevelBytes, found.SecondLevelBytes, found.IsDetected));
}
