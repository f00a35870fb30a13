using SymNmf.IO.NumPy;

namespace SymNmf.IO.Tests;

public class MemoryLimitTests
{
    private const int Lines = 150_000;

    // The reader's own buffers and its sample, which no limit counts.
    private const long Allowance = 2 << 20;

    [Theory]
    [InlineData("", "{0} {1}\n")]
    [InlineData("", "name{0},name{1},2.5\n")]
    [InlineData("a,b,c\n", "0.5,{0},{1}\n")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n999999 999999 150000\n", "{0} {1} 2\n")]
    [InlineData("", "1 {0}:2 999999:1\n")]
    [InlineData("*Vertices 999999\n*Edges\n", "{0} {1}\n")]
    public void Reading_allocates_within_the_limit_or_refuses_first(string head, string line)
    {
        var text = new StringBuilder(head);
        for (int row = 1; row <= Lines; row++)
            text.AppendFormat(null, line, row, row * 7 % Lines + 1);
        AssertLimitsHold(Encoding.UTF8.GetBytes(text.ToString()));
    }

    [Theory]
    [InlineData(FileFormat.Npy)]
    [InlineData(FileFormat.Mat)]
    public void A_binary_array_is_refused_before_it_is_allocated(FileFormat format) =>
        AssertLimitsHold(Written(format, new RowMajorMatrix<double>(new double[1000 * 900], 1000, 900)));

    [Fact]
    public void Rows_are_found_past_four_gigabytes()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The file is cheap only where holes take no room.");
        const int Rows = (1 << 29) + 2;
        using var folder = new Folder();
        using (FileStream file = File.Create(folder["tall.npy"]))
        {
            var output = new Writing.OutputBuffer(file, default);
            Writing.NpyWriter.WriteHeader<double>(output, Rows, 1);
            output.Flush();
            file.Position += 8L * (Rows - 1);
            file.Write(BitConverter.GetBytes(7.0));
        }

        Assert.Equal("0; 7", Show(NpyRows.Read<double>(folder["tall.npy"], Rows - 2, 2).Matrix));
    }

    private static void AssertLimitsHold(byte[] bytes)
    {
        List<bool> fits = [];
        foreach (long limit in new long[] { 1 << 20, 4 << 20, 16 << 20, 128 << 20 })
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() =>
                MatrixFile.Read<double>(new MemoryStream(bytes), "input", new() { MemoryLimit = limit }));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, limit + Allowance);
            Assert.True(error is null or InsufficientMemoryException, error?.ToString());
            fits.Add(error is null);
        }

        Assert.Equal((false, true), (fits[0], fits[^1]));
    }
}
