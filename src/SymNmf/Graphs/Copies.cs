using System.Runtime.InteropServices;
using SymNmf.Clustering;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>
/// The rows of a table that are equal. Copies fill each other's lists of neighbours, and so cut themselves off from
/// the graph. Instead the graph is built on the distinct rows, and each copy gets an equal share of its row's edges.
/// With Q[i, u] = 1/√copies(u), the normalised matrix of all items is QXQᵀ and its factor is QH, with the same
/// residual, because the columns of Q are orthonormal.
/// </summary>
internal sealed unsafe class Copies<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    // A few pairs and triples crowd no list, and are not worth a copy of the table.
    private const int HarmlessGroup = 3;
    private const double HarmlessShare = 0.001;

    private Copies(int[] distinctOf, int[] firsts, int[] counts) =>
        (DistinctOf, Firsts, Counts) = (distinctOf, firsts, counts);

    /// <summary>For each item, the number of its distinct row.</summary>
    public int[] DistinctOf { get; }

    /// <summary>For each distinct row, its first item.</summary>
    public int[] Firsts { get; }

    /// <summary>For each distinct row, how many items have it.</summary>
    public int[] Counts { get; }

    /// <summary>
    /// Null if copies do no harm, or if the distinct rows are so few or so unlike that copies are the clusters.
    /// </summary>
    public static Copies<T>? Find(Job<T> job, StoredMatrix<T> table)
    {
        using Arena.Scope scope = job.Arena.Open();
        int items = table.Rows;
        int* hashes = job.Arena.Allocate<int>(items), distinctOf = job.Arena.Allocate<int>(items);
        int* firsts = job.Arena.Allocate<int>(items), counts = job.Arena.AllocateZeroed<int>(items);
        job.Compute().ForRows(items, 2.0 * table.StoredBytes / items, (in piece) =>
        {
            for (int item = piece.Start; item < piece.End; item++)
                hashes[item] = Hash(table, item);
        });

        int distinct = Number(job, table, hashes, distinctOf, firsts), largest = 0;
        for (int item = 0; item < items; item++)
            largest = Math.Max(largest, ++counts[distinctOf[item]]);
        bool isHarmless = largest <= HarmlessGroup && items - distinct <= HarmlessShare * items;
        bool areClusters = distinct <= 2L * (job.Clusters ?? 8) && items >= 2L * distinct;
        if (isHarmless || areClusters || distinct < Math.Max(job.Clusters ?? 0, 2))
            return null;
        bool needsEdges = !job.IsSupplement;
        if (needsEdges && table is CsrMatrix<T> sparse && !ShareAColumn(job.Arena, sparse, new(firsts, distinct)))
            return null;
        job.Arena.Hold(4.0 * items + 8.0 * distinct, "The list of copies");
        return new(Keep(distinctOf, items), Keep(firsts, distinct), Keep(counts, distinct));

        static int[] Keep(int* values, int count) => new Span<int>(values, count).ToArray();
    }

    public string Note(string noun) =>
        $"{Job<T>.Count(DistinctOf.Length - Counts.Length, noun)} repeated an earlier one, and took its cluster.";

    /// <summary>
    /// The matrix of all items, whose entry is that of their distinct rows over (copies · copies)^power.
    /// </summary>
    public SymmetricOperator<T> Expand(SymmetricOperator<T> distinct, double power) =>
        new SharedRowsOperator<T>(distinct, DistinctOf, Counts, power);

    public CsrMatrix<T> ExpandFactor(Arena account, CsrMatrix<T> distinct)
    {
        var result = new SparseRows<T>(DistinctOf.Length, distinct.Columns);
        for (int item = 0; item < DistinctOf.Length; item++)
            result.Starts[item + 1L] = distinct.RowColumns(DistinctOf[item]).Length;
        result.AllocateEntries(account);
        for (int item = 0; item < DistinctOf.Length; item++)
        {
            ReadOnlySpan<T> values = distinct.RowValues(DistinctOf[item]);
            T share = Precision<T>.From(1 / Math.Sqrt(Counts[DistinctOf[item]]));
            distinct.RowColumns(DistinctOf[item]).CopyTo(new(result.Indices + result.Starts[item], values.Length));
            for (int entry = 0; entry < values.Length; entry++)
                result.Values[result.Starts[item] + entry] = share * values[entry];
        }

        return result.ToMatrix();
    }

    /// <summary>
    /// Distinct rows are numbered as they first appear, so the hashes, which vary by process, change nothing.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static int Number(Job<T> job, StoredMatrix<T> table, int* hashes, int* distinctOf, int* firsts)
    {
        long mask = (long)BitOperations.RoundUpToPowerOf2(2 * (ulong)table.Rows) - 1;
        int* successors = job.Arena.AllocateZeroed<int>(mask + 1);
        int distinct = 0;
        for (int item = 0; item < table.Rows; item++)
        {
            if (item % 4096 == 0)
                job.Token.ThrowIfCancellationRequested();
            long place = (uint)hashes[item] & mask;
            for (; successors[place] != 0; place = (place + 1) & mask)
            {
                int first = firsts[successors[place] - 1];
                if (hashes[first] == hashes[item] && AreEqual(table, first, item))
                    break;
            }

            if (successors[place] == 0)
                (firsts[distinct], successors[place]) = (item, ++distinct);
            distinctOf[item] = successors[place] - 1;
        }

        return distinct;
    }

    /// <summary>If no two distinct rows do, only copies are alike, and merging them would leave no cosine.</summary>
    private static bool ShareAColumn(Arena arena, CsrMatrix<T> table, ReadOnlySpan<int> rows)
    {
        bool* isTaken = arena.AllocateZeroed<bool>(table.Columns);
        foreach (int row in rows)
        {
            foreach (int column in table.RowColumns(row))
            {
                if (isTaken[column])
                    return true;
                isTaken[column] = true;
            }
        }

        return false;
    }

    private static int Hash(StoredMatrix<T> table, int row)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(TableRows<T>.Values(table, row)));
        hash.AddBytes(MemoryMarshal.AsBytes(TableRows<T>.Columns(table, row)));
        return hash.ToHashCode();
    }

    private static bool AreEqual(StoredMatrix<T> table, int first, int second) =>
        TableRows<T>.Values(table, first).SequenceEqual(TableRows<T>.Values(table, second))
        && TableRows<T>.Columns(table, first).SequenceEqual(TableRows<T>.Columns(table, second));
}
