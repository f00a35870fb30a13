namespace SymNmf.Partitions;

/// <summary>A binary heap of nodes in the arena, highest priority first and then lowest node.</summary>
[Precompiled]
internal ref struct NodeHeap(Arena arena, int capacity)
{
    private readonly Buffer<Item> items = arena.Take<Item>(capacity);

    public int Count { get; private set; }

    public readonly double TopPriority => Count == 0 ? double.NegativeInfinity : items[0].Priority;

    [MethodImpl(Jit.Hot)]
    public void Push(int node, double priority)
    {
        Check.That(Count < capacity);
        var item = new Item(priority, node);
        int place = Count++;
        for (; place > 0 && item.Precedes(items[(place - 1) / 2]); place = (place - 1) / 2)
            items[place] = items[(place - 1) / 2];
        items[place] = item;
    }

    [MethodImpl(Jit.Hot)]
    public int Pop(out double priority)
    {
        Check.That(Count > 0);
        Item top = items[0], last = items[--Count];
        long place = 0;
        for (long child = 1; child < Count; place = child, child = 2 * child + 1)
        {
            child += child + 1 < Count && items[child + 1].Precedes(items[child]) ? 1 : 0;
            if (!items[child].Precedes(last))
                break;
            items[place] = items[child];
        }

        items[place] = last;
        priority = top.Priority;
        return top.Node;
    }

    private readonly record struct Item(double Priority, int Node)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Precedes(Item other) =>
            Priority > other.Priority || (Priority == other.Priority && Node < other.Node);
    }
}
