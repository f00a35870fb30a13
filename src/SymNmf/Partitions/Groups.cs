namespace SymNmf.Partitions;

/// <summary>The nodes of each part of a partition, ascending. It lives in the caller's scope of the arena.</summary>
[Precompiled]
internal readonly struct Groups
{
    private readonly Buffer<int> starts;
    private readonly Buffer<int> members;

    [MethodImpl(Jit.Hot)]
    public Groups(Arena arena, Partition partition)
    {
        // Counts go two places up, so that filling the groups moves each start into its final place.
        starts = arena.TakeZeroed<int>(partition.Count + 2L);
        members = arena.Take<int>(partition.Nodes);
        foreach (int label in partition.Labels.Span)
        {
            if (label >= 0)
                starts[label + 2L]++;
        }

        for (long group = 2; group < starts.Length; group++)
            starts[group] += starts[group - 1];
        for (int node = 0; node < partition.Nodes; node++)
        {
            if (partition[node] >= 0)
                members[starts[partition[node] + 1L]++] = node;
        }
    }

    public ReadOnlySpan<int> this[int group] => members.Slice(starts[group], starts[group + 1] - starts[group]).Span;
}
