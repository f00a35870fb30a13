using SymNmf.IO.Sources;

namespace SymNmf.IO.Building;

/// <summary>Turns a list of entries into sorted CSR, merging the repeats that sorting has brought together.</summary>
internal sealed class CsrBuilder<T>(RowBuckets<T> sorted, int rows, ReadContext context) where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LargeArray<long> starts = sorted.Starts;
    private readonly LargeArray<int> keys = sorted.Keys;
    private readonly LargeArray<T>? values = sorted.Values;

    public static CsrMatrix<T> Build(EntryList<T> entries, int rows, int columns, Symmetry symmetry, ReadContext context)
    {
        context.CheckShape(rows, columns, entries.Positions.Count);
        var builder = new CsrBuilder<T>(new(entries, rows, columns, symmetry, context), rows, context);
        long count = builder.MergeRows();
        if (count < builder.keys.Length)
            context.Notes.Add(RepeatNote(symmetry, isPattern: builder.values is null));
        return new(rows, columns, builder.starts, builder.keys, builder.IsWeighted(count) ? builder.values : null);
    }

    /// <summary>Tells the user what became of repeats.</summary>
    public static string RepeatNote(Symmetry symmetry, bool isPattern) => (symmetry == Symmetry.Undirected, isPattern) switch
    {
        (true, true) => "Repeated and reversed edges were counted once.",
        (true, false) => "The weights of repeated edges were added up, and the larger of the two directions was kept.",
        (false, true) => "Repeated entries were counted once.",
        (false, false) => "Repeated entries were added up.",
    };

    private bool IsWeighted(long count)
    {
        for (long entry = 0; values is not null && entry < count; entry++)
        {
            if (values[entry] != T.One)
                return true;
        }

        return false;
    }

    /// <summary>Closes up the rows in place, and returns the number of entries left.</summary>
    private long MergeRows()
    {
        long filled = 0, start = 0;
        for (int row = 0; row < rows; row++)
        {
            int length = (int)(starts[row + 1] - start), count = 0;
            Span<int> source = keys.AsSpan(start, length), target = keys.AsSpan(filled, length);
            for (int entry = 0, next; entry < length; entry = next)
            {
                int column = source[entry] >>> 1;
                next = entry + 1;
                while (next < length && source[next] >>> 1 == column)
                    next++;
                if (values is not null)
                    values[filled + count] = next == entry + 1 ? values[start + entry] : Combine(source[entry..next], values.AsSpan(start + entry, next - entry));
                target[count++] = column;
            }

            start += length;
            starts[row + 1] = filled += count;
        }

        return filled;
    }

    private T Combine(ReadOnlySpan<int> repeatKeys, Span<T> repeats)
    {
        int split = repeatKeys.LastIndexOf(repeatKeys[0]) + 1;
        double total = split == repeats.Length ? Sum(repeats) : Math.Max(Sum(repeats[..split]), Sum(repeats[split..]));
        return context.Holds(total) ? T.CreateTruncating(total) : throw context.Error($"the sum of a repeated entry {ReadContext.WhyNotHeld(total)}");
    }

    /// <summary>Adds in ascending order, so that an entry and its mirror image round alike.</summary>
    private static double Sum(Span<T> repeats)
    {
        repeats.Sort();
        double sum = 0;
        foreach (T value in repeats)
            sum += double.CreateTruncating(value);
        return sum;
    }
}
