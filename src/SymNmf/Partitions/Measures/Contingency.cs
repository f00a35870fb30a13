using System.Runtime.InteropServices;

namespace SymNmf.Partitions;

/// <summary>How many vertices carry each pair of labels. Only the pairs that occur are held.</summary>
internal sealed class Contingency
{
    private readonly Dictionary<long, int> cells = [];
    private readonly Dictionary<long, int> rows = [];
    private readonly Dictionary<long, int> columns = [];
    private readonly int total;

    [MethodImpl(Jit.Hot)]
    public Contingency(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        if (first.Length != second.Length)
            throw new ArgumentException($"One clustering has {first.Length} labels and the other {second.Length}. Both must label the same vertices.");
        total = first.Length;
        for (int vertex = 0; vertex < total; vertex++)
        {
            int row = first[vertex], column = second[vertex];

            // A long hashes to the exclusive or of its halves, so equal labels would all collide without the mixing.
            CollectionsMarshal.GetValueRefOrAddDefault(cells, ((long)(row * -1640531535) << 32) | (uint)column, out _)++;
            CollectionsMarshal.GetValueRefOrAddDefault(rows, row, out _)++;
            CollectionsMarshal.GetValueRefOrAddDefault(columns, column, out _)++;
        }
    }

    private bool IsSamePartition => cells.Count == rows.Count && cells.Count == columns.Count;

    public double AdjustedRandIndex()
    {
        if (IsSamePartition)
            return 1;

        // Products of pair counts pass 2⁶⁴ at about 10⁵ vertices.
        Int128 both = Pairs(cells), left = Pairs(rows), right = Pairs(columns), all = total * (total - 1L) / 2;
        return 2 * (double)(both * all - left * right) / (double)((left + right) * all - 2 * left * right);
    }

    public double NormalizedMutualInformation()
    {
        if (IsSamePartition)
            return 1;
        double entropies = Entropy(rows) + Entropy(columns);
        return Math.Clamp(2 * (entropies - Entropy(cells)) / entropies, 0, 1);
    }

    private static long Pairs(Dictionary<long, int> groups) => groups.Values.Sum(size => size * (size - 1L) / 2);

    private double Entropy(Dictionary<long, int> groups) => groups.Values.Sum(size => size * Math.Log((double)total / size)) / total;
}
