using SymNmf.Graphs;
using SymNmf.Operators;

namespace SymNmf.Models;

/// <summary>
/// The few largest memberships of each known item: its row of H, scaled to sum to 1. The first is its label's, and is
/// strictly the largest. Unused places have cluster −1 and share 0.
/// </summary>
internal sealed record Voters(int Count, int Width, BorrowedMemory<int> Clusters, BorrowedMemory<float> Shares)
{
    private const int MostShares = 4;

    /// <param name="job">The threads and the account.</param>
    /// <param name="factor">H.</param>
    /// <param name="rows">The rows of H to take, or null for all.</param>
    /// <param name="clusterOf">The cluster of each column of H, or −1.</param>
    public static Voters Of<T>(Job<T> job, StoredMatrix<T> factor, int[]? rows, int[] clusterOf)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int count = rows?.Length ?? factor.Rows, width = Math.Min(MostShares, factor.Columns);
        job.Arena.Hold(8.0 * count * width, "The memberships of the model");
        var clusters = new LargeArray<int>((long)count * width);
        var shares = new LargeArray<float>(clusters.Length);
        job.Compute().ForRows(count, 64 + factor.StoredBytes / factor.Rows, (in piece) =>
        {
            for (int voter = piece.Start; voter < piece.End; voter++)
            {
                long first = (long)voter * width;
                Keep(factor, rows?[voter] ?? voter, clusterOf, clusters.AsSpan(first, width),
                    shares.AsSpan(first, width));
            }
        });
        return new(count, width, clusters, shares);
    }

    public int Label(int voter) => Clusters[(long)voter * Width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int voter, double weight, Span<double> totals)
    {
        ReadOnlySpan<int> clusters = Clusters.AsSpan((long)voter * Width, Width);
        ReadOnlySpan<float> shares = Shares.AsSpan((long)voter * Width, Width);
        for (int place = 0; place < clusters.Length && clusters[place] >= 0; place++)
            totals[clusters[place]] += weight * shares[place];
    }

    [MethodImpl(Jit.Hot)]
    private static void Keep<T>(
        StoredMatrix<T> factor, int row, int[] clusterOf, Span<int> clusters, Span<float> shares)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<T> values = TableRows<T>.Values(factor, row);
        ReadOnlySpan<int> columns = TableRows<T>.Columns(factor, row);
        Span<double> largest = stackalloc double[clusters.Length];
        clusters.Fill(-1);
        for (int entry = 0; entry < values.Length; entry++)
        {
            double value = Precision<T>.ToDouble(values[entry]);
            int cluster = clusterOf[columns.IsEmpty ? entry : columns[entry]], place = clusters.Length - 1;
            if (cluster < 0 || !(value > largest[place]))
                continue;
            for (; place > 0 && value > largest[place - 1]; place--)
                (largest[place], clusters[place]) = (largest[place - 1], clusters[place - 1]);
            (largest[place], clusters[place]) = (value, cluster);
        }

        double sum = 0;
        foreach (double value in largest)
            sum += value;
        for (int place = 0; sum > 0 && place < shares.Length; place++)
            shares[place] = (float)(largest[place] / sum);
        if (sum > 0 && shares.Length > 1 && shares[0] == shares[1])
            shares[0] = float.BitIncrement(shares[0]);
    }
}
