using System.Runtime.InteropServices;
using SymNmf.Operators;

namespace SymNmf.Graphs;

/// <summary>Finds the rows of a table that are equal.</summary>
internal static class ExactCopies<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Null if the copies are too few to crowd any list, and so are not worth a copy of the table.</summary>
    public static Copies? Find(Job<T> job, Recipe recipe, StoredMatrix<T> table)
    {
        using Arena.Scope scope = job.Arena.Open();
        int items = table.Rows;
        Buffer<int> hashes = job.Arena.Take<int>(items), distinctOf = job.Arena.Take<int>(items);
        Buffer<int> firsts = job.Arena.Take<int>(items), counts = job.Arena.TakeZeroed<int>(items);
        job.Compute().ForRows(items, 2.0 * table.StoredBytes / items, (in piece) =>
        {
            for (int item = piece.Start; item < piece.End; item++)
                hashes[item] = Hash(table, item);
        });

        int distinct = Number(job, table, hashes, distinctOf, firsts), largest = 0;
        for (int item = 0; item < items; item++)
            largest = Math.Max(largest, ++counts[distinctOf[item]]);
        if (largest <= recipe.Tuning.HarmlessCopies && items - distinct <= items / 1000)
            return null;

        // A plain graph is not mended, so there copies stay apart if they are all that could be joined.
        bool areNeeded = recipe.IsPlain && (distinct < Math.Max(recipe.Clusters ?? 0, 2)
            || (distinct <= 2L * recipe.LikelyClusters && items >= 2L * distinct)
            || (table is CsrMatrix<T> sparse && !ShareAColumn(job.Arena, sparse, firsts.Span[..distinct])));
        return areNeeded ? null : new(job.Arena, distinctOf.Span.ToArray(), distinct);
    }

    /// <summary>
    /// Distinct rows are numbered as they first appear, so the hashes, which vary by process, change nothing.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static int Number(
        Job<T> job, StoredMatrix<T> table, Buffer<int> hashes, Buffer<int> distinctOf, Buffer<int> firsts)
    {
        long mask = (long)BitOperations.RoundUpToPowerOf2(2 * (ulong)table.Rows) - 1;
        Buffer<int> successors = job.Arena.TakeZeroed<int>(mask + 1);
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
        Buffer<bool> isTaken = arena.TakeZeroed<bool>(table.Columns);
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
