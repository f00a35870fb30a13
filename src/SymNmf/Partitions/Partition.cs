namespace SymNmf.Partitions;

/// <summary>A label for each node of a graph. The labels are borrowed, and change in place.</summary>
/// <param name="Labels">From 0 to below <paramref name="Count"/>, or −1 for a node that is left out.</param>
/// <param name="Count">The number of parts, of which some may be empty.</param>
[Precompiled]
internal readonly record struct Partition(Buffer<int> Labels, int Count)
{
    public int Nodes => (int)Labels.Length;

    public ref int this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Labels[node];
    }

    /// <summary>Gives each node a part of its own.</summary>
    [MethodImpl(Jit.Hot)]
    public static Partition Separate(Buffer<int> labels)
    {
        for (int node = 0; node < labels.Length; node++)
            labels[node] = node;
        return new(labels, (int)labels.Length);
    }

    /// <summary>Numbers the parts as they first appear, so that none is empty.</summary>
    [MethodImpl(Jit.Hot)]
    public Partition Renumber(Arena arena)
    {
        using Arena.Scope scope = arena.Open();
        Buffer<int> successors = arena.TakeZeroed<int>(Count);
        int count = 0;
        foreach (ref int label in Labels.Span)
        {
            if (label < 0)
                continue;
            ref int successor = ref successors[label];
            if (successor == 0)
                successor = ++count;
            label = successor - 1;
        }

        return new(Labels, count);
    }

    /// <summary>
    /// The graph whose nodes are the parts, in the caller's scope of the arena. If interrupted, it must not be read.
    /// </summary>
    public LinkGraph Coarsen(Executor executor, in LinkGraph graph) => Coarsening.Run(executor, graph, this);

    /// <summary>Gives each node the label that its part has in a partition of the parts.</summary>
    [MethodImpl(Jit.Hot)]
    public Partition Project(Partition coarse)
    {
        Check.That(coarse.Nodes == Count);
        foreach (ref int label in Labels.Span)
            label = label < 0 ? -1 : coarse[label];
        return new(Labels, coarse.Count);
    }

    /// <summary>The nodes in each part, in the caller's scope of the arena.</summary>
    [MethodImpl(Jit.Hot)]
    public Buffer<int> Sizes(Arena arena)
    {
        Buffer<int> sizes = arena.TakeZeroed<int>(Count + 1L);
        foreach (int label in Labels.Span)
            sizes[label + 1L]++;
        return sizes.Slice(1, Count);
    }

    public Partition CopyTo(Buffer<int> labels)
    {
        Labels.Span.CopyTo(labels.Span);
        return new(labels, Count);
    }
}
