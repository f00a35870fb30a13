namespace SymNmf.Neighbors;

/// <summary>
/// A still copy of the heads of the candidate lists, and of their reverse: for each point, those that it lists and
/// those that list it. A link is an index, shifted up past a bit that says it is new since the last copy.
/// </summary>
internal sealed unsafe class Neighborhoods
{
    private const uint None = uint.MaxValue;

    private readonly SearchRun run;
    private readonly CandidateLists lists;
    private readonly int points;
    private readonly int head;
    private readonly uint* forward;
    private readonly uint* reverse;
    private readonly long* reverseStarts;

    public Neighborhoods(SearchRun run, CandidateLists lists, int points, int head)
    {
        (this.run, this.lists, this.points, this.head) = (run, lists, points, head);
        forward = run.Arena.Allocate<uint>((long)points * head);
        reverse = run.Arena.Allocate<uint>((long)points * head);
        reverseStarts = run.Arena.Allocate<long>(points + 1L);
    }

    /// <summary>The most points that <see cref="Gather"/> gives.</summary>
    public int Capacity => head + MostReverse;

    // In many dimensions a few points are listed by thousands, and a join costs the square of its size.
    private int MostReverse => 2 * head;

    /// <summary>Takes a fresh copy, marks the copied entries as old, and returns how many were new.</summary>
    public long Refresh()
    {
        long fresh = 0;
        new Span<long>(reverseStarts, points).Clear();
        run.Pass(points, 1024, 16 * head, (in piece) => Interlocked.Add(ref fresh, Copy(piece.Start, piece.End)));
        for (int point = 1; point < points; point++)
            reverseStarts[point] += reverseStarts[point - 1];
        reverseStarts[points] = reverseStarts[points - 1];
        run.Pass(points, 1024, 16 * head, (in piece) => Reverse(piece.Start, piece.End));
        return fresh;
    }

    /// <summary>
    /// Writes a point's neighbourhood, the new members first, and returns its size. The order within the new and the
    /// old members depends on the threads, but the sets do not.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int Gather(int point, RandomKey random, int* members, out int fresh)
    {
        Span<uint> links = stackalloc uint[Capacity];
        var own = new ReadOnlySpan<uint>(forward + (long)point * head, head);
        int listed = own.IndexOf(None) is >= 0 and int end ? end : head, count = listed;
        for (int index = 0; index < listed; index++)
            (links[index], members[index]) = (own[index], (int)(own[index] >> 1));

        long start = reverseStarts[point];
        scoped ReadOnlySpan<uint> others = new(reverse + start, (int)(reverseStarts[point + 1] - start));
        if (others.Length > MostReverse)
            others = Sample(others, random.Derive(point), links[head..]);
        foreach (uint link in others)
        {
            // A point that is listed both ways has been a member before, unless both links are new.
            int twin = new ReadOnlySpan<int>(members, listed).IndexOf((int)(link >> 1));
            if (twin < 0)
                links[count++] = link;
            else
                links[twin] &= link;
        }

        int first = 0, last = count - 1;
        foreach (uint link in links[..count])
        {
            members[first] = members[last] = (int)(link >> 1);
            first += (int)(link & 1);
            last -= (int)(~link & 1);
        }

        fresh = first;
        return count;
    }

    /// <summary>
    /// Each link falls in a random slot, which keeps the least by a random rank. No order of links matters.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static Span<uint> Sample(ReadOnlySpan<uint> links, RandomKey random, Span<uint> sample)
    {
        Span<ulong> slots = stackalloc ulong[sample.Length];
        slots.Fill(ulong.MaxValue);
        foreach (uint link in links)
        {
            ulong hash = random.Derive(link >> 1).Value;
            ref ulong slot = ref slots[(int)(((hash >> 32) * (ulong)slots.Length) >> 32)];
            slot = Math.Min(slot, (hash << 32) | link);
        }

        int count = 0;
        foreach (ulong slot in slots)
        {
            if (slot != ulong.MaxValue)
                sample[count++] = (uint)slot;
        }

        return sample[..count];
    }

    [MethodImpl(Jit.Hot)]
    private long Copy(int start, int end)
    {
        long fresh = 0;
        for (int point = start; point < end; point++)
        {
            long* list = lists[point];
            for (int place = 0; place < head; place++)
            {
                long entry = list[place];
                forward[(long)point * head + place] = (uint)entry;
                if (entry == CandidateLists.Empty)
                    continue;
                fresh += entry & 1;
                list[place] = entry & ~1;
                Interlocked.Increment(ref reverseStarts[CandidateLists.Index(entry)]);
            }
        }

        return fresh;
    }

    /// <summary>Fills each run from its end, which moves its offset to its start.</summary>
    [MethodImpl(Jit.Hot)]
    private void Reverse(int start, int end)
    {
        for (int point = start; point < end; point++)
        {
            foreach (uint link in new ReadOnlySpan<uint>(forward + (long)point * head, head))
            {
                if (link != None)
                    reverse[Interlocked.Decrement(ref reverseStarts[link >> 1])] = ((uint)point << 1) | (link & 1);
            }
        }
    }
}
