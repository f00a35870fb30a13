using CsCheck;

namespace SymNmf.Mpi.Tests;

/// <summary>The parts that decide who owns what, which need no MPI.</summary>
public sealed class PartitionTests
{
    [Fact]
    public void A_row_belongs_to_the_block_that_holds_it_even_beside_empty_ones() => Gen.Int[0, 3].Array[1, 20].Each(
        100,
        sizes =>
        {
            int[] starts = [.. Enumerable.Range(0, sizes.Length + 1).Select(block => sizes.Take(block).Sum())];
            Assert.Equal(sizes.SelectMany((size, block) => Enumerable.Repeat(block, size)), Enumerable.Range(0, starts[^1]).Select(row => RowLayout.BlockOf(starts, row)));
        });

    [Fact]
    public void An_id_is_found_at_its_place_and_no_other_is_found() => Gen.OneOf(Gen.Long[0, 12], Gen.Long[0, 999_999_999_999_999_999]).Array[0, 30].Each(
        100,
        drawn =>
        {
            long[] ids = [.. drawn.Distinct().Order()];
            var range = new VertexRange(ids);
            Assert.Equal(ids, Enumerable.Range(0, range.Count).Select(row => range[row]));
            Assert.All(ids.SelectMany(id => new[] { id - 1, id, id + 1 }).Append(0), id => Assert.Equal(Array.IndexOf(ids, id), range.RowOf(id)));
        });

    [Theory]
    [InlineData(2)]
    [InlineData(64)]
    public void Cuts_balance_a_skewed_stream_longer_than_the_sample(int blocks)
    {
        // Ids crowd at the low end and come in a short cycle, which would defeat both even cuts and a strided sample.
        long[] ids = [.. Enumerable.Range(0, 3_000_000).Select(entry => (long)Math.Pow(entry % 65_536, 3))];
        Splitters[] ranks = [.. Enumerable.Range(0, blocks).Select(_ => new Splitters(blocks))];
        for (int entry = 0; entry < ids.Length; entry++)
            ranks[(int)(Math.Pow((double)entry / ids.Length, 2) * blocks)].Add(ids[entry]);
        long[] marks = [.. ranks.SelectMany((splitters, rank) => splitters.Marks(rank))];
        long[] cuts = Splitters.Cuts(marks, [.. ranks.Select(splitters => splitters.Entries)], long.MaxValue);
        int[] sizes = new int[blocks];
        Array.ForEach(ids, id => sizes[RowLayout.BlockOf(cuts, id)]++);
        Assert.All(sizes, size => Assert.InRange((double)size * blocks / ids.Length, 0.95, 1.05));
    }
}
