using System.Runtime.InteropServices;

namespace SymNmf.Partitions;

/// <summary>
/// Sums weights by label, for one node at a time, in a hash table that stays in the first-level cache however many
/// labels there are. Labels come back in the order of their first appearance. They may be −1 or more.
/// </summary>
[Precompiled]
internal unsafe ref struct Tally
{
    // So sparse a table that a collision, which is a mispredicted branch, is rare.
    private const int FewestSlots = 1024;
    private const int KeyOffset = 2;

    private readonly Slot* slots;
    private readonly int* used;
    private int cleanSlots;
    private int shift;

    /// <summary>Takes uninitialised memory of <see cref="Bytes"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Tally(byte* memory, long mostLabels)
    {
        slots = (Slot*)memory;
        used = (int*)(slots + SlotsFor(mostLabels));
    }

    /// <summary>The labels seen since <see cref="Begin"/>.</summary>
    public int Count { get; private set; }

    public static long Bytes(long mostLabels) => SlotsFor(mostLabels) * sizeof(Slot) + (mostLabels + 1) * sizeof(int);

    /// <summary>Starts on a node. Every label of the node before must have been taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(long mostLabels)
    {
        int wanted = (int)SlotsFor(mostLabels);
        Check.That(slots + wanted <= (Slot*)used);
        if (wanted > cleanSlots)
        {
            NativeMemory.Clear(slots + cleanSlots, (nuint)(wanted - cleanSlots) * (nuint)sizeof(Slot));
            cleanSlots = wanted;
        }

        shift = BitOperations.LeadingZeroCount((uint)wanted) + 1;
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int label, double weight)
    {
        int key = label + KeyOffset;
        uint place = Find(key);
        Slot* slot = slots + place;

        // Always written, and kept only for a new label, because whether it is new cannot be predicted.
        used[Count] = (int)place;
        Count += slot->Key == 0 ? 1 : 0;
        slot->Key = key;
        slot->Weight += weight;
    }

    /// <summary>Adds the links of a node under its neighbours' labels.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddLinks(in LinkGraph graph, int node, Buffer<int> labels)
    {
        // A copy, so that the loops keep it in registers.
        Tally tally = this;
        int* neighbor = graph.Neighbors.At(graph.Starts[node]), end = graph.Neighbors.At(graph.Ends[node]);
        if (!graph.Weights.IsNull)
        {
            for (float* weight = graph.Weights.At(graph.Starts[node]); neighbor < end; neighbor++, weight++)
                tally.Add(labels[*neighbor], *weight);
        }

        for (; neighbor < end; neighbor++)
        {
            if (*neighbor != node)
                tally.Add(labels[*neighbor], 1);
        }

        Count = tally.Count;
    }

    /// <summary>
    /// Takes all labels, and returns the first with the largest sum − rate · cost, if that is above
    /// <paramref name="least"/>. Otherwise the weight is 0. With no branch on the costs, their cache misses overlap.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public readonly int TakeBest(double* costs, double rate, double least, out double bestWeight)
    {
        long best = -1, weightBits = 0;
        for (int seen = 0, count = Count; seen < count; seen++)
        {
            int label = Take(seen, out double weight);
            double gain = weight - rate * costs[label];
            long isBetter = -(gain > least ? 1L : 0L);
            least = double.MaxNative(gain, least);
            best ^= (best ^ label) & isBetter;
            weightBits ^= (weightBits ^ BitConverter.DoubleToInt64Bits(weight)) & isBetter;
        }

        bestWeight = BitConverter.Int64BitsToDouble(weightBits);
        return (int)best;
    }

    /// <summary>
    /// As <see cref="TakeBest"/>, for a node that has most of its weight in few labels. No cost is negative, so that of
    /// a label is not read if its whole sum is under what the heaviest label gains.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int TakeHeavy(double* costs, double rate, double least, out double bestWeight)
    {
        // Sums are not negative, so their bits are in their order. The low ones make room for the label's place.
        long heaviest = 0;
        for (int seen = 0, count = Count; seen < count; seen++)
        {
            long entry = *(long*)&slots[used[seen]].Weight & -1L << 32 | (uint)used[seen];
            heaviest -= (heaviest - entry) & (heaviest - entry) >> 63;
        }

        Slot* leader = slots + (int)heaviest;
        double bar = Count == 0 ? 0 : leader->Weight - rate * costs[leader->Key - KeyOffset];
        int kept = 0;
        for (int seen = 0, count = Count; seen < count; seen++)
        {
            Slot* slot = slots + (used[kept] = used[seen]);
            long stays = -(slot->Weight >= bar || slot == leader ? 1L : 0L);
            *(long*)&slot->Weight &= stays;
            slot->Key &= (int)stays;
            kept -= (int)stays;
        }

        Count = kept;
        return TakeBest(costs, rate, least, out bestWeight);
    }

    /// <summary>The sum of one label, before any is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double WeightOf(int label) => slots[Find(label + KeyOffset)].Weight;

    /// <summary>The largest sum, before any is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Heaviest()
    {
        double heaviest = 0;
        for (int seen = 0, count = Count; seen < count; seen++)
            heaviest = double.MaxNative(heaviest, slots[used[seen]].Weight);
        return heaviest;
    }

    /// <summary>Reads one of the <see cref="Count"/> labels, and frees its slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int Take(int index, out double weight)
    {
        Check.Within(index, 1, Count);
        Slot* slot = slots + used[index];
        int label = slot->Key - KeyOffset;
        weight = slot->Weight;
        *slot = default;
        return label;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long SlotsFor(long labels) =>
        2 * labels <= FewestSlots ? FewestSlots : (long)BitOperations.RoundUpToPowerOf2(2 * (ulong)labels);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly uint Find(int key)
    {
        // Fibonacci hashing. The product is zero for a free slot and for the key's own, which makes it one test.
        uint place = ((uint)key * 0x9E3779B9) >> shift;
        while ((long)slots[place].Key * (slots[place].Key ^ key) != 0)
            place = (place + 1) & (uint.MaxValue >> shift);
        return place;
    }

    private struct Slot
    {
        public double Weight;
        public int Key;
    }
}
