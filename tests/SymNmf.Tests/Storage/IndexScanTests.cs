using CsCheck;

namespace SymNmf.Tests.Storage;

/// <summary>A wrong count mostly just sends a matrix to the slower check, so only a direct test can see it.</summary>
[Trait("Category", Machines.Simd)]
public sealed class IndexScanTests
{
    private const int Columns = 9;

    // Around the ends of a vector, and of the run after which the lanes are emptied.
    private static readonly Gen<int> Lengths = Gen.OneOf(Gen.Int[1, 70], Gen.Int[(1 << 20) - 20, (1 << 20) + 40]);

    [Fact]
    public void The_falls_are_those_that_a_plain_loop_counts() =>
        Gen.Select(Lengths, Gen.Int).Each(40, draw =>
        {
            (int length, int seed) = draw;
            int[] indices = new Random(seed).GetItems([.. Enumerable.Range(0, Columns)], length);
            int falls = 0;
            for (int place = 1; place < length; place++)
                falls += indices[place] <= indices[place - 1] ? 1 : 0;

            Assert.Equal(falls, IndexScan.CountFalls(indices, Columns));
        });

    [Theory]
    [InlineData(-1)]
    [InlineData(Columns)]
    [InlineData(int.MinValue)]
    public void An_index_out_of_range_is_found_at_every_place(int stray)
    {
        for (int place = 0; place < 45; place++)
        {
            int[] indices = new int[45];
            indices[place] = stray;
            Assert.Equal(-1, IndexScan.CountFalls(indices, Columns));
        }
    }
}
