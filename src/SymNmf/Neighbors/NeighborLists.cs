using System.Runtime.InteropServices;

namespace SymNmf.Neighbors;

/// <summary>The best neighbours so far of every point, in ascending order of key and then of index.</summary>
internal sealed class NeighborLists
{
    private readonly LargeArray<Neighbor> entries;

    /// <summary>Only keys below <paramref name="limit"/> are taken. A free place has index −1.</summary>
    public NeighborLists(int points, int length, double limit)
        : this(new LargeArray<Neighbor>((long)points * length), length) => Clear(0, points, limit);

    /// <summary>The same, within the memory limit of a search.</summary>
    public NeighborLists(SearchRun run, int points, int length, double limit)
        : this(Allocate(run.Arena, points, length), length) =>
        run.Pass(points, Math.Max(1, 65536 / length), length, (in piece) => Clear(piece.Start, piece.End, limit));

    private NeighborLists(LargeArray<Neighbor> entries, int length) => (this.entries, Length) = (entries, length);

    public int Length { get; }

    public Span<Neighbor> this[int point] => entries.AsSpan((long)point * Length, Length);

    /// <summary>The neighbour that a candidate has to beat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Neighbor Worst(int point) => entries[(point + 1L) * Length - 1];

    /// <summary>Refuses lists that cannot fit, before any time is spent on them.</summary>
    public static void Require(Arena arena, int points, int length)
    {
        string subject = $"A list of {length} neighbours for each of {points} points";
        arena.Require(Bytes(points, length), subject, "Ask for fewer neighbours.", ErrorCause.NeighborMemory);
    }

    /// <summary>Puts a candidate in its place in a sorted list, and returns whether it has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Offer(Span<Neighbor> list, Neighbor candidate)
    {
        int place = list.Length - 1;
        if (!candidate.Precedes(list[place]))
            return false;
        for (; place > 0 && candidate.Precedes(list[place - 1]); place--)
            list[place] = list[place - 1];
        list[place] = candidate;
        return true;
    }

    [MethodImpl(Jit.Hot)]
    public void Offer(int point, Neighbor candidate) => Offer(this[point], candidate);

    [MethodImpl(Jit.Hot)]
    public void Clear(int start, int end, double limit)
    {
        for (int point = start; point < end; point++)
        {
            foreach (ref Neighbor entry in this[point])
                entry = new(limit, -1);
        }
    }

    private static double Bytes(int points, int length) => (double)Unsafe.SizeOf<Neighbor>() * points * length;

    private static LargeArray<Neighbor> Allocate(Arena arena, int points, int length)
    {
        Require(arena, points, length);
        arena.Hold(Bytes(points, length), "The neighbours");
        return new((long)points * length);
    }
}

/// <summary>A point and its <see cref="PointSet.Key"/>.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Neighbor(double Key, int Index)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Precedes(Neighbor other) => Key < other.Key || (Key == other.Key && Index < other.Index);
}
