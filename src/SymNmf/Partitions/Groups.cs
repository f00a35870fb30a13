namespace SymNmf.Partitions;

/// <summary>The nodes of each label, in ascending order. Nodes labelled −1 are in no group.</summary>
[Precompiled]
internal readonly unsafe struct Groups
{
    private readonly int* starts;
    private readonly int* members;

    [MethodImpl(Jit.Hot)]
    public Groups(Arena arena, int* labels, int nodes, int count)
    {
        // Counts go two places up, so that filling the groups moves each start into its final place.
        starts = arena.AllocateZeroed<int>(count + 2L);
        members = arena.Allocate<int>(nodes);
        for (int node = 0; node < nodes; node++)
        {
            Check.That(labels[node] < count);
            if (labels[node] >= 0)
                starts[labels[node] + 2L]++;
        }

        for (long group = 2; group < count + 2L; group++)
            starts[group] += starts[group - 1];
        for (int node = 0; node < nodes; node++)
        {
            if (labels[node] >= 0)
                members[starts[labels[node] + 1]++] = node;
        }
    }

    public ReadOnlySpan<int> this[int group] => new(members + starts[group], starts[group + 1] - starts[group]);

    /// <summary>Numbers labels below <paramref name="bound"/> from 0 as they first appear, and counts them.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Renumber(Arena arena, int* labels, int nodes, int bound)
    {
        using Arena.Scope scope = arena.Open();
        int* successors = arena.AllocateZeroed<int>(bound);
        int count = 0;
        for (int node = 0; node < nodes; node++)
        {
            if (labels[node] < 0)
                continue;
            ref int successor = ref successors[labels[node]];
            if (successor == 0)
                successor = ++count;
            labels[node] = successor - 1;
        }

        return count;
    }

    /// <summary>Replaces each label by what <paramref name="map"/> holds for it. −1 stays.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Project(int* labels, int nodes, int* map)
    {
        for (int node = 0; node < nodes; node++)
            labels[node] = labels[node] < 0 ? -1 : map[labels[node]];
    }

    /// <summary>Gives each node a label of its own.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Separate(int* labels, int nodes)
    {
        for (int node = 0; node < nodes; node++)
            labels[node] = node;
    }
}
