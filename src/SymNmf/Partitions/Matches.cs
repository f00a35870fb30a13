namespace SymNmf.Partitions;

/// <summary>
/// Seeks each part of one partition in others. Two sets match by the square of their correlation, which for small sets
/// is precision times recall, and for a set of nearly everything is still 0 by chance. It lives in the caller's scope
/// of the arena.
/// </summary>
[Precompiled]
internal readonly struct Matches(Arena arena, Partition partition)
{
    private readonly Groups groups = new(arena, partition);

    /// <summary>Adds each part's best match to its total. Nodes that the other leaves out do not count.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(Partition other, Buffer<double> totals)
    {
        using Arena.Scope scope = arena.Open();
        Buffer<int> sizes = other.Sizes(arena), overlaps = arena.TakeZeroed<int>(other.Count + 1L);
        Buffer<int> touched = arena.Take<int>(other.Count + 2L);
        double all = 0;
        foreach (int size in sizes.Span)
            all += size;
        for (int part = 0; part < partition.Count; part++)
        {
            // Label c is counted at c + 1, which leaves a place for −1.
            int seen = 0;
            foreach (int node in groups[part])
            {
                int place = touched[seen] = other[node] + 1;
                seen += overlaps[place]++ == 0 ? 1 : 0;
            }

            double size = groups[part].Length - overlaps[0], best = 0;
            foreach (int place in touched.Span[..seen])
            {
                double theirs = place == 0 ? 0 : sizes[place - 1], excess = overlaps[place] * all - size * theirs;
                if (place > 0 && excess > 0)
                    best = Math.Max(best, excess * excess / (size * (all - size) * theirs * (all - theirs)));
                overlaps[place] = 0;
            }

            totals[part] += best;
        }
    }
}
