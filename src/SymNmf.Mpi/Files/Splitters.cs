namespace SymNmf.Mpi;

/// <summary>
/// Finds the ids at which to cut the rows into blocks of equally many entries, from a uniform sample of the entries. It
/// needs neither a count for each vertex nor ids without gaps.
/// </summary>
internal sealed class Splitters(int blocks)
{
    // Each rank samples far more than 8192 entries, which for each block would put its size within about 2% of the
    // mean.
    private readonly (long Id, ulong Lot)[] sample = new (long, ulong)[1 << 17];
    private int count;
    private ulong threshold = ulong.MaxValue;

    /// <summary>The number of entries added.</summary>
    public long Entries { get; private set; }

    /// <summary>Counts one entry in the row with this id.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long id)
    {
        ulong lot = new RandomKey(0).Derive(Entries++).Value;
        if (lot > threshold)
            return;
        sample[count++] = (id, lot);
        if (count == sample.Length)
            Thin();
    }

    /// <summary>
    /// The first id of each block, and then <paramref name="end"/>, from the entries of all ranks. Collective.
    /// </summary>
    public long[] Cuts(MpiWorld world, long end)
    {
        long[] marks = Marks(world.Rank), all = new long[marks.Length * blocks];
        world.AllGather<long>(marks, all);
        return Cuts(all, world.FromAll(Entries), end);
    }

    /// <summary>
    /// Evenly spaced ids of the sample, at an offset of the rank's own so that the errors of ranks cancel.
    /// </summary>
    public long[] Marks(int rank)
    {
        long[] ids = Array.ConvertAll(sample[..count], entry => entry.Id);
        Array.Sort(ids);
        long[] marks = new long[Math.Clamp(64 * blocks, 1 << 10, 1 << 13)];
        for (int mark = 0; count > 0 && mark < marks.Length; mark++)
            marks[mark] = ids[(int)((mark + (rank + 0.5) / blocks) * count / marks.Length)];
        return marks;
    }

    /// <summary>Cuts the marks of all ranks, each of which weighs as much as its rank has entries.</summary>
    public static long[] Cuts(long[] all, long[] entries, long end)
    {
        int blocks = entries.Length, marksOfRank = all.Length / blocks;
        long[] cuts = new long[blocks + 1];
        double[] weights = [.. Enumerable.Range(0, all.Length).Select(mark => (double)entries[mark / marksOfRank])];
        Array.Sort(all, weights);
        double total = weights.Sum(), passed = 0;
        for (int mark = 0, block = 1; mark < all.Length; mark++)
        {
            for (passed += weights[mark]; block < blocks && passed > total * block / blocks; block++)
                cuts[block] = all[mark];
        }

        cuts[blocks] = end;
        return cuts;
    }

    private void Thin()
    {
        threshold /= 2;
        count = 0;
        foreach ((long Id, ulong Lot) entry in sample)
        {
            if (entry.Lot <= threshold)
                sample[count++] = entry;
        }
    }
}
